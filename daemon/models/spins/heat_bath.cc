#include "daemon/models/spins/heat_bath.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "entropy/draws/deposit.h"

namespace readonce::models {
namespace {

using entropy::InstructionDeposit;
using entropy::PortableDeposit;

// P(up) in units of 2^-64 for a site whose neighbours' spins sum to `sum`. The
// less likely spin is the one computed, so neither loses precision near 0 or 1.
uint64_t Threshold(double beta, double field, int sum) {
  const double log_odds = 2 * beta * (sum + field);
  const auto unlikely = static_cast<uint64_t>(
      std::ldexp(1 / (1 + std::exp(std::abs(log_odds))), 64));
  return log_odds <= 0 ? unlikely : -std::max<uint64_t>(unlikely, 1);
}

// `lowest_sum` is the neighbours' sum when none of the four fetched is up.
HeatBath::Digit DigitOf(double beta, double field, int lowest_sum, int place) {
  std::array<uint64_t, 5> by_count{};
  for (int count = 0; count < 5; ++count) {
    const uint64_t threshold = Threshold(beta, field, lowest_sum + 2 * count);
    by_count[count] = -(threshold >> (63 - place) & 1);
  }
  const auto [d0, d1, d2, d3, d4] = by_count;
  return {d0, d0 ^ d1, d0 ^ d2, d0 ^ d1 ^ d2 ^ d3, d0 ^ d4};
}

// How many of its neighbours are up, for each site of a word.
struct UpCount {
  uint64_t ones = 0;
  uint64_t twos = 0;
  uint64_t fours = 0;

  uint64_t Select(const HeatBath::Digit& t) const {
    return t[0] ^ (t[1] & ones) ^ (twos & (t[2] ^ (t[3] & ones))) ^
           (t[4] & fours);
  }
};

uint64_t Fetched(const uint64_t* spins, const PackedGrid::Fetch& fetch) {
  const uint64_t* word = spins + fetch.start / 64;
  const uint32_t shift = fetch.start & 63;
  return (word[0] >> shift | word[1] << 1 << (63 - shift)) & fetch.mask;
}

template <size_t kUpdates>
std::array<UpCount, kUpdates> CountUp(const PackedGrid& grid,
                                      const PackedGrid::Word& word,
                                      const HeatBath::Update* updates) {
  std::array<std::array<uint64_t, PackedGrid::kDirections>, kUpdates> up;
  for (int direction = 0; direction < PackedGrid::kDirections; ++direction) {
    for (size_t i = 0; i < kUpdates; ++i) {
      up[i][direction] = Fetched(updates[i].from, word.main[direction]);
    }
  }
  for (const PackedGrid::Fetch& fetch : grid.extras(word)) {
    for (size_t i = 0; i < kUpdates; ++i) {
      up[i][fetch.direction] |= Fetched(updates[i].from, fetch);
    }
  }
  std::array<UpCount, kUpdates> counts;
  for (size_t i = 0; i < kUpdates; ++i) {
    const auto [a, b, c, d] = up[i];
    counts[i] = {a ^ b ^ c ^ d, (a & b) ^ (c & d) ^ ((a ^ b) & (c ^ d)),
                 a & b & c & d};
  }
  return counts;
}

// The new spins of one word, for each update.
template <typename Dealer, bool kHasOddSites, size_t kUpdates>
std::array<uint64_t, kUpdates> Decide(
    const HeatBath::Table& table, const PackedGrid::Word& word,
    const std::array<UpCount, kUpdates>& counts, entropy::BitStream& bits) {
  std::array<uint64_t, kUpdates> up{};
  // The sites whose uniform has so far matched their probability's digits.
  std::array<uint64_t, kUpdates> undecided;
  undecided.fill(word.sites);
  uint64_t dealt_to = word.sites;
  for (const HeatBath::Digits& digits : table) {
    const uint64_t uniform =
        Dealer::Deposit(bits.Bits(std::popcount(dealt_to)), dealt_to);
    dealt_to = 0;
    for (size_t i = 0; i < kUpdates; ++i) {
      uint64_t digit = counts[i].Select(digits.even);
      if (kHasOddSites) {
        digit ^= (digit ^ counts[i].Select(digits.odd)) & word.odd;
      }
      up[i] |= undecided[i] & digit & ~uniform;
      undecided[i] &= ~(digit ^ uniform);
      dealt_to |= undecided[i];
    }
    if (dealt_to == 0) break;
  }
  return up;
}

template <typename Dealer, size_t kUpdates>
void SweepWords(const HeatBath::Table& table, const PackedGrid& grid,
                const HeatBath::Update* updates, entropy::BitStream& bits) {
  size_t index = PackedGrid::kFirstWord;
  for (const PackedGrid::Word& word : grid.words()) {
    const auto counts = CountUp<kUpdates>(grid, word, updates);
    const auto spins = word.odd == 0
                           ? Decide<Dealer, false>(table, word, counts, bits)
                           : Decide<Dealer, true>(table, word, counts, bits);
    for (size_t i = 0; i < kUpdates; ++i) updates[i].to[index] = spins[i];
    ++index;
  }
}

template <typename Dealer>
void SweepWith(const HeatBath::Table& table, const PackedGrid& grid,
               std::span<const HeatBath::Update> updates,
               entropy::BitStream& bits) {
  switch (updates.size()) {
    case 1:
      return SweepWords<Dealer, 1>(table, grid, updates.data(), bits);
    case 2:
      return SweepWords<Dealer, 2>(table, grid, updates.data(), bits);
    default:
      return SweepWords<Dealer, 3>(table, grid, updates.data(), bits);
  }
}

// Flattening compiles the whole kernel for this function's target.
READONCE_PDEP_TARGET [[gnu::flatten]] void SweepWithInstruction(
    const HeatBath::Table& table, const PackedGrid& grid,
    std::span<const HeatBath::Update> updates, entropy::BitStream& bits) {
  SweepWith<InstructionDeposit>(table, grid, updates, bits);
}

}  // namespace

HeatBath::HeatBath(double beta, double field, Kernel kernel)
    : use_instruction_(kernel == Kernel::kFastest &&
                       InstructionDeposit::IsFast()) {
  for (int place = 0; place < 64; ++place) {
    table_[place] = {DigitOf(beta, field, -4, place),
                     DigitOf(beta, field, -3, place)};
  }
}

void HeatBath::Sweep(const PackedGrid& grid, std::span<const Update> updates,
                     entropy::BitStream& bits) const {
  if (use_instruction_) {
    SweepWithInstruction(table_, grid, updates, bits);
  } else {
    SweepWith<PortableDeposit>(table_, grid, updates, bits);
  }
}

}  // namespace readonce::models
