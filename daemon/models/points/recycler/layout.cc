#include "daemon/models/points/recycler/layout.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "daemon/models/points/count_weights.h"

namespace readonce::models {
namespace {

// With this many cells on an axis, of 2^10 steps, a Lattice is at its limit.
constexpr double kMostCellsAnAxis = 1 << 20;
// Cells are widened until there are at most this many for each proposal, which
// bounds a lane's memory.
constexpr double kMostCellsAProposal = 1.4;
// A greater mean count would need too long a table.
constexpr double kMostMean = 1 << 16;
// Nor may the envelopes give many more points than the window keeps: this many
// for each proposal, and kMostMean more.
constexpr double kMostDrawnAProposal = 1 / RecyclerLayout::kLeastFilledShare;
// A cell whose weight is below this share of the greatest is drawn at that
// share and thinned, so that there are few envelopes.
constexpr double kLightestEnvelope = 1.0 / 64;

using Axes = std::array<RecyclerLayout::Axis, 2>;

Axes CellsFor(const PointProcess& process, uint32_t cell_bits) {
  const Box& box = process.region->support();
  const double least =
      std::max(RecyclerLayout::RangesACell(cell_bits) * process.range(),
               std::max(box.side(0), box.side(1)) / kMostCellsAnAxis);
  Axes axes;
  for (const int axis : {0, 1}) {
    axes[axis].cells =
        static_cast<int32_t>(std::max(box.side(axis) / least, 1.0));
    axes[axis].cell_bits = cell_bits;
  }
  const double most =
      kMostCellsAProposal * process.rate() * process.region->mass();
  auto& [x, y] = axes;
  while ((x.cells + 1.0) * (y.cells + 1.0) > most && x.cells + y.cells > 2) {
    const bool widens_x =
        y.cells == 1 ||
        (x.cells > 1 && box.side(0) / x.cells <= box.side(1) / y.cells);
    RecyclerLayout::Axis& widened = widens_x ? x : y;
    widened.cells /= 2;
    // A lone cell gets no more steps. Its box may be twice as long as itself,
    // and must keep within 2^10 steps.
    widened.cell_bits = widened.cells > 1 ? cell_bits + 1 : cell_bits;
  }
  return axes;
}

Lattice LatticeOfCells(const PointProcess& process, double top_weight,
                       const Axes& axes) {
  const double spacing =
      SpacingOf(process.region->support(), 2, process.rate() * top_weight);
  return {process.region,
          {static_cast<uint32_t>(axes[0].steps()),
           static_cast<uint32_t>(axes[1].steps()), 1},
          std::max(process.reach(), spacing)};
}

Ruler RulerOf(const Lattice& lattice) {
  return {std::max(lattice.step(0), lattice.step(1)), lattice.slack()};
}

// Fills in the rest of the axes. Returns false if the range is too long for the
// cells.
bool Measure(const PointProcess& process, const Lattice& lattice, Axes& axes) {
  const Ruler ruler = RulerOf(lattice);
  bool has_room = true;
  const bool periodic = process.region->shape().periodic;
  for (const int index : {0, 1}) {
    RecyclerLayout::Axis& axis = axes[index];
    axis.scale = static_cast<float>(lattice.step(index) / ruler.unit);
    const double length = 1 << axis.cell_bits;
    // The step that is added allows for rounding.
    const double reach =
        std::floor(std::sqrt(ruler.ThresholdOf(process.range()).possible) /
                   axis.scale) +
        1;
    // All that is in range of a point must lie in two cells along each axis.
    has_room &= 2 * reach < length || (axis.cells == 1 && !periodic);
    axis.reach = static_cast<int32_t>(std::fmin(reach, length - 1));
    axis.box_bits = std::bit_width(2U * axis.reach);
    axis.before = periodic ? axis.cells - 1 : axis.cells;
    axis.after = periodic ? 0 : axis.cells;
  }
  return has_room;
}

}  // namespace

RecyclerLayout::RecyclerLayout(const PointProcess& process, uint32_t cell_bits)
    : process_(process),
      whole_(process_.region->shape(), process_.region->support()),
      axes_(CellsFor(process_, cell_bits)),
      lattice_(LatticeOfCells(process_, whole_.most(), axes_)),
      table_(process_.pairs[0], RulerOf(lattice_)),
      strongest_(1 -
                 process_.pairs[0].FactorBetween({0, process_.range()}).least) {
  if (const auto* const form = process_.strauss_form();
      form != nullptr && form->core == 0)
    coin_.emplace(form->factor);
  complete_ = Measure(process_, lattice_, axes_);
  if (!complete_) return;
  if (whole_.uniform()) {
    grounds_.push_back({FindOrAddEnvelope(whole_.most()), {}});
  } else {
    grounds_.push_back({kBarren, {}});
    ground_of_.resize(cells());
    Survey(whole_, {0, 0}, {axes_[0].cells, axes_[1].cells});
    complete_ &= drawn_ <= kMostMean + kMostDrawnAProposal * process_.rate() *
                                           process_.region->mass();
    if (envelopes_.size() > 1) FindHeaviest();
  }
}

bool RecyclerLayout::HasRoom(const PointProcess& process) {
  Axes axes = CellsFor(process, kCellBits);
  // The weight affects only how many bits are hidden.
  return Measure(process, LatticeOfCells(process, 1, axes), axes);
}

void RecyclerLayout::Survey(const WeightRange& wider, Corner low, Corner high) {
  const auto steps_at = [&](Corner corner, uint32_t z) {
    return Steps{static_cast<uint32_t>(corner[0]) << axes_[0].cell_bits,
                 static_cast<uint32_t>(corner[1]) << axes_[1].cell_bits, z};
  };
  const Box box = lattice_.BoxOf(steps_at(low, 0), steps_at(high, 1));
  const WeightRange weights = wider.Within(box);
  if (weights.most() == 0) return;
  const int longer = high[0] - low[0] < high[1] - low[1] ? 1 : 0;
  if (!weights.uniform() && high[longer] - low[longer] > 1) {
    Corner middle_high = high;
    Corner middle_low = low;
    middle_high[longer] = middle_low[longer] = (low[longer] + high[longer]) / 2;
    Survey(weights, low, middle_high);
    return Survey(weights, middle_low, high);
  }
  const double envelope =
      RoundUpWeight(std::max(weights.most(), kLightestEnvelope * whole_.most()),
                    whole_.most());
  drawn_ += process_.rate() * envelope * box.side(0) * box.side(1);
  Ground& ground = grounds_.emplace_back();
  ground.envelope = FindOrAddEnvelope(envelope);
  if (weights.least() < envelope) ground.thinning.emplace(weights, envelope);
  for (int32_t row = low[1]; row < high[1]; ++row)
    std::fill_n(&ground_of_[CellAt(low[0], row)], high[0] - low[0],
                grounds_.size() - 1);
}

void RecyclerLayout::FindHeaviest() {
  // The empty cell after the last also stands for the one before the first.
  const auto with_next = [](const Axis& axis, int32_t cell) {
    const int32_t next = cell + 1 == axis.cells ? axis.after : cell + 1;
    return std::array{cell, cell == axis.cells ? 0 : next};
  };
  const auto& [x, y] = axes_;
  heaviest_.reserve(cells());
  for (int32_t row = 0; row <= y.cells; ++row) {
    for (int32_t column = 0; column <= x.cells; ++column) {
      uint32_t best = kBarren;
      bool is_everywhere = true;
      for (const int32_t up : with_next(y, row)) {
        for (const int32_t across : with_next(x, column)) {
          const uint32_t own = ground(CellAt(across, up)).envelope;
          if (own == kBarren) continue;
          is_everywhere &= best == kBarren || best == own;
          if (best == kBarren ||
              envelopes_[own].weight > envelopes_[best].weight)
            best = own;
        }
      }
      heaviest_.emplace_back(best, is_everywhere);
    }
  }
}

uint32_t RecyclerLayout::FindOrAddEnvelope(double weight) {
  const auto known = std::ranges::find(envelopes_, weight, &Envelope::weight);
  if (known != envelopes_.end()) return known - envelopes_.begin();
  const double in_step =
      process_.rate() * weight * lattice_.step(0) * lattice_.step(1);
  const double in_cell =
      in_step * (1 << (axes_[0].cell_bits + axes_[1].cell_bits));
  const double in_box =
      in_step * (1 << (axes_[0].box_bits + axes_[1].box_bits)) * strongest_;
  complete_ &= in_cell <= kMostMean;
  if (!complete_) return kBarren;
  envelopes_.push_back({weight, entropy::Categorical(CountWeights(in_cell, 1)),
                        entropy::Categorical(CountWeights(in_box, 1))});
  return envelopes_.size() - 1;
}

}  // namespace readonce::models
