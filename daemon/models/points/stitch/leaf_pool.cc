#include "daemon/models/points/stitch/leaf_pool.h"

#include <algorithm>
#include <span>
#include <utility>

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/stitch/leaf_pool.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// This must come after the two Highway headers.
#include "daemon/models/points/stitch/pairing-inl.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

// A batch has at most this many draws from the LeafLaw.
constexpr uint32_t kLargestBatch = 128;

// Fills `places` with uniform steps among a cell's 2^shown on one axis, in
// coarse units.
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
  static void Run(LeafPool& pool, const Pieces& pieces, entropy::CoinRun& coins,
                  entropy::BitStream& bits) {
    const PlainLeaf& plain = pool.law->plain;
    pool.batch = std::clamp(
        2 * pool.batch, 2U << (plain.law_depth - plain.depth), kLargestBatch);
    pool.next = 0;
    Batch batch(pool, pieces, coins, bits);
    batch.Propose();
    for (size_t depth = plain.law_depth; depth-- > plain.depth;)
      batch.Join(pieces.seam(depth));
  }

 private:
  using Leaf = LeafPool::Leaf;
  using Points = PointRun<kDimensions>;

  Batch(LeafPool& pool, const Pieces& pieces, entropy::CoinRun& coins,
        entropy::BitStream& bits)
      : pool_(pool), pieces_(pieces), coins_(coins), bits_(bits) {}

  // Makes a batch of draws: their counts, then their points' steps, and then
  // the test of their pairs. The survivors become `pool_.leaves`.
  void Propose() {
    const PairWords u;
    const LeafLaw& law = *pool_.law->law;
    pool_.outcomes.resize(pool_.batch);
    const std::span outcomes = pool_.outcomes;
    size_t drawn = 0;
    uint32_t points = 0;
    law.table().DrawWhile(
        bits_, 0, [&, all = law.outcomes()](uint32_t index, uint64_t /*fair*/) {
          points += (outcomes[drawn] = all[index]).count;
          return ++drawn < outcomes.size();
        });
    bits_.Charge(PlainLeaf::kWorkAnAttempt * pool_.batch +
                 PlainLeaf::kWorkAPoint * points);

    for (int axis = 0; axis < kDimensions; ++axis) {
      for (auto* array : {&pool_.spare[axis], &pool_.coarse[axis]}) {
        if (array->size() < points + 2 * kMostLanes)
          array->resize(points + 2 * kMostLanes);
      }
      uint32_t* from = pool_.spare[axis].data();
      uint32_t* to = pool_.coarse[axis].data();
      const uint32_t* const corners = law.corners(axis);
      DrawPlaces(pieces_.seam(pool_.law->plain.cell_depth).shown_bits[axis],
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
    const Points all = PointsOf(pool_.coarse);
    pool_.leaves.resize(outcomes.size());
    Leaf* kept = pool_.leaves.data();
    uint32_t begin = 0;
    for (const auto [first, count] : outcomes) {
      const Points own = Part(all, begin, count);
      const uint32_t* const rivals = law.rivals() + first;
      *kept = {begin, count, 0};
      kept += Survives(pairing.CountAll(own, own, rivals), *kept) ? 1 : 0;
      begin += count;
    }
    pool_.leaves.resize(kept - pool_.leaves.data());
  }

  // Stitches the leaves two by two across `seam`, and keeps the survivors. An
  // odd leaf is dropped whatever it holds, which biases nothing.
  void Join(const Seam& seam) {
    const PairWords u;
    const std::span halves =
        std::span(pool_.leaves).first(pool_.leaves.size() / 2 * 2);
    bits_.Charge(PlainLeaf::kWorkAnAttempt / 2 *
                 static_cast<double>(halves.size()));
    for (int axis = 0; axis < kDimensions; ++axis) {
      const uint32_t* const from = pool_.coarse[axis].data();
      uint32_t* to = pool_.spare[axis].data();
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
    pool_.coarse.swap(pool_.spare);

    const Pairing<kDimensions, kHasCore> pairing(pieces_);
    const Points all = PointsOf(pool_.coarse);
    Leaf* kept = halves.data();
    uint32_t begin = 0;
    for (size_t i = 0; i < halves.size(); i += 2) {
      const Leaf low = halves[i];
      const Leaf high = halves[i + 1];
      const PairCounts counts =
          pairing.CountAll(Part(all, begin, low.count),
                           Part(all, begin + low.count, high.count), nullptr);
      *kept = {begin, low.count + high.count, low.open_pairs + high.open_pairs};
      kept += Survives(counts, *kept) ? 1 : 0;
      begin += low.count + high.count;
    }
    pool_.leaves.resize(kept - halves.data());
  }

  // Flips the coin for the pairs that are certainly in range, and notes the
  // other pairs as open. Returns false if a flip stops, or if a pair is
  // certainly within the hard core.
  HWY_INLINE bool Survives(const PairCounts& counts, Leaf& leaf) {
    // Without a Strauss form, no pair's factor is known yet.
    const uint32_t flips = coin_ != nullptr ? counts.certain : 0;
    leaf.open_pairs += counts.possible - flips + counts.possible_core;
    return coin_ == nullptr || ((coins_.Passes(flips, *coin_, bits_) == flips) &
                                (counts.certain_core == 0));
  }

  static Points PointsOf(const LeafPool::Arrays& arrays) {
    Points points{};
    for (int axis = 0; axis < kDimensions; ++axis)
      points.coarse[axis] = arrays[axis].data();
    return points;
  }

  static HWY_INLINE Points Part(Points points, uint32_t begin, uint32_t count) {
    for (const uint32_t*& coarse : points.coarse) coarse += begin;
    return points.First(count);
  }

  LeafPool& pool_;
  const Pieces& pieces_;
  entropy::CoinRun& coins_;
  entropy::BitStream& bits_;
  const entropy::BiasedCoin* const coin_ =
      pieces_.coin() ? &*pieces_.coin() : nullptr;
};

}  // namespace

void RefillPool(LeafPool& pool, const Pieces& pieces, entropy::CoinRun& coins,
                entropy::BitStream& bits) {
  RunFor<Batch>(pieces, pool, pieces, coins, bits);
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(RefillPool);

void LeafPool::Refill(const Pieces& pieces, entropy::CoinRun& coins,
                      entropy::BitStream& bits) {
  HWY_DYNAMIC_DISPATCH(RefillPool)(*this, pieces, coins, bits);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
