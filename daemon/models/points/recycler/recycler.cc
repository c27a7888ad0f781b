// Implements recycler.h. The cells are filled in order, and the stack is
// emptied after each conflict. No point is drawn again in a cell that has not
// been reached, since all of its intensity is still to be tried.
#include "daemon/models/points/recycler/recycler.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <tuple>

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/recycler/recycler.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// This must come after the two Highway headers.
#include "daemon/models/points/recycler/waiting-inl.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

// With `kHasCoin`, the layout has a coin. With `kIsPlain`, no point is thinned.
template <bool kHasCoin, bool kIsPlain>
class Recycling : RecyclerPairs {
 public:
  explicit Recycling(RecyclerSpace& space)
      : RecyclerPairs(space), waiting_(space) {}

  uint32_t Run() {
    space_.touched.Clear();
    kept_.Clear(layout_.cells());
    for (int32_t row = 0; row < y_.cells; ++row) {
      const size_t count = ListColumns(row);
      const int32_t* const columns = space_.columns.data();
      for (size_t i = 0; i < count;) {
        const int32_t column = columns[i++];
        StepPoint point = DrawIn(column, row);
        if (HWY_LIKELY(Try(point))) continue;
        // The rest of this cell's points wait with those that a conflict adds.
        waiting_.Reach(column, row);
        for (; i < count && columns[i] == column; ++i)
          waiting_.Push(DrawIn(column, row));
        Recycle(point);
        while (!waiting_.empty()) {
          point = waiting_.Pop();
          if (!Try(point)) Recycle(point);
        }
      }
    }
    return ListSample();
  }

 private:
  using Neighbour = RecyclerSpace::Neighbour;

  // Draws the counts of a row's cells, and lists the column of each point.
  size_t ListColumns(int32_t row) {
    const Integers s;
    std::vector<int32_t>& columns = space_.columns;
    size_t size = 0;
    int32_t column = 0;
    const auto add = [&](uint32_t count, uint64_t /*fair*/) HWY_ATTR {
      if (HWY_UNLIKELY(columns.size() < size + count + kSlots))
        columns.resize(size + size / 4 + count + kSlots);
      size_t i = 0;
      do {
        hn::StoreU(hn::Set(s, column), s, columns.data() + size + i);
        i += hn::Lanes(s);
      } while (HWY_UNLIKELY(i < count));
      size += count;
      return ++column < x_.cells;
    };
    if constexpr (kIsPlain) {
      layout_.envelope(0).in_cell.DrawWhile(bits_, 0, add);
    } else {
      for (bool goes_on = true; goes_on;) {
        const uint32_t envelope =
            layout_.ground(layout_.CellAt(column, row)).envelope;
        goes_on = add(envelope == RecyclerLayout::kBarren
                          ? 0
                          : layout_.envelope(envelope).in_cell.Draw(bits_),
                      0);
      }
    }
    bits_.Charge(Recycler::kWorkACell * x_.cells +
                 Recycler::kWorkATry * static_cast<double>(size));
    return size;
  }

  HWY_INLINE StepPoint DrawIn(int32_t column, int32_t row) {
    const auto steps =
        static_cast<int32_t>(bits_.Bits(x_.cell_bits + y_.cell_bits));
    return {column << x_.cell_bits | steps >> y_.cell_bits,
            row << y_.cell_bits | (steps & ((1 << y_.cell_bits) - 1)), 0};
  }

  // Keeps the newcomer, or thins it away. Returns false if instead it has a
  // conflict, and then leaves its rivals in `space_.rivals`.
  HWY_INLINE bool Try(StepPoint& point) {
    if (!kIsPlain && !SurvivesThinning(point)) {
      space_.touched.Forget(point.touched);
      return true;
    }
    const Span across = SpanOf(x_, point.x);
    const Span up = SpanOf(y_, point.y);
    std::array<uint32_t, 4> shelves{};
    uint32_t near = 0;
    uint32_t labels = 0;
#pragma GCC unroll 4
    for (uint32_t i = 0; i < 4; ++i) {
      shelves[i] = up.cells[i / 2] * stride_ + across.cells[i % 2];
      near |= Near(shelves[i], across.from[i % 2], up.from[i / 2])
              << kSlots * i;
      labels |= kept_.labels[shelves[i]];
    }
    // The coin is flipped for each neighbour until it first stops.
    const uint32_t count = std::popcount(near);
    const uint32_t passes =
        kHasCoin ? space_.coins.Passes(count, *coin_, bits_) : 0;
    if (((count - passes) | labels >> kSlots) != 0) {
      space_.rivals.clear();
      for (uint32_t i = 0; i < passes; ++i) near &= near - 1;
      for (bool has_stopped = kHasCoin; near != 0;
           near &= near - 1, has_stopped = false) {
        const uint32_t i = std::countr_zero(near) / kSlots;
        Meet(point, shelves[i], std::countr_zero(near) % kSlots,
             across.from[i % 2], up.from[i / 2], has_stopped);
      }
      if (HWY_UNLIKELY(labels >> kSlots != 0)) MeetOnLaterShelves(point);
      if (!space_.rivals.empty()) return false;
    }
    Keep(point);
    return true;
  }

  HWY_INLINE bool SurvivesThinning(StepPoint& point) {
    const auto copy = [&] { return space_.touched.Copy(point); };
    const auto touch = [&]() -> LazyPoint& {
      return space_.touched.Touch(point);
    };
    const auto& [envelope, thinning] = layout_.ground(CellOf(point));
    const Lattice& lattice = layout_.lattice();
    constexpr double kWorkAThinning = 6;
    if (thinning) bits_.Charge(kWorkAThinning);
    return envelope != RecyclerLayout::kBarren &&
           (!thinning || thinning->Keeps(copy, touch, lattice, bits_)) &&
           (layout_.process().given == nullptr ||
            layout_.process().MarkAndTestGiven(touch(), lattice, bits_));
  }

  // Returns a bit for each point on the shelf that may be in range of the place
  // that is `x` and `y` steps from its cell's corner.
  HWY_INLINE uint32_t Near(uint32_t shelf, int32_t x, int32_t y) const {
    const Integers s;
    uint32_t near = 0;
    for (uint32_t slot = 0; slot < kSlots; slot += hn::Lanes(s)) {
      const auto at = hn::Load(s, kept_.shelves[shelf].at.data() + slot);
      near |=
          Below(Squared(hn::Sub(hn::And(at, hn::Set(s, 0xffff)), hn::Set(s, x)),
                        hn::Sub(hn::ShiftRight<16>(at), hn::Set(s, y))),
                range_.possible)
          << slot;
    }
    return near & kept_.labels[shelf];
  }

  HWY_INLINE void Keep(const StepPoint& point) {
    const Integers s;
    uint32_t shelf = CellOf(point);
    if (HWY_UNLIKELY((~kept_.labels[shelf] & KeptPoints::kInUse) == 0))
      shelf = kept_.RoomIn(shelf);
    const int32_t slot = std::countr_one(kept_.labels[shelf]);
    kept_.labels[shelf] |= 1 << slot;
    ++kept_count_;
    kept_.shelves[shelf].touched[slot] = point.touched;
    const int32_t steps = (point.y & ((1 << y_.cell_bits) - 1)) << 16 |
                          (point.x & ((1 << x_.cell_bits) - 1));
    // A whole vector is stored, so that the next search need not wait for it.
    for (uint32_t first = 0; first < kSlots; first += hn::Lanes(s)) {
      int32_t* const at = kept_.shelves[shelf].at.data() + first;
      hn::Store(hn::IfThenElse(hn::Eq(hn::Iota(s, first), hn::Set(s, slot)),
                               hn::Set(s, steps), hn::Load(s, at)),
                s, at);
    }
  }

  HWY_NOINLINE void MeetOnLaterShelves(StepPoint& point) {
    const Span across = SpanOf(x_, point.x);
    const Span up = SpanOf(y_, point.y);
    for (uint32_t i = 0; i < 4; ++i) {
      const int32_t x = across.from[i % 2];
      const int32_t y = up.from[i / 2];
      uint32_t shelf = up.cells[i / 2] * stride_ + across.cells[i % 2];
      while ((shelf = kept_.After(shelf)) != 0) {
        bits_.Charge(Recycler::kWorkATry);
        for (uint32_t near = Near(shelf, x, y); near != 0; near &= near - 1)
          Meet(point, shelf, std::countr_zero(near), x, y, false);
      }
    }
  }

  // Decides whether a kept point conflicts with the newcomer. `space_.rivals`
  // has those of the conflicts so far that lie in the lowest row of steps.
  HWY_INLINE void Meet(StepPoint& point, uint32_t shelf, uint32_t slot,
                       int32_t x, int32_t y, bool has_stopped) {
    const int32_t at = kept_.shelves[shelf].at[slot];
    const Neighbour neighbour{shelf, slot, (at & 0xffff) - x, (at >> 16) - y};
    std::vector<Neighbour>& rivals = space_.rivals;
    if (!rivals.empty() && neighbour.dy > rivals[0].dy) return;
    if (kHasCoin && !has_stopped && space_.coins.Passes(1, *coin_, bits_) == 1)
      return;
    const float squared = Squared(neighbour.dx, neighbour.dy);
    if (!kHasCoin || HWY_UNLIKELY(squared >= range_.certain)) {
      StepPoint other = PointOf(neighbour, point);
      const bool conflicts = Conflict<kHasCoin>(point, other, 1);
      kept_.shelves[shelf].touched[slot] = other.touched;
      if (!conflicts) return;
    }
    if (!rivals.empty() && neighbour.dy < rivals[0].dy) rivals.clear();
    rivals.push_back(neighbour);
  }

  HWY_INLINE StepPoint PointOf(const Neighbour& neighbour,
                               const StepPoint& newcomer) const {
    return {Wrapped(x_, newcomer.x + neighbour.dx),
            Wrapped(y_, newcomer.y + neighbour.dy),
            kept_.shelves[neighbour.shelf].touched[neighbour.slot]};
  }
  // Throws away a newcomer and its rivals, and makes good what that has shown.
  HWY_NOINLINE void Recycle(StepPoint newcomer) {
    waiting_.Redraw(newcomer, space_.rivals[0].dy);
    for (const Neighbour& rival : space_.rivals) {
      --kept_count_;
      kept_.labels[rival.shelf] &= ~(1U << rival.slot);
      waiting_.Redraw(PointOf(rival, newcomer),
                      std::numeric_limits<int32_t>::max());
    }
  }

  uint32_t ListSample() {
    const Integers s;
    StepPoints& sample = space_.sample;
    sample.Reserve(kept_count_ + kSlots);
    size_t size = 0;
    const auto list = [&, xs = sample.x.data(), ys = sample.y.data(),
                       touched = sample.touched.data()](
                          uint32_t shelf, int32_t x, int32_t y) HWY_ATTR {
      const KeptPoints::Shelf& points = kept_.shelves[shelf];
      for (uint32_t slot = 0; slot < kSlots; slot += hn::Lanes(s)) {
        const auto in_use = MaskOf(kept_.labels[shelf], slot);
        const auto at =
            hn::Compress(hn::Load(s, points.at.data() + slot), in_use);
        hn::StoreU(
            hn::Compress(hn::Load(s, points.touched.data() + slot), in_use), s,
            touched + size);
        hn::StoreU(hn::Add(hn::And(at, hn::Set(s, 0xffff)), hn::Set(s, x)), s,
                   xs + size);
        hn::StoreU(hn::Add(hn::ShiftRight<16>(at), hn::Set(s, y)), s,
                   ys + size);
        size += hn::CountTrue(s, in_use);
      }
    };
    for (int32_t row = 0; row < y_.cells; ++row) {
      for (int32_t column = 0; column < x_.cells; ++column) {
        uint32_t shelf = row * stride_ + column;
        do {
          list(shelf, column << x_.cell_bits, row << y_.cell_bits);
        } while (HWY_UNLIKELY((shelf = kept_.After(shelf)) != 0));
      }
    }
    return size;
  }

  KeptPoints& kept_ = space_.kept;
  size_t kept_count_ = 0;
  WaitingPoints<kHasCoin> waiting_;
};

}  // namespace

uint32_t RecycleWindow(RecyclerSpace& space) {
  const RecyclerLayout& layout = space.layout;
  if (!layout.coin()) return Recycling<false, false>(space).Run();
  return layout.is_plain() && layout.process().given == nullptr
             ? Recycling<true, true>(space).Run()
             : Recycling<true, false>(space).Run();
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(RecycleWindow);

uint32_t Recycler::Draw() {
  return HWY_DYNAMIC_DISPATCH(RecycleWindow)(space_);
}

void Recycler::Reveal(uint32_t size, double* x, double* y) {
  constexpr double kWorkAPoint = 5;
  space_.bits.Charge(kWorkAPoint * size);
  const Lattice& lattice = space_.layout.lattice();
  for (uint32_t i = 0; i < size; ++i) {
    std::tie(x[i], y[i]) = lattice.RevealInPlane(HiddenAt(i), space_.bits);
  }
}

}  // namespace readonce::models
#endif  // HWY_ONCE
