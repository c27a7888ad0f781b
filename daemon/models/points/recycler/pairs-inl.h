// What both halves of the recycler's kernel need: where points lie among the
// cells, how far apart they are, and whether they conflict.
// recycler.cc includes this once for each vector target, hence the unusual
// guard.
#if defined(READONCE_DAEMON_MODELS_POINTS_RECYCLER_PAIRS_INL_H_) == \
    defined(HWY_TARGET_TOGGLE)
#ifdef READONCE_DAEMON_MODELS_POINTS_RECYCLER_PAIRS_INL_H_
#undef READONCE_DAEMON_MODELS_POINTS_RECYCLER_PAIRS_INL_H_
#else
#define READONCE_DAEMON_MODELS_POINTS_RECYCLER_PAIRS_INL_H_
#endif

#include <array>
#include <cstdint>

#include "daemon/models/points/recycler/recycler.h"
#include "entropy/draws/lazy_uniform.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

class RecyclerPairs {
 protected:
  using Axis = RecyclerLayout::Axis;
  // Points are handled so many at a time, in one vector or several.
  static constexpr uint32_t kSlots = KeptPoints::kSlots;
  using Integers = hn::CappedTag<int32_t, kSlots>;
  using Floats = hn::Rebind<float, Integers>;
  using Vector = hn::Vec<Integers>;

  explicit RecyclerPairs(RecyclerSpace& space) : space_(space) {}

  // The two cells along an axis that hold all that is in range of a point, and
  // the point's steps from the corner of each.
  struct Span {
    std::array<int32_t, 2> cells;
    std::array<int32_t, 2> from;
  };
  static HWY_INLINE Span SpanOf(const Axis& axis, int32_t at) {
    const int32_t low = (at - axis.reach) >> axis.cell_bits;
    const int32_t from = at - low * (1 << axis.cell_bits);
    return {{low < 0 ? axis.before : low,
             low + 1 == axis.cells ? axis.after : low + 1},
            {from, from - (1 << axis.cell_bits)}};
  }
  HWY_INLINE uint32_t CellOf(const StepPoint& point) const {
    return (point.y >> y_.cell_bits) * stride_ + (point.x >> x_.cell_bits);
  }
  HWY_INLINE float Squared(int32_t dx, int32_t dy) const {
    const float x = static_cast<float>(dx) * x_.scale;
    const float y = static_cast<float>(dy) * y_.scale;
    return x * x + y * y;
  }
  HWY_INLINE hn::Vec<Floats> Squared(Vector dx, Vector dy) const {
    const Floats f;
    const auto x = hn::Mul(hn::ConvertTo(f, dx), hn::Set(f, x_.scale));
    const auto y = hn::Mul(hn::ConvertTo(f, dy), hn::Set(f, y_.scale));
    return hn::Add(hn::Mul(x, x), hn::Mul(y, y));
  }
  // These two return a bit for each lane.
  static HWY_INLINE uint32_t BitsOf(hn::Mask<Integers> mask) {
    std::array<uint8_t, 8> bytes{};
    hn::StoreMaskBits(Integers(), mask, bytes.data());
    return bytes[0];
  }
  static HWY_INLINE uint32_t Below(hn::Vec<Floats> squared, float threshold) {
    return BitsOf(hn::RebindMask(
        Integers(), hn::Lt(squared, hn::Set(Floats(), threshold))));
  }
  // The lanes, from `first` on, that have a bit in `bits`.
  static HWY_INLINE hn::Mask<Integers> MaskOf(uint32_t bits, uint32_t first) {
    const Integers s;
    return hn::TestBit(hn::Set(s, static_cast<int32_t>(bits)),
                       hn::Shl(hn::Set(s, 1), hn::Iota(s, first)));
  }

  // On a torus this brings a place back into the window.
  HWY_INLINE int32_t Wrapped(const Axis& axis, int32_t at) const {
    if (!periodic_) return at;
    return at + (at < 0 ? axis.steps() : 0) -
           (at >= axis.steps() ? axis.steps() : 0);
  }
  // The same for a vector, into a window that begins at `start`.
  HWY_INLINE Vector Wrapped(const Axis& axis, Vector at, int32_t start) const {
    if (!periodic_) return at;
    const Integers s;
    const auto steps = hn::Set(s, axis.steps());
    at = hn::Add(at, hn::IfThenElseZero(hn::Lt(at, hn::Set(s, start)), steps));
    return hn::Sub(
        at, hn::IfThenZeroElse(hn::Lt(at, hn::Set(s, start + axis.steps())),
                               steps));
  }

  // Without a coin, returns true with chance (1 - h) / `most`. With one, the
  // caller has already allowed for 1 - h, by a flip or in a Poisson rate, so
  // this only tells whether the two points are in range.
  template <bool kHasCoin>
  HWY_NOINLINE bool Conflict(StepPoint& one, StepPoint& other, double most) {
    const auto offset = [&](const Axis& axis, int32_t steps) {
      return Wrapped(axis, steps + axis.steps() / 2) - axis.steps() / 2;
    };
    const float squared =
        Squared(offset(x_, other.x - one.x), offset(y_, other.y - one.y));
    if (kHasCoin && squared < range_.certain) return true;
    const FactorTable& table = layout_.table();
    const auto narrow = [&] {
      TouchedPoints& touched = space_.touched;
      // Each is given its place before a reference to either is taken.
      touched.Touch(other);
      LazyPoint& first = touched.Touch(one);
      return table.Narrow(first, touched.Touch(other), layout_.lattice(),
                          bits_);
    };
    if constexpr (kHasCoin) {
      for (;;) {
        if (const Interval h = narrow(); h.settled()) return h.least < 1;
      }
    }
    constexpr double kWorkAFactor = 28;
    bits_.Charge(kWorkAFactor);
    entropy::LazyUniform uniform(bits_);
    for (Interval h = table.FactorAt(squared);; h = narrow()) {
      const bool surely = uniform.Below(entropy::ChanceOf((1 - h.most) / most));
      if (surely == uniform.Below(entropy::ChanceOf((1 - h.least) / most)))
        return surely;
    }
  }

  RecyclerSpace& space_;
  const RecyclerLayout& layout_ = space_.layout;
  entropy::BitStream& bits_ = space_.bits;
  const Axis x_ = layout_.axes()[0];
  const Axis y_ = layout_.axes()[1];
  const uint32_t stride_ = layout_.CellAt(0, 1);
  const Threshold range_ = layout_.table().range();
  const bool periodic_ = layout_.lattice().region().shape().periodic;
  const entropy::BiasedCoin* const coin_ =
      layout_.coin() ? &*layout_.coin() : nullptr;
};

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // READONCE_DAEMON_MODELS_POINTS_RECYCLER_PAIRS_INL_H_
