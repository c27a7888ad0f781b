// Vector kernels that count the pairs in range among stitching's points, from
// their coarse coordinates alone. stitch.cc and leaf_pool.cc include this once
// for each vector target, hence the unusual guard.
#if defined(READONCE_DAEMON_MODELS_POINTS_STITCH_PAIRING_INL_H_) == \
    defined(HWY_TARGET_TOGGLE)
#ifdef READONCE_DAEMON_MODELS_POINTS_STITCH_PAIRING_INL_H_
#undef READONCE_DAEMON_MODELS_POINTS_STITCH_PAIRING_INL_H_
#else
#define READONCE_DAEMON_MODELS_POINTS_STITCH_PAIRING_INL_H_
#endif

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "daemon/models/points/stitch/pieces.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Vectors are capped at this many lanes, since few pieces have more points.
inline constexpr uint32_t kMostLanes = 8;
using PairFloats = hn::CappedTag<float, kMostLanes>;
using PairIntegers = hn::RebindToSigned<PairFloats>;
using PairWords = hn::RebindToUnsigned<PairFloats>;
// Up to this many points are paired with no loop whose end could be
// mispredicted.
inline constexpr uint32_t kFewPoints = 4;

// Counts the pairs that may be in range, and those of them that certainly are.
struct PairCounts {
  uint32_t possible = 0;
  uint32_t certain = 0;
  // These two are the same for the hard core of a Strauss form.
  uint32_t possible_core = 0;
  uint32_t certain_core = 0;
};

// The coarse coordinates of some points.
template <int kDimensions>
struct PointRun {
  std::array<const uint32_t*, kDimensions> coarse;
  uint32_t size;

  HWY_INLINE PointRun First(uint32_t count) const { return {coarse, count}; }
};

HWY_INLINE hn::Vec<PairFloats> CoarseOffsets(const uint32_t* coarse,
                                             uint32_t from) {
  const PairWords u;
  return hn::ConvertTo(PairFloats(),
                       hn::BitCast(PairIntegers(), hn::Sub(hn::LoadU(u, coarse),
                                                           hn::Set(u, from))));
}

// A pair's squared distance comes out the same whichever point is first, and
// wherever both are moved.
template <int kDimensions, bool kHasCore>
class Pairing {
 public:
  using Run = PointRun<kDimensions>;

  explicit Pairing(const Pieces& pieces)
      : scale_(pieces.scale()),
        range_(pieces.range()),
        core_(pieces.factor_table(0, 0).core()) {}

  // Returns the squared coarse distances from one of `points` to a vector of
  // `others`, from `first` on. Lanes beyond the last of them come out as not in
  // range.
  HWY_INLINE hn::Vec<PairFloats> Squared(const Run& points, size_t point,
                                         const Run& others,
                                         size_t first) const {
    const PairFloats f;
    const PairIntegers s;
    const auto there = hn::Lt(
        hn::Iota(s, 0), hn::Set(s, static_cast<int32_t>(others.size - first)));
    auto squared = hn::IfThenZeroElse(hn::RebindMask(f, there),
                                      hn::Set(f, range_.possible));
    for (int axis = 0; axis < kDimensions; ++axis) {
      const auto offset = hn::Mul(CoarseOffsets(others.coarse[axis] + first,
                                                points.coarse[axis][point]),
                                  hn::Set(f, scale_[axis]));
      squared = hn::Add(squared, hn::Mul(offset, offset));
    }
    return squared;
  }

  HWY_INLINE void Count(const Run& points, size_t point, const Run& others,
                        PairCounts& counts) const {
    size_t first = 0;
    do {
      Add(PairFloats(), Squared(points, point, others, first), counts);
      first += hn::Lanes(PairFloats());
    } while (HWY_UNLIKELY(first < others.size));
  }

  // Counts the pairs of each of `points` with the first rivals[point] of
  // `others`, or with all of them if `rivals` is null.
  HWY_INLINE PairCounts CountAll(const Run& points, const Run& others,
                                 const uint32_t* rivals) const {
    PairCounts counts;
#if HWY_TARGET != HWY_SCALAR
    if (HWY_LIKELY(std::max(points.size, others.size) <= kFewPoints)) {
      CountFew(points, others, rivals, counts);
      return counts;
    }
#endif
    for (uint32_t i = 0; i < points.size; ++i)
      Count(points, i, rivals != nullptr ? others.First(rivals[i]) : others,
            counts);
    return counts;
  }

 private:
#if HWY_TARGET != HWY_SCALAR
  // The pairs form a 4 by 4 matrix, with a row for each of `points`, and one
  // vector holds one or more rows.
  HWY_INLINE void CountFew(const Run& points, const Run& others,
                           const uint32_t* rivals, PairCounts& counts) const {
    const hn::CappedTag<float, kFewPoints * kFewPoints> f;
    const hn::RebindToSigned<decltype(f)> s;
    const auto repeated = [&](const uint32_t* four) HWY_ATTR {
      HWY_ALIGN std::array<int32_t, kFewPoints> aligned;
      std::memcpy(aligned.data(), four, sizeof(aligned));
      return hn::LoadDup128(s, aligned.data());
    };
    for (uint32_t first = 0; first < kFewPoints * kFewPoints;
         first += hn::Lanes(f)) {
      const auto row = hn::ShiftRight<2>(hn::Iota(s, first));
      const auto column = hn::And(hn::Iota(s, 0), hn::Set(s, kFewPoints - 1));
      const auto by_row = [&](const uint32_t* four) HWY_ATTR {
        return hn::TableLookupLanes(repeated(four), hn::IndicesFromVec(s, row));
      };
      const auto there =
          hn::And(hn::Lt(row, hn::Set(s, points.size)),
                  hn::Lt(column, rivals != nullptr ? by_row(rivals)
                                                   : hn::Set(s, others.size)));
      auto squared = hn::IfThenZeroElse(hn::RebindMask(f, there),
                                        hn::Set(f, range_.possible));
      for (int axis = 0; axis < kDimensions; ++axis) {
        const auto coarse =
            hn::Sub(repeated(others.coarse[axis]), by_row(points.coarse[axis]));
        const auto offset =
            hn::Mul(hn::ConvertTo(f, coarse), hn::Set(f, scale_[axis]));
        squared = hn::Add(squared, hn::Mul(offset, offset));
      }
      Add(f, squared, counts);
    }
  }
#endif

  template <typename Floats>
  HWY_INLINE void Add(Floats f, hn::Vec<Floats> squared,
                      PairCounts& counts) const {
    counts.possible +=
        hn::CountTrue(f, hn::Lt(squared, hn::Set(f, range_.possible)));
    counts.certain +=
        hn::CountTrue(f, hn::Lt(squared, hn::Set(f, range_.certain)));
    if (!kHasCore) return;
    counts.possible_core +=
        hn::CountTrue(f, hn::Lt(squared, hn::Set(f, core_.possible)));
    counts.certain_core +=
        hn::CountTrue(f, hn::Lt(squared, hn::Set(f, core_.certain)));
  }

  const std::array<float, 3> scale_;
  const Threshold range_;
  const Threshold core_;
};

// Calls Kernel<dimensions, whether there is a core>::Run(arguments...).
template <template <int, bool> class Kernel, typename... Arguments>
auto RunFor(const Pieces& pieces, Arguments&... arguments) {
  static constexpr std::array kKernels = {
      Kernel<1, false>::Run, Kernel<1, true>::Run,  Kernel<2, false>::Run,
      Kernel<2, true>::Run,  Kernel<3, false>::Run, Kernel<3, true>::Run};
  const bool has_core = pieces.factor_table(0, 0).core().possible > 0;
  return kKernels[2 * (pieces.lattice().dimensions() - 1) + (has_core ? 1 : 0)](
      arguments...);
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_PAIRING_INL_H_
