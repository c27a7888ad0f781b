#include "daemon/models/points/stitch/leaf_stock.h"

#include <algorithm>
#include <span>
#include <utility>

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/stitch/leaf_stock.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// This must come after those two.
#include "daemon/models/points/stitch/pairing-inl.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

constexpr uint32_t kLargestBatch = 128;

// Uniform steps within a cell.
void DrawPlaces(uint32_t shown, uint32_t shift, std::span<uint32_t> places,
                entropy::BitStream& bits) {
  const uint32_t mask = (1U << shown) - 1;
  size_t i = 0;
  for (; shown <= 8 && i + 8 <= places.size(); i += 8) {
    uint64_t word = bits.Bits(8 * shown);
    for (size_t j = i; j < i + 8; ++j, word >>= shown)
      places[j] = (static_cast<uint32_t>(word) & mask) << shift;
  }
  for (; i < places.size(); ++i)
    places[i] = static_cast<uint32_t>(bits.Bits(shown)) << shift;
}

template <int kDimensions, bool kHasCore>
class Batch {
 public:
  static void Run(LeafStock& stock, const Pieces& pieces,
                  entropy::CoinRun& coins, entropy::BitStream& bits) {
    const PlainLeaf& plain = stock.law->plain;
    stock.batch = std::clamp(
        2 * stock.batch, 2U << (plain.law_depth - plain.depth), kLargestBatch);
    stock.next = 0;
    Batch batch(stock, pieces, coins, bits);
    batch.Propose();
    for (size_t depth = plain.law_depth; depth-- > plain.depth;)
      batch.Join(pieces.seam(depth));
  }

 private:
  using Leaf = LeafStock::Leaf;
  using Points = PointRun<kDimensions>;

  Batch(LeafStock& stock, const Pieces& pieces, entropy::CoinRun& coins,
        entropy::BitStream& bits)
      : stock_(stock), pieces_(pieces), coins_(coins), bits_(bits) {}

  void Propose() {
    const PairWords u;
    const LeafLaw& law = *stock_.law->law;
    stock_.outcomes.resize(stock_.batch);
    const std::span outcomes = stock_.outcomes;
    size_t drawn = 0;
    uint32_t points = 0;
    law.table().DrawWhile(
        bits_, 0, [&, all = law.outcomes()](uint32_t index, uint64_t /*fair*/) {
          points += (outcomes[drawn] = all[index]).count;
          return ++drawn < outcomes.size();
        });
    bits_.Charge(PlainLeaf::kWorkAnAttempt * stock_.batch +
                 PlainLeaf::kWorkAPoint * points);

    for (int axis = 0; axis < kDimensions; ++axis) {
      for (auto* array : {&stock_.spare[axis], &stock_.coarse[axis]}) {
        if (array->size() < points + 2 * kMostLanes)
          array->resize(points + 2 * kMostLanes);
      }
      uint32_t* from = stock_.spare[axis].data();
      uint32_t* to = stock_.coarse[axis].data();
      const uint32_t* const corners = law.corners(axis);
      DrawPlaces(pieces_.seam(stock_.law->plain.cell_depth).shown_bits[axis],
                 pieces_.shift()[axis], {from, points}, bits_);
      for (const auto [first, count] : outcomes) {
        size_t i = 0;
        do {
          hn::StoreU(hn::Add(hn::LoadU(u, from + i),
                             hn::LoadU(u, corners + first + i)),
                     u, to + i);
          i += hn::Lanes(u);
        } while (HWY_UNLIKELY(i < count));
        from += count;
        to += count;
      }
    }

    const Pairing<kDimensions, kHasCore> pairing(pieces_);
    const Points all = PointsOf(stock_.coarse);
    stock_.leaves.resize(outcomes.size());
    Leaf* kept = stock_.leaves.data();
    uint32_t begin = 0;
    for (const auto [first, count] : outcomes) {
      const Points own = Part(all, begin, count);
      const uint32_t* const rivals = law.rivals() + first;
      *kept = {begin, count, 0};
      kept += Survives(pairing.CountAll(own, own, rivals), *kept) ? 1 : 0;
      begin += count;
    }
    stock_.leaves.resize(kept - stock_.leaves.data());
  }

  // An odd leaf is dropped, whatever it holds.
  void Join(const Seam& seam) {
    const PairWords u;
    const std::span halves =
        std::span(stock_.leaves).first(stock_.leaves.size() / 2 * 2);
    bits_.Charge(PlainLeaf::kWorkAnAttempt / 2 *
                 static_cast<double>(halves.size()));
    for (int axis = 0; axis < kDimensions; ++axis) {
      const uint32_t* const from = stock_.coarse[axis].data();
      uint32_t* to = stock_.spare[axis].data();
      const uint32_t middle = axis == seam.axis ? seam.middle : 0;
      uint32_t offset = 0;
      for (const Leaf half : halves) {
        size_t i = 0;
        do {
          hn::StoreU(
              hn::Add(hn::LoadU(u, from + half.first + i), hn::Set(u, offset)),
              u, to + i);
          i += hn::Lanes(u);
        } while (HWY_UNLIKELY(i < half.count));
        to += half.count;
        offset ^= middle;
      }
    }
    stock_.coarse.swap(stock_.spare);

    const Pairing<kDimensions, kHasCore> pairing(pieces_);
    const Points all = PointsOf(stock_.coarse);
    Leaf* kept = halves.data();
    uint32_t begin = 0;
    for (size_t i = 0; i < halves.size(); i += 2) {
      const Leaf low = halves[i];
      const Leaf high = halves[i + 1];
      const Census census =
          pairing.CountAll(Part(all, begin, low.count),
                           Part(all, begin + low.count, high.count), nullptr);
      *kept = {begin, low.count + high.count, low.open_pairs + high.open_pairs};
      kept += Survives(census, *kept) ? 1 : 0;
      begin += low.count + high.count;
    }
    stock_.leaves.resize(kept - halves.data());
  }

  HWY_INLINE bool Survives(const Census& census, Leaf& leaf) {
    // Without a plateau, no pair's factor is known yet.
    const uint32_t flips = coin_ != nullptr ? census.certain : 0;
    leaf.open_pairs += census.possible - flips + census.possible_core;
    return coin_ == nullptr || ((coins_.Passes(flips, *coin_, bits_) == flips) &
                                (census.certain_core == 0));
  }

  static Points PointsOf(const LeafStock::Arrays& arrays) {
    Points points{};
    for (int axis = 0; axis < kDimensions; ++axis)
      points.coarse[axis] = arrays[axis].data();
    return points;
  }

  static HWY_INLINE Points Part(Points points, uint32_t begin, uint32_t count) {
    for (const uint32_t*& coarse : points.coarse) coarse += begin;
    return points.First(count);
  }

  LeafStock& stock_;
  const Pieces& pieces_;
  entropy::CoinRun& coins_;
  entropy::BitStream& bits_;
  const entropy::BiasedCoin* const coin_ =
      pieces_.coin() ? &*pieces_.coin() : nullptr;
};

}  // namespace

void RefillStock(LeafStock& stock, const Pieces& pieces,
                 entropy::CoinRun& coins, entropy::BitStream& bits) {
  RunFor<Batch>(pieces, stock, pieces, coins, bits);
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(RefillStock);

void LeafStock::Refill(const Pieces& pieces, entropy::CoinRun& coins,
                       entropy::BitStream& bits) {
  HWY_DYNAMIC_DISPATCH(RefillStock)(*this, pieces, coins, bits);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
