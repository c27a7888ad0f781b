#include "daemon/models/orders/ideal_tables.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "daemon/models/elimination/wide.h"

namespace readonce::models {
namespace {

// An ideal within one part. It has all the items before `base`, and those after
// it whose bits are set. The first word is never full, so equal ideals look the
// same.
struct Ideal {
  uint32_t base = 0;
  absl::InlinedVector<uint64_t, 2> words = {};

  bool Has(uint32_t item) const {
    const uint32_t word = (item - base) / 64;
    return item < base || (word < words.size() &&
                           (words[word] >> (item - base) % 64 & 1) != 0);
  }
  Ideal With(uint32_t item) const {
    Ideal larger = *this;
    const uint32_t word = (item - base) / 64;
    if (word >= words.size()) larger.words.resize(word + 1);
    larger.words[word] |= uint64_t{1} << (item - base) % 64;
    for (; !larger.words.empty() && ~larger.words.front() == 0;
         larger.base += 64)
      larger.words.erase(larger.words.begin());
    return larger;
  }

  bool operator==(const Ideal&) const = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const Ideal& ideal) {
    return Hash::combine(std::move(hash), ideal.base, ideal.words);
  }
};

// The ideals of one size, each with the items that may come next.
using IdealLayer = std::vector<std::pair<Ideal, std::vector<uint32_t>>>;

}  // namespace

std::optional<IdealTables> IdealTables::Find(const PartialOrder& order,
                                             double most_moves,
                                             entropy::BitStream& bits) {
  const Adjacency later(order.graph(), Adjacency::Direction::kForwards);
  const Adjacency earlier(order.graph(), Adjacency::Direction::kBackwards);
  most_moves = std::min<double>(most_moves, INT32_MAX);
  IdealTables tables;
  uint32_t size = 0;
  for (const uint32_t end : order.ends()) {
    // The last part's full ideal is this part's empty one.
    IdealLayer layer = {{{size}, {}}};
    for (uint32_t item = size; item < end && earlier[item].empty(); ++item)
      layer[0].second.push_back(item);
    for (; size < end; ++size) {
      const auto first_of_next =
          static_cast<uint32_t>(tables.first_.size() - 1 + layer.size());
      absl::flat_hash_map<Ideal, uint32_t> numbers;
      IdealLayer next;
      double long_words = 0;  // An ideal of many words counts as several moves.
      for (const auto& [ideal, ready] : layer) {
        // Any k items that may all come next make 2^k ideals, with k / 2 moves
        // each on average.
        const auto width = static_cast<double>(ready.size());
        if (tables.moves() + long_words / 4 + width * std::exp2(width - 1) >
            most_moves)
          return std::nullopt;
        bits.Charge(width *
                    (kWorkAMove + static_cast<double>(ideal.words.size())));
        for (const uint32_t item : ready) {
          const auto [known, is_new] =
              numbers.emplace(ideal.With(item), first_of_next + next.size());
          tables.moves_.push_back({item, known->second});
          if (!is_new) continue;
          auto& [larger, now_ready] = next.emplace_back(known->first, ready);
          long_words += static_cast<double>(larger.words.size());
          std::erase(now_ready, item);
          for (const Adjacency::Arc& arc : later[item]) {
            bits.Charge(5 + static_cast<double>(earlier[arc.to].size()));
            if (std::ranges::all_of(
                    earlier[arc.to],
                    [&own = larger](const Adjacency::Arc& back) {
                      return own.Has(back.to);
                    }))
              now_ready.push_back(arc.to);
          }
        }
        tables.first_.push_back(static_cast<uint32_t>(tables.moves_.size()));
      }
      layer = std::move(next);
    }
  }
  tables.Count(bits);
  return tables;
}

void IdealTables::Count(entropy::BitStream& bits) {
  cumulative_.resize(moves_.size());
  std::vector<Wide> paths(first_.size(), Wide(1));
  std::vector<Wide> beyond;
  for (size_t ideal = first_.size() - 1; ideal-- > 0;) {
    beyond.clear();
    for (uint32_t move = first_[ideal]; move < first_[ideal + 1]; ++move)
      beyond.push_back(paths[moves_[move].ideal]);
    paths[ideal] = Wide::Share(beyond, &cumulative_[first_[ideal]]);
    bits.Charge(15 * static_cast<double>(beyond.size()));
  }
  log_count_ = paths[0].Log();
}

void IdealTables::Draw(std::span<uint32_t> items,
                       entropy::BitStream& bits) const {
  uint32_t ideal = 0;
  for (uint32_t& item : items) {
    const uint32_t first = first_[ideal];
    const Move& move =
        moves_[first +
               entropy::DrawIndexBefore(
                   {&cumulative_[first], first_[ideal + 1] - first - 1}, bits)];
    item = move.item;
    ideal = move.ideal;
  }
}

}  // namespace readonce::models
