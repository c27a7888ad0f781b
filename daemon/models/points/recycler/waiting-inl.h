// The recycler's stack of points that wait to be tried, and how a conflict
// changes it. At all times they are a Poisson process, with the intensity that
// the cells reached so far have yet to try.
// recycler.cc includes this once for each vector target, hence the unusual
// guard.
#if defined(READONCE_DAEMON_MODELS_POINTS_RECYCLER_WAITING_INL_H_) == \
    defined(HWY_TARGET_TOGGLE)
#ifdef READONCE_DAEMON_MODELS_POINTS_RECYCLER_WAITING_INL_H_
#undef READONCE_DAEMON_MODELS_POINTS_RECYCLER_WAITING_INL_H_
#else
#define READONCE_DAEMON_MODELS_POINTS_RECYCLER_WAITING_INL_H_
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "daemon/models/points/recycler/pairs-inl.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {

// With `kHasCoin`, the layout has a coin.
template <bool kHasCoin>
class WaitingPoints : RecyclerPairs {
 public:
  explicit WaitingPoints(RecyclerSpace& space) : RecyclerPairs(space) {}

  bool empty() const { return waiting_ == 0; }
  HWY_INLINE StepPoint Pop() { return stack_[--waiting_]; }
  HWY_INLINE void Push(const StepPoint& point) {
    stack_.Reserve(waiting_ + 1);
    stack_.Set(waiting_++, point);
  }
  // Says that the cells up to this one have been reached.
  void Reach(int32_t column, int32_t row) { reached_ = {column + 1, row}; }

  // Takes the intensity that conflicts with `gone`, at most `height` steps
  // above it, as untried again. New points are drawn at the whole of that
  // intensity, so the waiting points that conflict with `gone` are dropped
  // first.
  HWY_INLINE void Redraw(StepPoint gone, int32_t height) {
    const size_t before = waiting_;
    DropWaiting(gone, height);
    const size_t left = waiting_;
    const auto [envelope, is_everywhere] = EnvelopeAround(gone);
    const uint32_t count = envelope->in_box.Draw(bits_);
    uint32_t done = 0;
    do {
      const uint32_t more = std::min(count - done, kDrawnAtOnce);
      AddWaiting(gone, height, more, is_everywhere ? nullptr : envelope);
      done += more;
    } while (HWY_UNLIKELY(done < count));
    bits_.Charge(Recycler::kWorkARedraw +
                 Recycler::kWorkARedrawnPoint *
                     static_cast<double>(before + count) +
                 Recycler::kWorkATry * static_cast<double>(waiting_ - left));
    space_.touched.Forget(gone.touched);
  }

 private:
  // One draw of 64 bits has the offsets of so many points along an axis.
  static constexpr uint32_t kDrawnAtOnce = 6;

  HWY_INLINE void DropWaiting(StepPoint& gone, int32_t height) {
    const Integers s;
    const size_t size = std::exchange(waiting_, 0);
    stack_.Reserve(size + kSlots);
    size_t begin = 0;
    do {
      const auto count =
          static_cast<uint32_t>(std::min<size_t>(size - begin, kSlots));
      const uint32_t all = (1U << count) - 1;
      uint32_t drops = 0;
      uint32_t certain = 0;
      uint32_t touched = 0;
      for (uint32_t i = 0; i < kSlots; i += hn::Lanes(s)) {
        const auto offset = [&](const Axis& axis, const int32_t* list,
                                int32_t from) HWY_ATTR {
          return Wrapped(
              axis, hn::Sub(hn::LoadU(s, list + begin + i), hn::Set(s, from)),
              -axis.steps() / 2);
        };
        const auto dy = offset(y_, stack_.y.data(), gone.y);
        const auto squared = Squared(offset(x_, stack_.x.data(), gone.x), dy);
        drops |= (Below(squared, range_.possible) &
                  ~BitsOf(hn::Gt(dy, hn::Set(s, height))))
                 << i;
        certain |= Below(squared, range_.certain) << i;
        touched |=
            BitsOf(hn::Gt(hn::LoadU(s, stack_.touched.data() + begin + i),
                          hn::Zero(s)))
            << i;
      }
      drops &= kHasCoin ? space_.coins.Stops(count, *coin_, bits_) : all;
      if (const uint32_t doubtful =
              kHasCoin ? drops & (~certain | touched) : drops;
          doubtful != 0)
        drops &= ~Spared(gone, begin, doubtful);
      Restack(begin, all & ~drops);
      begin += kSlots;
    } while (HWY_UNLIKELY(begin < size));
  }

  // Returns those of the `doubtful` points, from `begin` on, that turn out not
  // to conflict with `gone`.
  HWY_NOINLINE uint32_t Spared(StepPoint& gone, size_t begin,
                               uint32_t doubtful) {
    uint32_t spared = 0;
    for (; doubtful != 0; doubtful &= doubtful - 1) {
      const int i = std::countr_zero(doubtful);
      StepPoint point = stack_[begin + i];
      if (Conflict<kHasCoin>(gone, point, 1)) {
        space_.touched.Forget(point.touched);
      } else {
        stack_.touched[begin + i] = point.touched;
        spared |= 1U << i;
      }
    }
    return spared;
  }

  // Draws `count` points in the box round `gone`, and stacks those that
  // Redraw() wants. `drawn_at` is null if it is every nearby cell's envelope.
  HWY_INLINE void AddWaiting(StepPoint& gone, int32_t height, uint32_t count,
                             const RecyclerLayout::Envelope* drawn_at) {
    const Integers s;
    stack_.Reserve(waiting_ + kSlots);
    const uint64_t x_steps = bits_.Bits(count * x_.box_bits);
    const uint64_t y_steps = bits_.Bits(count * y_.box_bits);
    uint32_t stays = 0;
    uint32_t certain = 0;
    for (uint32_t i = 0; i < kSlots; i += hn::Lanes(s)) {
      const auto dx = OffsetsIn(x_, x_steps, i);
      const auto dy = OffsetsIn(y_, y_steps, i);
      const auto x = Wrapped(x_, hn::Add(dx, hn::Set(s, gone.x)), 0);
      const auto y = Wrapped(y_, hn::Add(dy, hn::Set(s, gone.y)), 0);
      hn::StoreU(x, s, stack_.x.data() + waiting_ + i);
      hn::StoreU(y, s, stack_.y.data() + waiting_ + i);
      hn::StoreU(hn::Zero(s), s, stack_.touched.data() + waiting_ + i);
      // The rows before the present one have been reached from end to end.
      const auto below = [&](Vector at, int32_t cell,
                             const Axis& axis) HWY_ATTR {
        return BitsOf(hn::Lt(at, hn::Set(s, cell << axis.cell_bits)));
      };
      const uint32_t reached =
          ((below(y, reached_[1], y_) & below(x, x_.cells, x_)) |
           (below(y, reached_[1] + 1, y_) & below(x, reached_[0], x_))) &
          ~below(hn::Or(x, y), 0, x_);
      const auto squared = Squared(dx, dy);
      stays |= (reached & Below(squared, range_.possible) &
                ~BitsOf(hn::Gt(dy, hn::Set(s, height))))
               << i;
      certain |= Below(squared, range_.certain) << i;
    }
    stays &= (1U << count) - 1;
    if (const uint32_t doubtful =
            kHasCoin && drawn_at == nullptr ? stays & ~certain : stays;
        doubtful != 0)
      stays &= ~Unwanted(gone, doubtful, drawn_at);
    Restack(waiting_, stays);
  }

  // Cuts kDrawnAtOnce uniform offsets out of `steps`, and returns a vector of
  // them from `first` on.
  static HWY_INLINE Vector OffsetsIn(const Axis& axis, uint64_t steps,
                                     uint32_t first) {
    const Integers s;
    // Three offsets fit in one lane.
    alignas(32) static constexpr std::array<int32_t, kSlots> kPlaces = {
        0, 1, 2, 0, 1, 2, 0, 0};
    const auto half = [&](uint32_t index) HWY_ATTR {
      return hn::Set(s,
                     static_cast<int32_t>(steps >> 3 * axis.box_bits * index));
    };
    const auto both = hn::IfThenElse(hn::Lt(hn::Iota(s, first), hn::Set(s, 3)),
                                     half(0), half(1));
    const auto shifts =
        hn::Mul(hn::Load(s, kPlaces.data() + first),
                hn::Set(s, static_cast<int32_t>(axis.box_bits)));
    const int32_t length = 1 << axis.box_bits;
    return hn::Sub(hn::And(hn::Shr(both, shifts), hn::Set(s, length - 1)),
                   hn::Set(s, length / 2));
  }

  // Returns those of the `doubtful` new points, just above the stack, that are
  // thinned to their own cell's envelope or turn out not to conflict with
  // `gone`.
  HWY_NOINLINE uint32_t Unwanted(StepPoint& gone, uint32_t doubtful,
                                 const RecyclerLayout::Envelope* drawn_at) {
    uint32_t unwanted = 0;
    for (; doubtful != 0; doubtful &= doubtful - 1) {
      const int i = std::countr_zero(doubtful);
      StepPoint point = stack_[waiting_ + i];
      if ((drawn_at == nullptr || IsUnderItsEnvelope(point, *drawn_at)) &&
          Conflict<kHasCoin>(gone, point, layout_.strongest())) {
        stack_.touched[waiting_ + i] = point.touched;
      } else {
        space_.touched.Forget(point.touched);
        unwanted |= 1U << i;
      }
    }
    return unwanted;
  }

  // Moves the `chosen` among the kSlots points from `begin` on, which are no
  // lower than the top of the stack, onto it. Their order is kept.
  HWY_INLINE void Restack(size_t begin, uint32_t chosen) {
    const Integers s;
    for (uint32_t i = 0; i < kSlots; i += hn::Lanes(s)) {
      const auto mask = MaskOf(chosen, i);
      for (int32_t* const list :
           {stack_.x.data(), stack_.y.data(), stack_.touched.data()})
        hn::StoreU(hn::Compress(hn::LoadU(s, list + begin + i), mask), s,
                   list + waiting_);
      waiting_ += hn::CountTrue(s, mask);
    }
  }

  // Returns the heaviest envelope among the cells in range of a point, and
  // whether they all have that one or are barren.
  HWY_INLINE std::pair<const RecyclerLayout::Envelope*, bool> EnvelopeAround(
      const StepPoint& point) const {
    if (layout_.envelopes() == 1) return {&layout_.envelope(0), true};
    const auto [index, is_everywhere] = layout_.heaviest(layout_.CellAt(
        SpanOf(x_, point.x).cells[0], SpanOf(y_, point.y).cells[0]));
    return {&layout_.envelope(index), is_everywhere};
  }
  // Thins a point that was drawn at one envelope to that of its own cell.
  HWY_INLINE bool IsUnderItsEnvelope(const StepPoint& point,
                                     const RecyclerLayout::Envelope& drawn_at) {
    const uint32_t index = layout_.ground(CellOf(point)).envelope;
    if (index == RecyclerLayout::kBarren) return false;
    const double weight = layout_.envelope(index).weight;
    return weight == drawn_at.weight ||
           bits_.Bernoulli(weight / drawn_at.weight);
  }

  StepPoints& stack_ = space_.waiting;
  size_t waiting_ = 0;  // The size of the stack.
  // The column and the row of the first cell that has not been reached.
  std::array<int32_t, 2> reached_ = {};
};

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // READONCE_DAEMON_MODELS_POINTS_RECYCLER_WAITING_INL_H_
