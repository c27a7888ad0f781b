#include "daemon/models/points/sweep.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <span>
#include <utility>

#include "daemon/models/points/bounds_check.h"

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/sweep.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Of a proposal's neighbours.
struct Census {
  uint32_t all = 0;
  uint32_t sure = 0;
  uint32_t in_state = 0;
};

// What became of the row's last kRecent proposals, a bit each, the latest
// highest. One verdict reaches the next through these, in a few cycles. Through
// memory, a vector load would have to wait for the store.
constexpr uint32_t kRecent = 8;
struct Recent {
  uint32_t kept = 0;
  uint32_t sure = 0;
  uint32_t in_state = 0;

  void Add(Literal literal, bool is_in_state) {
    const auto push = [](uint32_t& history, bool bit) {
      history = history >> 1 | uint32_t{bit} << (kRecent - 1);
    };
    push(kept, literal != kRejected);
    push(sure, literal == kSure);
    push(in_state, is_in_state);
  }
};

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
  using Unsigned = hn::CappedTag<uint32_t, kRecent>;
  using Signed = hn::RebindToSigned<Unsigned>;
  using Flags = hn::Mask<Signed>;
  using Point = Proposals::Point;
  using Coarse = std::array<uint32_t, kDimensions>;

  // The rows that touch one row, and the old points of that row itself.
  static constexpr size_t kFixedRows =
      kDimensions == 1 ? 1 : (kDimensions == 2 ? 3 : 9);
  // A coarse distance beyond any range, whose square is still safe.
  static constexpr uint32_t kFar = 20000;

  // One sweep's arrays, as they stand while one row is swept.
  struct Row {
    std::array<uint32_t*, kDimensions> coarse;
    Label* labels;
    uint64_t* coordinates;
    const uint32_t* first;  // By cell of the row.
  };
  // The proposals' own row comes first. An old point there counts only if it is
  // ahead.
  using Rows = std::array<Row, kFixedRows>;

  // The cells from `low` up to `high` may hold neighbours of a point in `cell`.
  struct Reach {
    uint32_t low;
    uint32_t cell;
    uint32_t high;
  };

  static Row RowOf(SweptPoints& points, const uint32_t* first) {
    Row row{{}, points.labels.data(), points.coordinates.data(), first};
    for (int axis = 0; axis < kDimensions; ++axis)
      row.coarse[axis] = points.coarse[axis].data();
    return row;
  }

  size_t FirstCell(uint32_t y, uint32_t z) const {
    return size_t{z * grid_.cells(1) + y} * grid_.cells(0);
  }

  Rows RowsAround(uint32_t y, uint32_t z) {
    constexpr int kReachY = kDimensions >= 2 ? 1 : 0;
    constexpr int kReachZ = kDimensions == 3 ? 1 : 0;
    Rows rows = {RowOf(old_, &old_.first[FirstCell(y, z)])};
    auto row = rows.begin() + 1;
    for (int dz = -kReachZ; dz <= kReachZ; ++dz) {
      for (int dy = -kReachY; dy <= kReachY; ++dy) {
        if (dy == 0 && dz == 0) continue;
        SweptPoints& points = dz < 0 || (dz == 0 && dy < 0) ? new_ : old_;
        const bool exists = y + dy < grid_.cells(1) && z + dz < grid_.cells(2);
        *row++ = RowOf(points, exists ? &points.first[FirstCell(y + dy, z + dz)]
                                      : bounds_.empty_row.data());
      }
    }
    return rows;
  }

  // All of the row's proposals, kept or not, after kRecent + 1 places of
  // padding.
  Row LayOutProposals() {
    const std::vector<Point>& proposals = bounds_.row_proposals;
    bounds_.row.Reserve(grid_, proposals.size());
    Row row = RowOf(bounds_.row, nullptr);
    row.labels += kRecent + 1;
    for (int axis = 0; axis < kDimensions; ++axis) {
      uint32_t* const coarse = row.coarse[axis] += kRecent + 1;
      for (size_t i = 0; i < proposals.size(); ++i)
        coarse[i] = grid_.Coarse(axis, proposals[i][axis]);
    }
    return row;
  }

  void SweepRow(uint32_t y, uint32_t z) {
    const uint32_t cells = grid_.cells(0);
    const std::span<Point> proposals = bounds_.row_proposals;
    new_.Reserve(grid_, new_.size + proposals.size());
    const Rows rows = RowsAround(y, z);
    const Row offered = LayOutProposals();
    // Until the row is done, its entries after the first count each cell's
    // points.
    uint32_t* const first = &new_.first[FirstCell(y, z)];
    const Row own = RowOf(new_, first);
    size_t candidates = proposals.size() + SweptPoints::kPadding;
    for (const Row& row : rows) candidates += row.first[cells] - row.first[0];
    if (candidates > bounds_.neighbours.size())
      bounds_.neighbours.resize(candidates);

    // Copies, since every store of a label might otherwise have changed them.
    Label* const labels = bounds_.neighbours.data();
    uint32_t size = new_.size;
    uint32_t variables = bounds_.variables;
    Literal any_literal = kSure;
    bool left_bounds = false;
    Recent recent;
    for (ptrdiff_t i = 0; i < std::ssize(proposals); ++i) {
      const uint32_t cell = CellOf(proposals[i][0]);
      const Reach reach{cell - (cell > 0 ? 1 : 0), cell,
                        std::min(cell + 2, cells)};
      Coarse at;
      for (int axis = 0; axis < kDimensions; ++axis)
        at[axis] = offered.coarse[axis][i];

      Census census;
      Flags ties = hn::FirstN(Signed(), 0);
      List<true>(rows[0], rows[0].first[cell], rows[0].first[reach.high], at,
                 labels, census, ties);
#pragma GCC unroll 8
      for (size_t r = 1; r < kFixedRows; ++r) {
        List<false>(rows[r], rows[r].first[reach.low],
                    rows[r].first[reach.high], at, labels, census, ties);
      }
      uint32_t unlisted = 0;  // The recent proposals that are neighbours.
      if (HWY_LIKELY(i <= kRecent ||
                     at[0] - offered.coarse[0][i - kRecent - 1] >
                         grid_.coarse_range())) {
        unlisted = NearRecent(offered, i, at, recent.kept, ties);
      } else {
        List<false>(own, size - Behind(first, cell), size, at, labels, census,
                    ties);
      }
      if (HWY_UNLIKELY(!hn::AllFalse(Signed(), ties))) {
        census = ListExactly(rows, own, size, reach, proposals[i], at, labels);
        unlisted = 0;
      }
      const uint32_t listed = census.all;
      census.all += std::popcount(unlisted);
      census.sure += std::popcount(unlisted & recent.sure);
      census.in_state += std::popcount(unlisted & recent.in_state);

      const uint32_t tolerance = rule_.tolerance.Draw(bits_, census.all);
      const bool in_state = census.in_state <= tolerance;
      Literal literal =
          first_ ? kNewVariable : (census.sure > tolerance ? kRejected : kSure);
      // Only now and then does the verdict depend on the unsure neighbours.
      if (!first_ && tolerance - census.sure < census.all - census.sure) {
        Append(offered.labels + i - kRecent, unlisted, labels + listed);
        literal = Judge(labels, census, tolerance);
      }
      left_bounds |= literal == (in_state ? kRejected : kSure);
      recent.Add(literal, in_state);
      variables += literal == kNewVariable ? 1 : 0;
      literal = literal == kNewVariable ? variables << 1 : literal;
      any_literal |= literal;

      // Written either way, to spare a branch that cannot be predicted.
      for (int axis = 0; axis < kDimensions; ++axis) {
        own.coordinates[size_t{size} * kDimensions + axis] = proposals[i][axis];
        own.coarse[axis][size] = at[axis];
      }
      own.labels[size] = offered.labels[i] = MakeLabel(literal, in_state);
      const uint32_t kept = literal != kRejected ? 1 : 0;
      size += kept;
      first[cell + 1] += kept;
    }
    std::partial_sum(first, first + cells + 1, first);
    new_.size = size;
    bounds_.variables = variables;
    bounds_.unsure |= any_literal > kRejected;
    CheckStateIsInBounds(!left_bounds);
  }

  // How many of the row's last new points may be near one in `cell`.
  static uint32_t Behind(const uint32_t* first, uint32_t cell) {
    return first[cell + 1] + (cell > 0 ? first[cell] : 0);
  }

  // Which of the `live` points from `begin` on are neighbours, by the shown
  // bits alone. Adds to `ties` those for which hidden bits could matter.
  enum Side { kAnywhere, kAhead, kBehind };
  template <Side kSide>
  HWY_INLINE Flags Near(const Row& row, ptrdiff_t begin, Flags live,
                        const Coarse& at, Flags& ties) const {
    const Unsigned u;
    const Signed s;
    const auto zero = hn::Zero(s);
    auto along = zero;
    auto squared = zero;
    for (int axis = 0; axis < kDimensions; ++axis) {
      auto offset =
          hn::Sub(hn::Set(u, at[axis]), hn::LoadU(u, row.coarse[axis] + begin));
      if (axis == 0 && kSide == kBehind)
        offset = hn::Min(offset, hn::Set(u, kFar));
      if (axis == 0) along = hn::BitCast(s, offset);
      squared = hn::Add(squared, hn::BitCast(s, hn::Mul(offset, offset)));
    }
    auto possible = hn::And(live, hn::Lt(squared, hn::Set(s, surely_far_)));
    auto certain = hn::And(live, hn::Lt(squared, hn::Set(s, surely_near_)));
    if (kSide == kAhead) {
      possible = hn::AndNot(hn::Gt(along, zero), possible);
      certain = hn::And(hn::Lt(along, zero), certain);
    }
    ties = hn::Or(ties, hn::AndNot(certain, possible));
    return certain;
  }

  template <bool kOnlyAhead>
  HWY_INLINE void List(const Row& row, uint32_t begin, uint32_t end,
                       const Coarse& at, Label* labels, Census& census,
                       Flags& ties) const {
    const Unsigned u;
    const Signed s;
    do {
      const Flags live =
          hn::Lt(hn::Iota(s, 0), hn::Set(s, static_cast<int32_t>(end - begin)));
      const auto near = hn::RebindMask(
          u, Near < kOnlyAhead ? kAhead
                               : kAnywhere > (row, begin, live, at, ties));
      const auto found = hn::LoadU(u, row.labels + begin);
      hn::StoreU(hn::Compress(found, near), u, labels + census.all);
      census.all += hn::CountTrue(u, near);
      census.sure += hn::CountTrue(
          u,
          hn::And(near, hn::Eq(hn::ShiftRight<1>(found), hn::Set(u, kSure))));
      census.in_state += hn::CountTrue(
          u, hn::And(near,
                     hn::TestBit(found, hn::Set(u, MakeLabel(kSure, true)))));
      begin += hn::Lanes(u);
    } while (HWY_UNLIKELY(begin < end));
  }

  // A tie with a proposal that was not kept is a false alarm, but a harmless
  // one.
  HWY_INLINE uint32_t NearRecent(const Row& offered, ptrdiff_t next,
                                 const Coarse& at, uint32_t kept,
                                 Flags& ties) const {
    const Signed s;
    uint32_t near = 0;
    for (uint32_t i = 0; i < kRecent; i += hn::Lanes(s)) {
      const ptrdiff_t begin = next - kRecent + i;
      const Flags live =
          hn::Gt(hn::Iota(s, 1), hn::Set(s, static_cast<int32_t>(-begin)));
      std::array<uint8_t, 8> bits{};
      hn::StoreMaskBits(s, Near<kBehind>(offered, begin, live, at, ties),
                        bits.data());
      near |= uint32_t{bits[0]} << i;
    }
    return near & kept;
  }

  static HWY_INLINE void Append(const Label* recent, uint32_t chosen,
                                Label* labels) {
    const Unsigned u;
    for (uint32_t i = 0; i < kRecent; i += hn::Lanes(u)) {
      const uint64_t bits = chosen >> i;
      const auto mask =
          hn::LoadMaskBits(u, reinterpret_cast<const uint8_t*>(&bits));
      hn::StoreU(hn::Compress(hn::LoadU(u, recent + i), mask), u, labels);
      labels += hn::CountTrue(u, mask);
    }
  }

  // Lists all the neighbours, revealing the points whose shown bits leave a
  // doubt.
  HWY_NOINLINE Census ListExactly(const Rows& rows, const Row& own,
                                  uint32_t size, Reach reach, Point& proposal,
                                  Coarse at, Label* labels) {
    Census census;
    const auto list = [&](const Row& row, size_t begin, size_t end,
                          bool only_ahead) {
      for (size_t i = begin; i < end; ++i) {
        if (!IsNeighbour(row, i, only_ahead, proposal, at)) continue;
        const Label label = labels[census.all++] = row.labels[i];
        census.sure += LiteralOf(label) == kSure ? 1 : 0;
        census.in_state += InState(label) ? 1 : 0;
      }
    };
    list(own, size - Behind(own.first, reach.cell), size, /*only_ahead=*/false);
    for (size_t r = 0; r < kFixedRows; ++r) {
      list(rows[r], rows[r].first[r == 0 ? reach.cell : reach.low],
           rows[r].first[reach.high], /*only_ahead=*/r == 0);
    }
    return census;
  }

  bool IsNeighbour(const Row& row, size_t i, bool only_ahead, Point& proposal,
                   const Coarse& at) {
    int32_t squared = 0;
    for (int axis = 0; axis < kDimensions; ++axis) {
      const auto offset = static_cast<int32_t>(row.coarse[axis][i] - at[axis]);
      squared += offset * offset;
    }
    if (squared >= surely_far_ || (only_ahead && row.coarse[0][i] < at[0]))
      return false;
    if (squared < surely_near_ && !(only_ahead && row.coarse[0][i] == at[0]))
      return true;
    const auto own = std::span(proposal).first(kDimensions);
    const std::span other(row.coordinates + i * kDimensions, kDimensions);
    Reveal(own, bits_);
    Reveal(other, bits_);
    return grid_.Interact(own.data(), other.data()) &&
           (!only_ahead ||
            std::lexicographical_compare(own.begin(), own.end(), other.begin(),
                                         other.end()));
  }

  // Some of the listed neighbours are unsure.
  HWY_INLINE Literal Judge(Label* labels, const Census& census,
                           uint32_t tolerance) {
    const Unsigned u;
    if (HWY_UNLIKELY(census.all > hn::Lanes(u)))
      return JudgeMany({labels, census.all}, tolerance);
    const auto literals = hn::IfThenElseZero(
        hn::FirstN(u, census.all), hn::ShiftRight<1>(hn::LoadU(u, labels)));
    auto unsure = hn::Ne(literals, hn::Set(u, kSure));
    NeighbourRange range(census.sure);
    do {
      const Literal literal = LiteralOf(labels[hn::FindFirstTrue(u, unsure)]);
      const auto same = hn::Eq(literals, hn::Set(u, literal));
      const auto opposite = hn::Eq(literals, hn::Set(u, literal ^ 1));
      range.Add(literal, hn::CountTrue(u, same), hn::CountTrue(u, opposite));
      unsure = hn::AndNot(hn::Or(same, opposite), unsure);
    } while (!hn::AllFalse(u, unsure));
    return range.Verdict(tolerance);
  }

  HWY_NOINLINE Literal JudgeMany(std::span<Label> labels, uint32_t tolerance) {
    // A crowded window does much work for each bit it draws.
    if (labels.size() > 256) bits_.Checkpoint();
    return RangeOf(labels).Verdict(tolerance);
  }

  const SweepRule& rule_;
  const CellGrid& grid_;
  const int32_t surely_near_ = grid_.surely_near();
  const int32_t surely_far_ = grid_.surely_far();
  const bool first_;
  SweepBounds& bounds_;
  SweptPoints& old_;
  SweptPoints& new_;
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
  bounds.unsure = false;
  bounds.empty_row.resize(rule.grid.cells(0) + 1);
  HWY_DYNAMIC_DISPATCH(SweepRows)(rule, first, bounds, bits);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
