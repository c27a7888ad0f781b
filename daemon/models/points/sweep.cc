#include "daemon/models/points/sweep.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/sweep.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <int kDimensions>
class Sweeper {
 public:
  Sweeper(const SweepRule& rule, bool first, SweepBounds& bounds,
          entropy::BitStream& bits)
      : rule_(rule),
        grid_(rule.grid),
        first_(first),
        bounds_(bounds),
        old_(bounds.old_points),
        new_(bounds.points),
        bits_(bits) {}

  void Run() {
    Proposals::Cursor cursor;
    for (uint32_t z = 0; z < grid_.cells(2); ++z) {
      for (uint32_t y = 0; y < grid_.cells(1); ++y) {
        rule_.proposals.template DrawRow<kDimensions>(
            grid_, {0, y, z}, cursor, bits_, bounds_.row_proposals);
        SweepRow(y, z);
      }
    }
  }

 private:
  using Unsigned = hn::CappedTag<uint32_t, 8>;
  using Signed = hn::RebindToSigned<Unsigned>;
  using Point = Proposals::Point;
  using Coarse = std::array<uint32_t, kDimensions>;

  // The rows that touch one row.
  static constexpr int kSideRows = kDimensions == 1   ? 0
                                   : kDimensions == 2 ? 2
                                                      : 8;
  static constexpr uint32_t kNearTie = ~uint32_t{0};

  struct Row {
    Generation* points;
    const uint32_t* first;  // By cell of the row; null beyond the window.
  };
  struct Candidates {
    Generation* points;
    uint32_t begin;
    uint32_t end;
  };
  // First the old points of the proposal's own row, which count only if they
  // are ahead of it. Then the new ones of that row, then the side rows.
  using Neighbourhood = std::array<Candidates, 2 + kSideRows>;

  std::array<Row, kSideRows> SideRows(uint32_t y, uint32_t z) {
    std::array<Row, kSideRows> rows{};
    constexpr int kReachY = kDimensions >= 2 ? 1 : 0;
    constexpr int kReachZ = kDimensions == 3 ? 1 : 0;
    auto row = rows.begin();
    for (int dz = -kReachZ; dz <= kReachZ; ++dz) {
      for (int dy = -kReachY; dy <= kReachY; ++dy) {
        if (dy == 0 && dz == 0) continue;
        const bool behind = dz < 0 || (dz == 0 && dy < 0);
        row->points = behind ? &new_ : &old_;
        if (y + dy < grid_.cells(1) && z + dz < grid_.cells(2)) {
          row->first = &row->points->first[FirstCell(y + dy, z + dz)];
        }
        ++row;
      }
    }
    return rows;
  }

  size_t FirstCell(uint32_t y, uint32_t z) const {
    return size_t{z * grid_.cells(1) + y} * grid_.cells(0);
  }

  void SweepRow(uint32_t y, uint32_t z) {
    const uint32_t cells = grid_.cells(0);
    const std::array<Row, kSideRows> side_rows = SideRows(y, z);
    const uint32_t* const old_first = &old_.first[FirstCell(y, z)];
    uint32_t* const new_first = &new_.first[FirstCell(y, z)];
    // Until the row is done, its entries in `first` count each cell's points.
    uint32_t* const kept_in_cell = new_first + 1;
    new_.Reserve(grid_, new_.size + bounds_.row_proposals.size());

    for (Point& proposal : bounds_.row_proposals) {
      const uint32_t cell = CellOf(proposal[0]);
      const uint32_t low = cell - (cell > 0 ? 1 : 0);
      const uint32_t high = std::min(cell + 2, cells);
      const uint32_t behind =
          kept_in_cell[cell] + (cell > 0 ? kept_in_cell[low] : 0);
      Neighbourhood near;
      near[0] = {&old_, old_first[cell], old_first[high]};
      near[1] = {&new_, new_.size - behind, new_.size};
      for (int i = 0; i < kSideRows; ++i) {
        const Row& row = side_rows[i];
        near[2 + i] =
            row.first == nullptr
                ? Candidates{row.points, 0, 0}
                : Candidates{row.points, row.first[low], row.first[high]};
      }
      kept_in_cell[cell] += Propose(proposal, near);
    }
    for (uint32_t cell = 0; cell < cells; ++cell) {
      new_first[cell + 1] += new_first[cell];
    }
  }

  // Returns 1 if the proposal joins the bounds, else 0.
  HWY_INLINE uint32_t Propose(Point& proposal, const Neighbourhood& near) {
    Coarse coarse;
    for (int axis = 0; axis < kDimensions; ++axis) {
      coarse[axis] = grid_.Coarse(axis, proposal[axis]);
    }
    Literal literal = kNewVariable;
    bool in_state = false;
    if (!first_ || bounds_.carries_state) {
      uint32_t count = FindNeighbours(coarse, near);
      if (HWY_UNLIKELY(count == kNearTie)) {
        count = FindNeighboursExactly(proposal, coarse, near);
      }
      const uint32_t tolerance = rule_.tolerance.Draw(bits_, count);
      in_state = CountInState(count) <= tolerance;
      if (!first_) literal = Judge(count, tolerance);
    }
    if (HWY_UNLIKELY(bounds_.carries_state &
                     (literal == (in_state ? kRejected : kSure)))) {
      throw entropy::Interrupted(
          absl::InternalError("bug: the state left the bounds of a sweep"));
    }
    const bool is_new = literal == kNewVariable;
    bounds_.variables += is_new ? 1 : 0;
    literal = is_new ? bounds_.variables << 1 : literal;
    bounds_.unsure_points += literal > kRejected ? 1 : 0;

    // Written either way, to spare a branch that cannot be predicted.
    const size_t slot = new_.size;
    for (int axis = 0; axis < kDimensions; ++axis) {
      new_.coordinates[slot * kDimensions + axis] = proposal[axis];
      new_.coarse[axis][slot] = coarse[axis];
    }
    new_.labels[slot] = MakeLabel(literal, in_state);
    const uint32_t kept = literal != kRejected ? 1 : 0;
    new_.size += kept;
    return kept;
  }

  // Lists the neighbours' labels, from the shown bits alone. Returns their
  // number, or kNearTie if hidden bits could change the list.
  HWY_INLINE uint32_t FindNeighbours(const Coarse& at,
                                     const Neighbourhood& near) {
    const Unsigned u;
    const Signed s;
    const auto zero = hn::Zero(s);
    const auto surely_near = hn::Set(s, grid_.surely_near());
    const auto surely_far = hn::Set(s, grid_.surely_far());
    uint32_t candidates = Generation::kPadding;
    for (const Candidates& run : near) candidates += run.end - run.begin;
    if (HWY_UNLIKELY(candidates > bounds_.neighbours.size())) {
      bounds_.neighbours.resize(size_t{2} * candidates);
    }
    Label* const labels = bounds_.neighbours.data();

    auto ties = hn::FirstN(s, 0);
    size_t count = 0;
#pragma GCC unroll 10
    for (size_t r = 0; r < near.size(); ++r) {
      const Generation& points = *near[r].points;
      uint32_t i = near[r].begin;
      do {
        auto along = zero;
        auto squared = zero;
        for (int axis = 0; axis < kDimensions; ++axis) {
          const auto offset = hn::Sub(hn::LoadU(u, &points.coarse[axis][i]),
                                      hn::Set(u, at[axis]));
          squared = hn::Add(squared, hn::BitCast(s, hn::Mul(offset, offset)));
          if (axis == 0) along = hn::BitCast(s, offset);
        }
        const auto live = hn::Lt(
            hn::Iota(s, 0), hn::Set(s, static_cast<int32_t>(near[r].end - i)));
        auto possible = hn::And(live, hn::Lt(squared, surely_far));
        auto certain = hn::And(live, hn::Lt(squared, surely_near));
        if (r == 0) {
          possible = hn::AndNot(hn::Lt(along, zero), possible);
          certain = hn::And(hn::Gt(along, zero), certain);
        }
        ties = hn::Or(ties, hn::AndNot(certain, possible));
        const auto chosen = hn::RebindMask(u, certain);
        hn::StoreU(hn::Compress(hn::LoadU(u, &points.labels[i]), chosen), u,
                   labels + count);
        count += hn::CountTrue(u, chosen);
        i += hn::Lanes(u);
      } while (HWY_UNLIKELY(i < near[r].end));
    }
    return hn::AllFalse(s, ties) ? count : kNearTie;
  }

  // The same list, revealing the points whose shown bits leave a doubt.
  HWY_NOINLINE uint32_t FindNeighboursExactly(Point& proposal, const Coarse& at,
                                              const Neighbourhood& near) {
    uint32_t count = 0;
    for (size_t r = 0; r < near.size(); ++r) {
      Generation& points = *near[r].points;
      for (size_t i = near[r].begin; i < near[r].end; ++i) {
        int32_t squared = 0;
        for (int axis = 0; axis < kDimensions; ++axis) {
          const auto offset =
              static_cast<int32_t>(points.coarse[axis][i] - at[axis]);
          squared += offset * offset;
        }
        const bool must_be_ahead = r == 0;
        if (squared >= grid_.surely_far() ||
            (must_be_ahead && points.coarse[0][i] < at[0])) {
          continue;
        }
        if (squared >= grid_.surely_near() ||
            (must_be_ahead && points.coarse[0][i] == at[0])) {
          const auto own = std::span(proposal).first(kDimensions);
          const std::span other(&points.coordinates[i * kDimensions],
                                kDimensions);
          Reveal(own, bits_);
          Reveal(other, bits_);
          if (!grid_.Interact(own.data(), other.data()) ||
              (must_be_ahead &&
               !std::lexicographical_compare(own.begin(), own.end(),
                                             other.begin(), other.end()))) {
            continue;
          }
        }
        bounds_.neighbours[count++] = points.labels[i];
      }
    }
    return count;
  }

  HWY_INLINE uint32_t CountInState(uint32_t count) const {
    const Unsigned u;
    size_t in_state = 0;
    uint32_t i = 0;
    do {
      const auto labels = hn::LoadU(u, &bounds_.neighbours[i]);
      in_state += hn::CountTrue(
          u, hn::And(hn::FirstN(u, std::min<size_t>(count - i, hn::Lanes(u))),
                     hn::TestBit(labels, hn::Set(u, MakeLabel(kSure, true)))));
      i += hn::Lanes(u);
    } while (HWY_UNLIKELY(i < count));
    return in_state;
  }

  // The verdict of the bounds on a proposal with `count` listed neighbours.
  HWY_INLINE Literal Judge(uint32_t count, uint32_t tolerance) {
    const Unsigned u;
    if (HWY_UNLIKELY(count > hn::Lanes(u))) return JudgeMany(count, tolerance);

    const Label* const labels = bounds_.neighbours.data();
    const auto literals = hn::ShiftRight<1>(hn::LoadU(u, labels));
    const auto live = hn::FirstN(u, count);
    auto unsure = hn::AndNot(hn::Eq(literals, hn::Set(u, kSure)), live);
    const uint32_t sure = count - hn::CountTrue(u, unsure);
    // Often the verdict does not depend on the unsure neighbours.
    const bool rejected = sure > tolerance;
    if (rejected | (count <= tolerance)) return rejected ? kRejected : kSure;

    NeighbourRange range(sure);
    do {
      const Literal literal = LiteralOf(labels[hn::FindFirstTrue(u, unsure)]);
      const auto same = hn::And(live, hn::Eq(literals, hn::Set(u, literal)));
      const auto opposite =
          hn::And(live, hn::Eq(literals, hn::Set(u, literal ^ 1)));
      range.Add(literal, hn::CountTrue(u, same), hn::CountTrue(u, opposite));
      unsure = hn::AndNot(hn::Or(same, opposite), unsure);
    } while (!hn::AllFalse(u, unsure));
    return range.Verdict(tolerance);
  }

  HWY_NOINLINE Literal JudgeMany(uint32_t count, uint32_t tolerance) {
    // A crowded window does much work for each bit it draws.
    if (count > 256) bits_.Checkpoint();
    return RangeOf(std::span(bounds_.neighbours).first(count))
        .Verdict(tolerance);
  }

  const SweepRule& rule_;
  const CellGrid& grid_;
  const bool first_;
  SweepBounds& bounds_;
  Generation& old_;
  Generation& new_;
  entropy::BitStream& bits_;
};

}  // namespace

void SweepRows(const SweepRule& rule, bool first, SweepBounds& bounds,
               entropy::BitStream& bits) {
  switch (rule.grid.dimensions()) {
    case 1:
      return Sweeper<1>(rule, first, bounds, bits).Run();
    case 2:
      return Sweeper<2>(rule, first, bounds, bits).Run();
    default:
      return Sweeper<3>(rule, first, bounds, bits).Run();
  }
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(SweepRows);

void Sweep(const SweepRule& rule, bool first, SweepBounds& bounds,
           entropy::BitStream& bits) {
  if (first) bounds.variables = 0;
  CompactVariables(std::span(bounds.points.labels).first(bounds.points.size),
                   bounds.variables);
  std::swap(bounds.points, bounds.old_points);
  bounds.points.Reset(rule.grid);
  bounds.unsure_points = 0;
  HWY_DYNAMIC_DISPATCH(SweepRows)(rule, first, bounds, bits);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
