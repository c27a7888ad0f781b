// Implements stitch.h. The recursion is Kernel::Draw() and DrawHalves(). The
// points form a stack: a piece writes its own from index `begin` on, and a new
// attempt overwrites those of a rejected one.
#include "daemon/models/points/stitch/stitch.h"

#include <algorithm>
#include <bit>

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/stitch/stitch.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// This must come after the two Highway headers.
#include "daemon/models/points/stitch/pairing-inl.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

template <int kDimensions, bool kHasCore>
class Kernel {
 public:
  static uint32_t Run(StitchSpace& space) {
    return Kernel(space).Draw(*space.pieces.root(), {}, 0);
  }

 private:
  using Points = PointRun<kDimensions>;
  // If the second half has more points than this, those near the seam are first
  // copied out (sifted), so that the rest need not be paired.
  static constexpr uint32_t kSiftedSize = 32;
  // A seam's pairs are judged about so many at a time, which bounds their
  // memory, and keeps their count within 32 bits.
  static constexpr uint32_t kPairsAtOnce = 1 << 16;

  // These are the points with which each point of a first half is paired.
  struct Others {
    Points points;
    // `sifted` lists their indices among all the points. If it is null, their
    // indices are consecutive from `begin`.
    const uint32_t* sifted;
    uint32_t begin;
  };

  explicit Kernel(StitchSpace& space)
      : space_(space),
        pieces_(space.pieces),
        points_(space.points),
        bits_(space.bits) {}

  // Draws a piece until it is accepted. Writes its points from index `begin`
  // on, and returns where they end. `corner` is its parent's.
  HWY_INLINE uint32_t Draw(const Piece::Part& part, Coarse corner,
                           uint32_t begin) {
    for (int axis = 0; axis < kDimensions; ++axis)
      corner[axis] += part.offset[axis];
    const Piece& piece = all_[part.piece];
    if (piece.kind == Piece::kHalves) return DrawHalves(piece, corner, begin);
    return piece.kind == Piece::kPlainLeaf
               ? DrawPlainLeaf(piece, corner, begin)
               : DrawOtherLeaf(piece, corner, begin);
  }

  HWY_NOINLINE uint32_t DrawHalves(const Piece& piece, Coarse corner,
                                   uint32_t begin) {
    for (;;) {
      if (HWY_UNLIKELY(&piece == root_)) ++space_.tries;
      const uint32_t middle = Draw(piece.halves[0], corner, begin);
      const uint32_t end = Draw(piece.halves[1], corner, middle);
      if (ChargeAndRecord(piece, AcceptsSeam(pieces_.seam(piece.depth), corner,
                                             begin, middle, end) &&
                                     (!counts_neighbours_ ||
                                      PassCounts(piece, begin, middle, end))))
        return end;
    }
  }

  // Takes a leaf from the pool, moves it to `corner`, and tests what the pool
  // could not: the region's weight there, and the open pairs.
  HWY_INLINE uint32_t DrawPlainLeaf(const Piece& piece, const Coarse& corner,
                                    uint32_t begin) {
    const PairWords u;
    for (LeafPool& pool = space_.pools[piece.pool];;) {
      const LeafPool::Leaf leaf = pool.Take(pieces_, space_.coins, bits_);
      points_.Reserve(begin + leaf.count);
      // Whole vectors are copied. What lands beyond the count is overwritten
      // later, and no decision depends on it.
      size_t i = 0;
      do {
        for (int axis = 0; axis < kDimensions; ++axis) {
          const auto within =
              hn::LoadU(u, pool.coarse[axis].data() + leaf.first + i);
          hn::StoreU(hn::Add(hn::Set(u, corner[axis]), within), u,
                     points_.coarse(axis) + begin + i);
        }
        hn::StoreU(hn::Zero(u), u, points_.touched() + begin + i);
        i += hn::Lanes(u);
      } while (i < leaf.count);
      bool accepted = !piece.thinning ||
                      KeepsAll(*piece.thinning, begin, begin + leaf.count);
      if (accepted && leaf.open_pairs != 0) {
        ListOpen(begin, begin + leaf.count);
        accepted = coin_ != nullptr ? space_.pairs.PassOpen(space_.coins)
                                    : space_.pairs.Pass(/*in_leaf=*/true);
      }
      // The pool has charged for its own work.
      if (RecordAttempt(piece, accepted)) return begin + leaf.count;
    }
  }

  // Returns whether thinning keeps every point. A plain leaf cannot just drop
  // one, since that point has already kept others away.
  HWY_NOINLINE bool KeepsAll(const Thinning& thinning, uint32_t begin,
                             uint32_t end) {
    bits_.Charge(Piece::kWorkAWeighedPoint * (end - begin));
    for (uint32_t i = begin; i < end; ++i) {
      const auto point = [&]() -> LazyPoint& { return points_.Touch(i); };
      if (!thinning.Keeps(point, point, pieces_.lattice(), bits_)) return false;
    }
    return true;
  }

  // Draws Poisson points in place, thins and marks them, and accepts with the
  // product of all the factors among them.
  HWY_NOINLINE uint32_t DrawOtherLeaf(const Piece& piece, Coarse corner,
                                      uint32_t begin) {
    const auto& shown = pieces_.seam(piece.depth).shown_bits;
    const bool needs_marking = pieces_.process().has_marks_or_given();
    for (;;) {
      uint32_t count = piece.law->table().Draw(bits_);
      points_.Reserve(begin + count);
      uint32_t end = begin;
      for (; count > 0; --count) {
        for (int axis = 0; axis < kDimensions; ++axis) {
          const auto step = static_cast<uint32_t>(bits_.Bits(shown[axis]));
          points_.coarse(axis)[end] =
              corner[axis] + (step << pieces_.shift()[axis]);
        }
        points_.touched()[end] = 0;
        const auto point = [&]() -> LazyPoint& { return points_.Touch(end); };
        const bool kept =
            (!piece.thinning ||
             piece.thinning->Keeps(point, point, pieces_.lattice(), bits_)) &&
            (!needs_marking || MarkAndTestGiven(end));
        end += kept ? 1 : 0;
      }
      const Points own = Between(begin, end).points;
      const PairCounts counts =
          pairing_.CountAll(own, own, piece.law->rivals());
      if (ChargeAndRecord(
              piece,
              Accepts(counts, /*in_leaf=*/true,
                      [&]() HWY_ATTR { ListWithin(begin, end); }) &&
                  (!counts_neighbours_ || PassCounts(piece, begin, end, end))))
        return end;
    }
  }

  HWY_NOINLINE bool MarkAndTestGiven(uint32_t index) {
    LazyPoint& point = points_.Touch(index);
    const bool kept =
        pieces_.process().MarkAndTestGiven(point, pieces_.lattice(), bits_) &&
        space_.pairs.UnitesWithGiven(point);
    points_.marks()[index] = point.mark;
    return kept;
  }

  HWY_NOINLINE bool PassCounts(const Piece& piece, uint32_t begin,
                               uint32_t middle, uint32_t end) {
    for (NeighbourCounts& counts : space_.counts) {
      if (!counts.Pass(piece, begin, middle, end)) return false;
    }
    return true;
  }

  HWY_INLINE bool ChargeAndRecord(const Piece& piece, bool accepted) {
    bits_.Charge(piece.work);
    return RecordAttempt(piece, accepted);
  }

  HWY_INLINE bool RecordAttempt(const Piece& piece, bool accepted) {
    if (HWY_UNLIKELY(tallies_ != nullptr)) {
      ++tallies_[&piece - all_].attempts;
      tallies_[&piece - all_].accepted += accepted ? 1 : 0;
    }
    return accepted;
  }

  // Returns true with probability the product of the factors between two
  // halves, whose points are [begin, middle) and [middle, end). Saturations are
  // left to PassCounts().
  HWY_INLINE bool AcceptsSeam(const Seam& seam, const Coarse& corner,
                              uint32_t begin, uint32_t middle, uint32_t end) {
    const uint32_t at = corner[seam.axis] + seam.middle;
    const Others others = end - middle > kSiftedSize
                              ? Sift(seam, at, middle, end)
                              : Between(middle, end);
    space_.pairs.StartSeam();
    if (HWY_UNLIKELY(uint64_t{middle - begin} * others.points.size >
                     kPairsAtOnce))
      return AcceptsInParts(seam, at, begin, middle, others);
    return AcceptsAcross(seam, at, begin, middle, others);
  }

  HWY_NOINLINE bool AcceptsInParts(const Seam& seam, uint32_t at,
                                   uint32_t begin, uint32_t middle,
                                   Others others) {
    const uint32_t part = kPairsAtOnce / others.points.size + 1;
    for (; begin < middle; begin += part) {
      bits_.Checkpoint();
      if (!AcceptsAcross(seam, at, begin, std::min(begin + part, middle),
                         others))
        return false;
    }
    return true;
  }

  // Tests the pairs between the points from `begin` up to `middle` and
  // `others`.
  HWY_INLINE bool AcceptsAcross(const Seam& seam, uint32_t at, uint32_t begin,
                                uint32_t middle, const Others& others) {
    const Points all = Between(0, middle).points;
    PairCounts counts;
    ForEachNear(seam, at, begin, middle, [&](uint32_t i) HWY_ATTR {
      pairing_.Count(all, i, others.points, counts);
    });
    return Accepts(counts, /*in_leaf=*/false, [&]() HWY_ATTR {
      ListAcross(seam, at, begin, middle, others);
    });
  }

  // Returns true with probability the product of the factors of the pairs that
  // `counts` counts. If the counts cannot settle that, it calls `list()`, which
  // must put those pairs in `space_.pairs`.
  template <typename List>
  HWY_INLINE bool Accepts(const PairCounts& counts, bool in_leaf, List list) {
    if (coin_ == nullptr) {
      if (counts.possible == 0) return true;
      list();
      return space_.pairs.Pass(in_leaf);
    }
    // The coin is flipped once for each pair until it first stops, and the
    // piece is accepted if no more pairs are in range than flips passed, and
    // none is in the core. The counts settle that unless it depends on a near
    // tie.
    const uint32_t passes = space_.coins.Passes(counts.possible, *coin_, bits_);
    const bool rejected =
        (passes < counts.certain) | (counts.certain_core != 0);
    const uint32_t doubt = (counts.possible - passes) | counts.possible_core;
    if (HWY_LIKELY((doubt & (uint32_t{rejected} - 1)) == 0)) return !rejected;
    list();
    return space_.pairs.AreWithin(passes);
  }

  HWY_NOINLINE void ListWithin(uint32_t begin, uint32_t end) {
    space_.pairs.Clear();
    for (uint32_t i = begin + 1; i < end; ++i) List(i, Between(begin, i));
  }

  // The same, but it may leave out the pairs that a pool has tested.
  HWY_NOINLINE void ListOpen(uint32_t begin, uint32_t end) {
    constexpr uint32_t kMostAtOnce = 2 * kMostLanes;
    if (coin_ == nullptr || kHasCore || end - begin > kMostAtOnce)
      return ListWithin(begin, end);
    // An open pair is a near tie, which the pool could not settle. Few points
    // have one, so they are found first with no branch.
    const PairFloats f;
    const Points own = Between(begin, end).points;
    const Threshold range = pieces_.range();
    uint32_t have_open = 0;
    for (uint32_t i = 1; i < own.size; ++i) {
      auto open = hn::FirstN(f, 0);
      for (uint32_t first = 0; first < kMostAtOnce; first += hn::Lanes(f)) {
        const auto squared = pairing_.Squared(own, i, own.First(i), first);
        open =
            hn::Or(open, hn::And(hn::Ge(squared, hn::Set(f, range.certain)),
                                 hn::Lt(squared, hn::Set(f, range.possible))));
      }
      have_open |= uint32_t{!hn::AllFalse(f, open)} << i;
    }
    space_.pairs.Clear();
    for (; have_open != 0; have_open &= have_open - 1) {
      const uint32_t i = begin + std::countr_zero(have_open);
      List(i, Between(begin, i));
    }
  }

  HWY_NOINLINE void ListAcross(const Seam& seam, uint32_t at, uint32_t begin,
                               uint32_t middle, Others others) {
    space_.pairs.Clear();
    ForEachNear(seam, at, begin, middle,
                [&](uint32_t i) HWY_ATTR { List(i, others); });
  }

  HWY_INLINE void List(uint32_t point, const Others& others) {
    const PairFloats f;
    for (uint32_t first = 0; first < others.points.size;
         first += hn::Lanes(f)) {
      const auto squared =
          pairing_.Squared(Between(0, 0).points, point, others.points, first);
      HWY_ALIGN std::array<float, kMostLanes> distances;
      hn::Store(squared, f, distances.data());
      for (uint64_t near =
               BitsOf(hn::Lt(squared, hn::Set(f, pieces_.range().possible)));
           near != 0; near &= near - 1) {
        const uint32_t other = first + std::countr_zero(near);
        space_.pairs.Add(point,
                         others.sifted != nullptr ? others.sifted[other]
                                                  : others.begin + other,
                         distances[other - first]);
      }
    }
  }

  static HWY_INLINE uint64_t BitsOf(hn::Mask<PairFloats> mask) {
    uint64_t bits = 0;
    hn::StoreMaskBits(PairFloats(), mask, reinterpret_cast<uint8_t*>(&bits));
    return bits;
  }

  // Visits the points from `begin` up to `end` that may be in range of the
  // other half. `at` is the seam's coarse coordinate.
  template <typename Visit>
  HWY_INLINE void ForEachNear(const Seam& seam, uint32_t at, uint32_t begin,
                              uint32_t end, Visit visit) {
    constexpr uint32_t kAtOnce = 2 * kMostLanes;
    const PairFloats f;
    for (; begin < end; begin += kAtOnce) {
      uint64_t near = 0;
      for (uint32_t bit = 0; bit < kAtOnce; bit += hn::Lanes(f)) {
        const auto offsets =
            hn::Abs(CoarseOffsets(points_.coarse(seam.axis) + begin + bit, at));
        near |= BitsOf(hn::Or(hn::Lt(offsets, hn::Set(f, seam.near)),
                              hn::Gt(offsets, hn::Set(f, seam.far))))
                << bit;
      }
      near &= (uint64_t{1} << std::min(end - begin, kAtOnce)) - 1;
      for (; near != 0; near &= near - 1) visit(begin + std::countr_zero(near));
    }
  }

  HWY_INLINE Others Between(uint32_t begin, uint32_t end) {
    Others others{{{}, end - begin}, nullptr, begin};
    for (int axis = 0; axis < kDimensions; ++axis)
      others.points.coarse[axis] = points_.coarse(axis) + begin;
    return others;
  }

  HWY_NOINLINE Others Sift(const Seam& seam, uint32_t at, uint32_t begin,
                           uint32_t end) {
    auto& near = space_.near;
    if (const size_t room = end - begin + StitchedPoints::kPadding;
        near[0].size() < room) {
      for (int list = 0; list <= kDimensions; ++list) near[list].resize(room);
    }
    Others others{{}, near[kDimensions].data(), 0};
    for (int axis = 0; axis < kDimensions; ++axis)
      others.points.coarse[axis] = near[axis].data();
    ForEachNear(seam, at, begin, end, [&](uint32_t i) HWY_ATTR {
      for (int axis = 0; axis < kDimensions; ++axis)
        near[axis][others.points.size] = points_.coarse(axis)[i];
      near[kDimensions][others.points.size++] = i;
    });
    return others;
  }

  StitchSpace& space_;
  const Pieces& pieces_;
  StitchedPoints& points_;
  entropy::BitStream& bits_;
  const bool counts_neighbours_ = !space_.counts.empty();
  const Piece* const all_ = pieces_.all().data();
  const Piece* const root_ = all_ + pieces_.root()->piece;
  Tally* const tallies_ =
      space_.tallies.empty() ? nullptr : space_.tallies.data();
  const entropy::BiasedCoin* const coin_ =
      pieces_.coin() ? &*pieces_.coin() : nullptr;
  const Pairing<kDimensions, kHasCore> pairing_{pieces_};
};

}  // namespace

uint32_t StitchWindow(StitchSpace& space) {
  return RunFor<Kernel>(space.pieces, space);
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(StitchWindow);

uint32_t Stitcher::Draw() {
  return space_.pieces.root() ? HWY_DYNAMIC_DISPATCH(StitchWindow)(space_) : 0;
}

}  // namespace readonce::models
#endif  // HWY_ONCE
