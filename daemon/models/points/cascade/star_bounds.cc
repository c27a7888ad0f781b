// Each of a point's three times is worked out by one rule, from the points that
// are present in that same layer. The rule is monotone, so the state's time
// lies between the bounds'.
#include "daemon/models/points/cascade/star_bounds.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "daemon/models/points/bounds_check.h"

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/cascade/star_bounds.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using enum StarBounds::Layer;
using Time = StarBounds::Time;
using Times = std::array<Time, kLayers>;
using Shelf = StarBounds::Shelf;
constexpr uint32_t kPlaces = StarBounds::kPlaces;
constexpr Time kPast = StarBounds::kPast;
constexpr hn::CappedTag<int32_t, kPlaces> kInts;
constexpr hn::RebindToFloat<decltype(kInts)> kFloats;
using Mask = hn::Mask<decltype(kInts)>;

// The work of searching one shelf, fitted as for the general chain.
constexpr double kWorkAShelf = 6;

HWY_INLINE uint32_t BitsOf(Mask mask) {
  uint64_t bits = 0;
  hn::StoreMaskBits(kInts, mask, reinterpret_cast<uint8_t*>(&bits));
  return static_cast<uint32_t>(bits);
}

HWY_INLINE Mask MaskOf(uint64_t bits) {
  return hn::LoadMaskBits(kInts, reinterpret_cast<const uint8_t*>(&bits));
}

HWY_INLINE auto Get(const Shelf::Row& row, size_t first) {
  return hn::LoadU(kInts, &row[first]);
}

// Whole vectors are written, since a search that follows soon reads them whole.
template <typename Values>
HWY_INLINE void Put(Mask where, Values values, Shelf::Row& row, size_t first) {
  hn::StoreU(hn::IfThenElse(where, values, Get(row, first)), kInts,
             &row[first]);
}

// The upper bound has every point, but for the state's in a first sweep.
template <typename Now>
HWY_INLINE Mask AreGone(const Shelf& shelf, size_t first, Now now) {
  return hn::Lt(hn::Max(Get(shelf.until[kCarried], first),
                        Get(shelf.until[kUpper], first)),
                now);
}

class Scan {
 public:
  Scan(const CascadeRule& rule, bool is_first, StarBounds& bounds,
       entropy::BitStream& bits)
      : rule_(rule),
        cells_(rule.cells),
        bounds_(bounds),
        bits_(bits),
        shift_(std::max<int>(
            std::bit_width(cells_.size()) + cells_.cell_bits() - 29, 0)),
        length_(1 + TimeOf(uint64_t{cells_.size()} << cells_.cell_bits())),
        unknown_until_(is_first ? length_ - 1 : kPast) {}

  void Load(std::span<const StarPoint> state) {
    bounds_.shelves.clear();
    bounds_.next.clear();
    bounds_.points.clear();
    AddShelves(cells_.size() + 1);
    for (const int axis : {0, 1}) {
      const uint32_t count = cells_.count(axis);
      const uint32_t stride = axis == 0 ? 1 : cells_.count(0);
      const auto steps = static_cast<int32_t>(cells_.lattice().steps()[axis]);
      const bool wraps = cells_.periodic() && axis < cells_.dimensions();
      const auto side = [&](uint32_t cell, int32_t wrap) {
        return StarBounds::Side{
            wrap == 0 || wraps ? cell % count * stride : cells_.size(), wrap};
      };
      bounds_.sides[axis].clear();
      for (uint32_t cell = 0; cell < count; ++cell) {
        bounds_.sides[axis].push_back(
            {side(cell, 0), side(cell + count - 1, cell == 0 ? steps : 0)});
        bounds_.sides[axis].push_back(
            {side(cell, 0), side(cell + 1, cell + 1 == count ? -steps : 0)});
      }
    }
    std::vector<uint32_t> ids;
    for (const auto& [lazy, has_need] : state) {
      const Steps steps = {cells_.lattice().StepOf(lazy, 0),
                           cells_.lattice().StepOf(lazy, 1), 0};
      const CellPoint point{lazy, steps, cells_.KeyOf<2>(steps)};
      ids.push_back(Add(point, {TimeOf(point.key), kPast, kPast},
                        TimeOf(point.key), has_need));
    }
    for (const uint32_t id : ids) FindTimesAnew(id);
  }

  HWY_FLATTEN void Run() {
    for (uint64_t slot = 0; slot < rule_.slots;) {
      for (Root& root : DrawRoots<2>(rule_, slot, bounds_.roots, bits_))
        Propose(root);
    }
    const auto zero = hn::Zero(kInts);
    size_t unsure = 0;
    bool is_in_bounds = true;
    for (Shelf& shelf : bounds_.shelves) {
      for (size_t i = 0; i < kPlaces; i += hn::Lanes(kInts)) {
        const auto moved_on = [&](Shelf::Row& row) HWY_ATTR {
          const auto times =
              hn::Max(hn::Sub(Get(row, i), hn::Set(kInts, length_)),
                      hn::Set(kInts, kPast));
          hn::StoreU(times, kInts, &row[i]);
          return times;
        };
        moved_on(shelf.scanned);
        const auto carried = moved_on(shelf.until[kCarried]);
        const auto upper = moved_on(shelf.until[kUpper]);
        const auto lower = moved_on(shelf.until[kLower]);
        unsure += hn::CountTrue(
            kInts, hn::AndNot(hn::Lt(upper, zero), hn::Lt(lower, zero)));
        is_in_bounds &= hn::AllFalse(
            kInts, hn::Or(hn::Lt(carried, lower), hn::Lt(upper, carried)));
      }
    }
    CheckStateIsInBounds(is_in_bounds);
    bounds_.unsure = static_cast<ptrdiff_t>(unsure);
  }

 private:
  void Propose(Root& root) {
    root_ = &root.point;
    now_ = TimeOf(root.point.key);
    const bool has_need = root.shape.least > 0;
    const Time next_pass = now_ + length_;
    std::array<bool, kLayers> is_born = {true, true, true};
    Time supported = has_need ? kPast : next_pass;
    bounds_.children.clear();
    for (uint32_t i = 0; i < root.shape.children; ++i) {
      CellPoint& child = bounds_.children.emplace_back();
      if (!PlaceChild(child)) return;
      const Times others = LastNeighbours(child);
      // A child is born only where it has no neighbour, which turns the bounds
      // round.
      is_born[kCarried] &= others[kCarried] < now_;
      is_born[kUpper] &= others[kLower] < now_;
      is_born[kLower] &= others[kUpper] < now_;
      if (!is_born[kUpper]) return CheckStateIsInBounds(!is_born[kCarried]);
      supported = std::max(supported, ScanOf(child));
    }
    Times until = LastNeighbours(root.point);
    for (const int layer : {kCarried, kUpper, kLower}) {
      until[layer] = std::max(until[layer], supported);
      is_born[layer] &= until[layer] >= now_;
      until[layer] = is_born[layer] ? until[layer] : kPast;
    }
    // A root that no state takes goes through these steps too, to no effect.
    // That is quicker than a branch.
    Support(is_born);
    Add(root.point, until, next_pass, has_need);
    for (CellPoint& child : bounds_.children) {
      const Time scanned = ScanOf(child);
      for (const int layer : {kCarried, kUpper, kLower})
        until[layer] = is_born[layer] ? scanned : kPast;
      Add(child, until, scanned, /*has_need=*/true);
    }
  }

  // The scan reaches every other point before it comes back to the root. So the
  // root's neighbours, which the last search found, now stay until then.
  void Support(const std::array<bool, kLayers>& is_born) {
    for (const auto& [index, places, certain] :
         std::span(bounds_.found).first(found_)) {
      Shelf& shelf = bounds_.shelves[index];
      for (size_t i = 0; i < kPlaces; i += hn::Lanes(kInts)) {
        for (const int layer : {kCarried, kUpper, kLower}) {
          const auto before =
              hn::Set(kInts, is_born[layer] ? now_ - 1
                                            : std::numeric_limits<Time>::max());
          Put(hn::And(MaskOf(places >> i),
                      hn::Gt(Get(shelf.until[layer], i), before)),
              Get(shelf.scanned, i), shelf.until[layer], i);
        }
      }
    }
  }

  // Draws the latest child's place. Returns false if that rejects the compound
  // in every state.
  bool PlaceChild(CellPoint& child) {
    const Threshold& threshold = rule_.discs[0].threshold;
    const auto is_within = [&](LazyPoint& lazy, float squared) {
      if (squared < threshold.certain) [[likely]]
        return true;
      const double radius = rule_.process.saturations[0].radius();
      cells_.lattice().Reveal(root_->lazy, 0, bits_);
      cells_.lattice().Reveal(lazy, 0, bits_);
      return SquaredLength(cells_.lattice().Between(root_->lazy, lazy)) <
             radius * radius;
    };
    const auto is_neighbour = [&](CellPoint& other) {
      const float squared = cells_.Squared<2>(child.steps, other.steps);
      return squared < threshold.certain ||
             (squared < threshold.possible &&
              rule_.SettleTie(child.lazy, other.lazy, 0, bits_));
    };
    // The rounded places that are output have the last word on the radius.
    return DrawChild<2>(rule_, root_->steps, 0, child, bits_, is_within) &&
           rule_.MarkAndThin(child, bits_) && is_neighbour(*root_) &&
           std::none_of(bounds_.children.data(), &child, is_neighbour);
  }

  Time TimeOf(uint64_t key) const { return static_cast<Time>(key >> shift_); }
  // When the scan will reach a new child.
  Time ScanOf(CellPoint& child) {
    return TimeOf(child.key) +
           (cells_.IsBefore(*root_, child, bits_) ? 0 : length_);
  }

  // Finds a place's neighbours, and returns when the last of those in each
  // layer will be scanned. That is before now if there is none.
  Times LastNeighbours(CellPoint& point) {
    Times last;
    if (!Search(point.lazy, point.steps, last)) [[unlikely]]
      SearchAfterTies(point, last);
    return last;
  }

  // Lists the shelves that have points which are, or may be, within the radius.
  HWY_INLINE void FindShelves(const Steps& steps) {
    const Threshold& threshold = rule_.discs[0].threshold;
    const Shelf* const shelves = bounds_.shelves.data();
    const uint32_t* const next = bounds_.next.data();
    StarBounds::Found* found = bounds_.found.data();
    const auto now = hn::Set(kInts, now_);
    const auto certain = hn::Set(kFloats, threshold.certain);
    const auto possible = hn::Set(kFloats, threshold.possible);
    const auto scale_x = hn::Set(kFloats, cells_.scale(0));
    const auto scale_y = hn::Set(kFloats, cells_.scale(1));
    const auto columns = bounds_.sides[0][steps[0] << 1 >> cells_.bits(0)];
    const auto rows = bounds_.sides[1][steps[1] << 1 >> cells_.bits(1)];
    const uint32_t empty = cells_.size();
#pragma GCC unroll 4
    for (int cell = 0; cell < 4; ++cell) {
      const StarBounds::Side column = columns[cell % 2];
      const StarBounds::Side row = rows[cell / 2];
      const auto x =
          hn::Set(kInts, static_cast<int32_t>(steps[0]) + column.wrap);
      const auto y = hn::Set(kInts, static_cast<int32_t>(steps[1]) + row.wrap);
      for (uint32_t index = std::min(column.share + row.share, empty);;
           index = next[index]) {
        const Shelf& shelf = shelves[index];
        uint32_t places = 0;
        uint32_t near = 0;
        for (size_t i = 0; i < kPlaces; i += hn::Lanes(kInts)) {
          const auto dx = hn::Mul(
              hn::ConvertTo(kFloats, hn::Sub(Get(shelf.steps[0], i), x)),
              scale_x);
          const auto dy = hn::Mul(
              hn::ConvertTo(kFloats, hn::Sub(Get(shelf.steps[1], i), y)),
              scale_y);
          const auto squared = hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy));
          places |= BitsOf(hn::AndNot(
                        AreGone(shelf, i, now),
                        hn::RebindMask(kInts, hn::Lt(squared, possible))))
                    << i;
          near |= BitsOf(hn::RebindMask(kInts, hn::Lt(squared, certain))) << i;
        }
        *found = {index, places, near};
        found += places != 0 ? 1 : 0;
        if (next[index] == 0) [[likely]]
          break;
        bits_.Charge(kWorkAShelf);
      }
    }
    found_ = static_cast<uint32_t>(found - bounds_.found.data());
  }

  // Returns false if a neighbour's time is now, so that it may or may not have
  // gone.
  HWY_INLINE bool Search(LazyPoint& lazy, const Steps& steps, Times& last) {
    bits_.Charge(4 * kWorkAShelf);
    FindShelves(steps);
    last = {kPast, unknown_until_, kPast};
    bool is_tied = false;
    for (auto& [index, places, certain] :
         std::span(bounds_.found).first(found_)) {
      if (const uint32_t ties = places & ~certain; ties != 0) [[unlikely]]
        places = (places & certain) | SettleTies(lazy, index * kPlaces, ties);
      const Shelf& shelf = bounds_.shelves[index];
      for (uint32_t left = places; left != 0; left &= left - 1) {
        const int place = std::countr_zero(left);
        for (const int layer : {kCarried, kUpper, kLower}) {
          const Time until = shelf.until[layer][place];
          is_tied |= until == now_;
          last[layer] =
              std::max(last[layer], shelf.scanned[place] | -Time{until < now_});
        }
      }
    }
    return !is_tied;
  }

  // `ties` has a bit for each point from `first` on. Returns the neighbours'.
  HWY_NOINLINE uint32_t SettleTies(LazyPoint& lazy, size_t first,
                                   uint32_t ties) {
    for (uint32_t left = ties; left != 0; left &= left - 1) {
      if (!rule_.SettleTie(lazy,
                           bounds_.points[first + std::countr_zero(left)].lazy,
                           0, bits_))
        ties -= left & -left;
    }
    return ties;
  }

  // Erases the points whose time is now and that come before the root, and then
  // any neighbours of `point` that leaned on them alone. All the others whose
  // time is now are still present.
  HWY_NOINLINE void SearchAfterTies(CellPoint& point, Times& last) {
    uint32_t index = cells_.CellOf(root_->key);
    do {
      for (uint32_t id = index * kPlaces; id < (index + 1) * kPlaces; ++id) {
        if (bounds_.shelves[index].scanned[id % kPlaces] != now_ ||
            std::ranges::max(TimesOf(id)) < now_)
          continue;
        CellPoint other{bounds_.points[id].lazy, StepsOf(id),
                        cells_.KeyOf<2>(StepsOf(id))};
        if (cells_.IsBefore(other, *root_, bits_))
          SetTimes(id, {kPast, kPast, kPast});
        bounds_.points[id].lazy = other.lazy;
      }
      index = bounds_.next[index];
    } while (index != 0);
    for (const auto& [shelf, places, certain] :
         std::vector(bounds_.found.begin(), bounds_.found.begin() + found_)) {
      for (uint32_t left = places; left != 0; left &= left - 1)
        FindTimesAnew(shelf * kPlaces + std::countr_zero(left));
    }
    Search(point.lazy, point.steps, last);
  }

  // Cuts a point's times down to what its neighbours now support.
  HWY_NOINLINE void FindTimesAnew(uint32_t id) {
    Times until = TimesOf(id);
    if (!bounds_.points[id].has_need || std::ranges::max(until) < now_) return;
    SetTimes(id, {kPast, kPast, kPast});  // It is no neighbour of its own.
    Times last;
    Search(bounds_.points[id].lazy, StepsOf(id), last);
    for (const int layer : {kCarried, kUpper, kLower})
      until[layer] = std::min(until[layer], last[layer]);
    SetTimes(id, until);
  }

  Steps StepsOf(uint32_t id) const {
    const auto& [x, y] = bounds_.shelves[id / kPlaces].steps;
    return {static_cast<uint32_t>(x[id % kPlaces]),
            static_cast<uint32_t>(y[id % kPlaces]), 0};
  }
  Times TimesOf(uint32_t id) const {
    const auto& [carried, upper, lower] = bounds_.shelves[id / kPlaces].until;
    return {carried[id % kPlaces], upper[id % kPlaces], lower[id % kPlaces]};
  }
  void SetTimes(uint32_t id, const Times& until) {
    for (const int layer : {kCarried, kUpper, kLower})
      bounds_.shelves[id / kPlaces].until[layer][id % kPlaces] = until[layer];
  }

  // Returns its index in the bounds' points.
  uint32_t Add(const CellPoint& point, const Times& until, Time scanned,
               bool has_need) {
    for (uint32_t index = cells_.CellOf(point.key);;
         index = bounds_.next[index]) {
      Shelf& shelf = bounds_.shelves[index];
      uint32_t free = 0;
      for (size_t i = 0; i < kPlaces; i += hn::Lanes(kInts))
        free |= BitsOf(AreGone(shelf, i, hn::Set(kInts, now_))) << i;
      if (free == 0) [[unlikely]] {
        if (bounds_.next[index] == 0) {
          bounds_.next[index] = static_cast<uint32_t>(bounds_.shelves.size());
          AddShelves(1);
        }
        continue;
      }
      const uint32_t place = std::countr_zero(free);
      const size_t first = place & -hn::Lanes(kInts);
      const Mask where = MaskOf(1U << place >> first);
      for (const int axis : {0, 1})
        Put(where, hn::Set(kInts, static_cast<int32_t>(point.steps[axis])),
            shelf.steps[axis], first);
      Put(where, hn::Set(kInts, scanned), shelf.scanned, first);
      for (const int layer : {kCarried, kUpper, kLower})
        Put(where, hn::Set(kInts, until[layer]), shelf.until[layer], first);
      bounds_.points[index * kPlaces + place] = {point.lazy, has_need};
      return index * kPlaces + place;
    }
  }

  HWY_NOINLINE void AddShelves(size_t more) {
    Shelf empty = {};
    for (Shelf::Row& row : empty.until) row.fill(kPast);
    const size_t size = bounds_.shelves.size() + more;
    // The first shelves' vectors have a little room to spare, and seldom need
    // more.
    if (more > 1) {
      bounds_.shelves.reserve(size + size / 8);
      bounds_.points.reserve((size + size / 8) * kPlaces);
    }
    bounds_.shelves.resize(size, empty);
    bounds_.next.resize(size);
    bounds_.points.resize(size * kPlaces);
    // On a narrow torus a search may take one cell four times.
    bounds_.found.resize(4 * (size - cells_.size()));
  }

  const CascadeRule& rule_;
  const Cells& cells_;
  StarBounds& bounds_;
  entropy::BitStream& bits_;
  // A time drops so many bits of a key that two sweeps fit. It keeps the
  // cell's.
  const int shift_;
  // A sweep's last time is that of no step.
  const Time length_;
  // In a block's first sweep, any place may have unknown neighbours until then.
  const Time unknown_until_;
  Time now_ = 0;
  CellPoint* root_ = nullptr;
  uint32_t found_ = 0;  // How many shelves the last search listed.
};

}  // namespace

void LoadAll(const CascadeRule& rule, std::span<const StarPoint> state,
             StarBounds& bounds, entropy::BitStream& bits) {
  Scan(rule, /*is_first=*/false, bounds, bits).Load(state);
}

void ScanAll(const CascadeRule& rule, bool is_first, StarBounds& bounds,
             entropy::BitStream& bits) {
  Scan(rule, is_first, bounds, bits).Run();
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(LoadAll);
HWY_EXPORT(ScanAll);

void LoadStars(const CascadeRule& rule, std::span<const StarPoint> state,
               StarBounds& bounds, entropy::BitStream& bits) {
  HWY_DYNAMIC_DISPATCH(LoadAll)(rule, state, bounds, bits);
}

void ScanStars(const CascadeRule& rule, bool is_first, StarBounds& bounds,
               entropy::BitStream& bits) {
  HWY_DYNAMIC_DISPATCH(ScanAll)(rule, is_first, bounds, bits);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
