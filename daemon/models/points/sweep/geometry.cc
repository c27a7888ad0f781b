#include "daemon/models/points/sweep/geometry.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/sweep/geometry.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 16>;
using Labels = hn::RebindToUnsigned<Floats>;
constexpr uint32_t kWindow = Bands::kWindow;
constexpr float kNever = std::numeric_limits<float>::infinity();

HWY_INLINE uint64_t BitsOf(hn::Mask<Floats> mask) {
  uint64_t bits = 0;
  hn::StoreMaskBits(Floats(), mask, reinterpret_cast<uint8_t*>(&bits));
  return bits;
}

// These are local copies of a BandPoints' pointers. The compiler can see that
// no store changes them, and so keeps them in registers.
template <int kDimensions>
struct Arrays {
  explicit Arrays(const BandPoints& points)
      : labels(points.labels()), tags(points.tags()) {
    for (int axis = 0; axis < kDimensions; ++axis)
      coarse[axis] = points.coarse(axis);
  }

  std::array<float, kDimensions> At(ptrdiff_t index) const {
    std::array<float, kDimensions> at;
    for (int axis = 0; axis < kDimensions; ++axis)
      at[axis] = coarse[axis][index];
    return at;
  }

  // Returns the squared coarse distances from `centre` to a vector of points
  // from `first` on. With `periods`, they are the shortest way round the torus.
  HWY_INLINE hn::Vec<Floats> Squared(
      ptrdiff_t first, const std::array<float, kDimensions>& centre,
      const float* periods = nullptr) const {
    const Floats f;
    auto squared = hn::Zero(f);
    for (int axis = 0; axis < kDimensions; ++axis) {
      auto offset =
          hn::Sub(hn::LoadU(f, coarse[axis] + first), hn::Set(f, centre[axis]));
      if (periods != nullptr) {
        offset = hn::Abs(offset);
        offset = hn::Min(offset, hn::Sub(hn::Set(f, periods[axis]), offset));
      }
      squared = axis == 0 ? hn::Mul(offset, offset)
                          : hn::Add(squared, hn::Mul(offset, offset));
    }
    return squared;
  }

  HWY_INLINE hn::Mask<Floats> Are(Label label, ptrdiff_t first) const {
    return hn::RebindMask(Floats(), hn::Eq(hn::LoadU(Labels(), labels + first),
                                           hn::Set(Labels(), label)));
  }

  HWY_INLINE hn::Mask<Floats> Have(uint32_t mark, ptrdiff_t first) const {
    const auto marks = hn::ShiftRight<BandPoints::kMarkShift>(
        hn::LoadU(Labels(), tags + first));
    return hn::RebindMask(Floats(), hn::Eq(marks, hn::Set(Labels(), mark)));
  }

  std::array<const float*, kDimensions> coarse;
  const Label* labels;
  const uint32_t* tags;
};

// Sets the bits of `mask` from `first` on, which were 0.
HWY_INLINE void Put(hn::Mask<Floats> bits, uint32_t first, uint64_t& mask) {
  if (hn::Lanes(Floats()) >= 8) {
    hn::StoreMaskBits(Floats(), bits,
                      reinterpret_cast<uint8_t*>(&mask) + first / 8);
  } else {
    mask |= BitsOf(bits) << first;
  }
}

// Returns `ahead` moved past the old points whose keys are below `key`. There
// are seldom more than four, so that many are counted with no branch.
HWY_INLINE ptrdiff_t PassOld(const uint64_t* old_keys, ptrdiff_t ahead,
                             uint64_t key) {
  constexpr ptrdiff_t kAtOnce = 4;
  while (HWY_UNLIKELY(old_keys[ahead + kAtOnce] < key)) ahead += kAtOnce;
  ptrdiff_t passed = 0;
  for (ptrdiff_t i = 0; i < kAtOnce; ++i)
    passed += old_keys[ahead + i] < key ? 1 : 0;
  return ahead + passed;
}

// This says which masks to fill: `possible`, also `certain`, or all four. With
// kByMark the first two follow SweepRule::by_mark.
enum class Masks { kPossible, kAndCertain, kAndCore, kByMark };

// Leaves all of a proposal's neighbours for the Judge to search for.
void GiveUpMasks(Surroundings& around) {
  around = {0,
            0,
            0,
            0,
            around.first_ahead,
            Surroundings::kUnlisted | Surroundings::kInOtherBands};
}

template <int kDimensions, Masks kMasks>
void SurroundIn(const SweepRule& rule, const BandPoints& proposals,
                const BandPoints& old_points, uint32_t begin,
                std::span<Surroundings> surroundings) {
  const Arrays<kDimensions> own(proposals);
  const Arrays<kDimensions> old(old_points);
  const uint64_t* const keys = proposals.keys();
  const uint64_t* const old_keys = old_points.keys();
  const Threshold range = rule.range;
  const Threshold core = rule.factor_table().core();
  const float reach = rule.bands.reach();

  ptrdiff_t i = begin;
  ptrdiff_t ahead = surroundings.front().first_ahead;
  for (Surroundings& around : surroundings) {
    const auto centre = own.At(i);
    ahead = PassOld(old_keys, ahead, keys[i]);
    around = {0, 0, 0, 0, static_cast<uint32_t>(ahead), 0};
    const uint32_t mark = own.tags[i] >> BandPoints::kMarkShift;
    const auto fill = [&](uint32_t from_bit, uint32_t to_bit) HWY_ATTR {
      const Floats f;
#pragma GCC unroll 12
      for (uint32_t bit = from_bit; bit < to_bit; bit += hn::Lanes(f)) {
        const bool is_old = bit >= kWindow;
        const ptrdiff_t first = (is_old ? ahead : i) + bit - kWindow;
        const auto squared = (is_old ? old : own).Squared(first, centre);
        const auto below = [&](float threshold) HWY_ATTR {
          return hn::Lt(squared, hn::Set(f, threshold));
        };
        const auto if_sure = [&](hn::Mask<Floats> near) HWY_ATTR {
          return is_old ? hn::And(near, old.Are(kSure, first)) : near;
        };
        if (kMasks == Masks::kByMark) {
          const SweepRule::OwnMark& limits = rule.by_mark[mark];
          const auto alike = (is_old ? old : own).Have(mark, first);
          Put(hn::Lt(squared,
                     hn::IfThenElse(alike, hn::Set(f, limits.own_possible),
                                    hn::Set(f, limits.other_possible))),
              bit, around.possible);
          Put(if_sure(hn::And(alike, hn::AndNot(below(limits.counted_from),
                                                below(limits.counted_below)))),
              bit, around.certain);
          continue;
        }
        Put(below(range.possible), bit, around.possible);
        if (kMasks != Masks::kPossible)
          Put(if_sure(below(range.certain)), bit, around.certain);
        if (kMasks != Masks::kAndCore) continue;
        Put(below(core.possible), bit, around.possible_core);
        Put(if_sure(below(core.certain)), bit, around.certain_core);
      }
    };
    // Most proposals are rejected, so old points are sparse and half of their
    // window is often enough.
    fill(0, kWindow + kWindow / 2);
    if (old.coarse[0][ahead + kWindow / 2] <= centre[0] + reach) {
      fill(kWindow + kWindow / 2, 2 * kWindow);
      if (old.coarse[0][ahead + kWindow] <= centre[0] + reach)
        around.elsewhere = Surroundings::kBeyondWindows;
    }
    if (HWY_UNLIKELY(own.coarse[0][i - kWindow - 1] >= centre[0] - reach))
      around.elsewhere = Surroundings::kBeyondWindows;
    // An old point shares the proposal's step, so only hidden bits can say
    // which of the two is ahead.
    if (HWY_UNLIKELY(old_keys[ahead] == keys[i])) GiveUpMasks(around);
    ++i;
  }
}

// Sets kInOtherBands for the proposals that are in range of their band's edge,
// if anything lies beyond that edge.
void MarkEdges(const Bands& bands, const BandPoints& proposals, uint32_t begin,
               std::span<Surroundings> surroundings) {
  const Floats f;
  for (int axis = 0; axis < bands.dimensions(); ++axis) {
    const uint32_t index = axis > 0 ? proposals.band()[axis - 1] : 0;
    const uint32_t count = axis > 0 ? bands.count(axis - 1) : 1;
    if (count == 1 && !bands.periodic()) continue;
    const float extent = axis > 0 ? bands.thickness(axis - 1)
                                  : static_cast<float>(bands.length());
    const auto low =
        hn::Set(f, index > 0 || bands.periodic() ? bands.reach() : -kNever);
    const auto high = hn::Set(f, index + 1 < count || bands.periodic()
                                     ? extent - bands.reach()
                                     : kNever);
    for (size_t first = 0; first < surroundings.size(); first += kWindow) {
      uint64_t at_edge = 0;
      for (uint32_t bit = 0; bit < kWindow; bit += hn::Lanes(f)) {
        const auto at =
            hn::LoadU(f, proposals.coarse(axis) + begin + first + bit);
        at_edge |= BitsOf(hn::Or(hn::Lt(at, low), hn::Gt(at, high))) << bit;
      }
      at_edge &= (uint64_t{1}
                  << std::min<size_t>(surroundings.size() - first, kWindow)) -
                 1;
      for (; at_edge != 0; at_edge &= at_edge - 1) {
        Surroundings& around = surroundings[first + std::countr_zero(at_edge)];
        around.elsewhere |= Surroundings::kInOtherBands;
        // Around the torus the band adjoins itself, which the masks cannot
        // show.
        if (count == 1) GiveUpMasks(around);
      }
    }
  }
}

template <int kDimensions>
void SurroundBy(const SweepRule& rule, const BandPoints& proposals,
                const BandPoints& old, uint32_t begin,
                std::span<Surroundings> surroundings) {
  if (!rule.by_mark.empty())
    return SurroundIn<kDimensions, Masks::kByMark>(rule, proposals, old, begin,
                                                   surroundings);
  if (!rule.coin)
    return SurroundIn<kDimensions, Masks::kPossible>(rule, proposals, old,
                                                     begin, surroundings);
  if (rule.factor_table().core().possible == 0)
    return SurroundIn<kDimensions, Masks::kAndCertain>(rule, proposals, old,
                                                       begin, surroundings);
  SurroundIn<kDimensions, Masks::kAndCore>(rule, proposals, old, begin,
                                           surroundings);
}

// Returns the first point from `first` on whose x is at least `least`.
HWY_INLINE uint32_t PassBelow(const float* x, uint32_t first, float least) {
  const Floats f;
  while (x[first + kWindow] < least) first += kWindow;
  size_t passed = 0;
  for (uint32_t i = 0; i < kWindow; i += hn::Lanes(f))
    passed += hn::CountTrue(
        f, hn::Lt(hn::LoadU(f, x + first + i), hn::Set(f, least)));
  return first + static_cast<uint32_t>(passed);
}

template <int kDimensions, bool kPeriodic>
size_t FindIn(const SweepRule& rule, const BandPoints& proposals,
              uint32_t proposal, Search& search,
              std::vector<Candidate>& candidates) {
  const Bands& bands = rule.bands;
  const float reach = bands.reach();
  const auto length = static_cast<float>(bands.length());
  std::array<float, kDimensions> periods = {length};
  auto centre = Arrays<kDimensions>(proposals).At(proposal);
  for (int axis = 1; axis < kDimensions; ++axis) {
    const float thickness = bands.thickness(axis - 1);
    const auto bands_apart = static_cast<int32_t>(
        proposals.band()[axis - 1] - search.points->band()[axis - 1]);
    centre[axis] += thickness * static_cast<float>(bands_apart);
    periods[axis] = thickness * static_cast<float>(bands.count(axis - 1));
    float off_centre = std::abs(centre[axis] - thickness / 2);
    if (kPeriodic)
      off_centre = std::min(off_centre, periods[axis] - off_centre);
    if (off_centre > thickness / 2 + reach) return 0;
  }

  const Floats f;
  const Arrays<kDimensions> points(*search.points);
  const float* const x = points.coarse[0];
  size_t looked_at = 0;
  // Looks at the points from `first` on, for as long as x is at most `highest`.
  const auto look = [&](uint32_t first, float highest) HWY_ATTR {
    for (first = std::max(first, search.begin);
         first < search.end && x[first] <= highest; first += kWindow) {
      HWY_ALIGN std::array<float, kWindow> distances;
      uint64_t near = 0;
      for (uint32_t bit = 0; bit < kWindow; bit += hn::Lanes(f)) {
        const auto squared = points.Squared(
            first + bit, centre, kPeriodic ? periods.data() : nullptr);
        hn::Store(squared, f, distances.data() + bit);
        const auto wanted = hn::AndNot(
            points.Are(kRejected, first + bit),
            hn::Le(hn::LoadU(f, x + first + bit), hn::Set(f, highest)));
        near |= BitsOf(hn::And(
                    wanted, hn::Lt(squared, hn::Set(f, rule.range.possible))))
                << bit;
      }
      near &= (uint64_t{1} << std::min(search.end - first, kWindow)) - 1;
      for (; near != 0; near &= near - 1) {
        const uint32_t index = first + std::countr_zero(near);
        candidates.push_back({search.points, index, points.labels[index],
                              distances[index - first]});
      }
      looked_at += kWindow;
    }
  };
  if (kPeriodic && 2 * reach >= length) {
    look(0, length);
    return looked_at;
  }
  search.passed = PassBelow(x, search.passed, centre[0] - reach);
  look(search.passed, centre[0] + reach);
  if (kPeriodic && centre[0] + reach >= length)
    look(0, centre[0] + reach - length);
  if (kPeriodic && centre[0] < reach) {
    const float* const first =
        std::lower_bound(x, x + search.end, centre[0] - reach + length);
    look(static_cast<uint32_t>(first - x), length);
  }
  return looked_at;
}

}  // namespace

void SurroundBand(const SweepRule& rule, const BandPoints& proposals,
                  const BandPoints& old, uint32_t begin, uint32_t first_ahead,
                  std::span<Surroundings> surroundings) {
  surroundings.front().first_ahead = first_ahead;
  constexpr std::array kByDimensions = {SurroundBy<1>, SurroundBy<2>,
                                        SurroundBy<3>};
  kByDimensions[rule.bands.dimensions() - 1](rule, proposals, old, begin,
                                             surroundings);
  MarkEdges(rule.bands, proposals, begin, surroundings);
}

size_t FindInBand(const SweepRule& rule, const BandPoints& proposals,
                  uint32_t proposal, Search& search,
                  std::vector<Candidate>& candidates) {
  static constexpr std::array kInABox = {FindIn<1, false>, FindIn<2, false>,
                                         FindIn<3, false>};
  static constexpr std::array kOnATorus = {FindIn<1, true>, FindIn<2, true>,
                                           FindIn<3, true>};
  return (rule.bands.periodic() ? kOnATorus
                                : kInABox)[rule.bands.dimensions() - 1](
      rule, proposals, proposal, search, candidates);
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(SurroundBand);
HWY_EXPORT(FindInBand);

void Surround(const SweepRule& rule, const BandPoints& proposals,
              const BandPoints& old, uint32_t begin, uint32_t first_ahead,
              std::span<Surroundings> surroundings) {
  HWY_DYNAMIC_DISPATCH(SurroundBand)
  (rule, proposals, old, begin, first_ahead, surroundings);
}

size_t FindCandidates(const SweepRule& rule, const BandPoints& proposals,
                      uint32_t proposal, Search& search,
                      std::vector<Candidate>& candidates) {
  return HWY_DYNAMIC_DISPATCH(FindInBand)(rule, proposals, proposal, search,
                                          candidates);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
