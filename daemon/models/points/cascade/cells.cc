#include "daemon/models/points/cascade/cells.h"

#include <cmath>

namespace readonce::models {
namespace {

// About 2 pairs in 100 that are in range are then near ties. Each doubling
// would halve that, and cost every point a bit on each axis.
// It is just under a power of two, so that a disc nearly fills a box of 2^9
// steps.
constexpr double kStepsARadius = 248;
// The mean number of roots in a cell, unless the range needs a wider one.
// Larger cells overflow their blocks, and smaller ones waste the scan's time.
constexpr double kRootsACell = 2;
constexpr double kRootsAStarCell = 4;
// A child's step is drawn from a box round its parent's, whose side must fit 32
// bits. So a radius may be at most this many steps.
constexpr double kMostStepsARadius = 1 << 24;

// A key has 60 bits for all the axes.
double MostStepsAnAxis(int dimensions) {
  return std::ldexp(1, std::min(28, 60 / dimensions));
}

}  // namespace

std::string Cells::Objection(const ClusteredProcess& process) {
  const Region& region = *process.rest.region;
  const int dimensions = region.shape().dimensions;
  const double least = process.saturations.front().radius();
  const double greatest = process.saturations.back().radius();
  if (greatest > least * 32768)
    return "needs radii that differ by a factor of at most 32,768";
  for (int axis = 0; axis < dimensions; ++axis) {
    const double side = region.support().side(axis);
    // Otherwise a parent's disc would cover some places twice.
    if (region.shape().periodic && side <= 2.02 * greatest)
      return "needs a torus that is over twice as wide as the radius";
    if (side * kMostStepsARadius < greatest ||
        side > least * MostStepsAnAxis(dimensions) / 4)
      return "needs a window that is neither so thin nor so long beside the "
             "radius";
  }
  return "";
}

Cells::Cuts Cells::Cut(const ClusteredProcess& process, double root_rate) {
  const Box& box = process.rest.region->support();
  const int dimensions = process.rest.region->shape().dimensions;
  const double most_steps = MostStepsAnAxis(dimensions);
  const double spacing = SpacingOf(
      box, dimensions,
      root_rate / (process.HasStars() ? kRootsAStarCell : kRootsACell));
  Cuts cuts;
  for (int axis = 0; axis < dimensions; ++axis) {
    // No step is shorter than this, unless the whole side is.
    const double step =
        std::max(process.saturations.front().radius() / kStepsARadius,
                 box.side(axis) / most_steps);
    const double steps = std::max(box.side(axis) / step, 1.0);
    // The margin on the range allows for rounding.
    const double least = std::min(2.02 * process.range / step, steps);
    int bits = std::ilogb(std::clamp(1.4 * spacing / step, 1.0, steps));
    while (std::ldexp(1, bits) < least && std::ldexp(2, bits) <= steps) ++bits;
    cuts.bits[axis] = bits;
    cuts.count[axis] = static_cast<uint32_t>(std::ldexp(steps, -bits));
    cuts.steps[axis] = cuts.count[axis] << bits;
  }
  return cuts;
}

Cells::Cells(const ClusteredProcess& process, double root_rate,
             double top_weight)
    : cuts_(Cut(process, root_rate)),
      lattice_(process.rest.region, cuts_.steps,
               process.saturations.front().radius()),
      periodic_(process.rest.region->shape().periodic),
      cell_bits_(bits(0) + bits(1) + bits(2)) {
  const Region& region = *process.rest.region;
  ruler_.unit =
      std::max({lattice_.step(0), lattice_.step(1), lattice_.step(2)});
  for (int axis = 0; axis < dimensions(); ++axis) {
    scale_[axis] = static_cast<float>(lattice_.step(axis) / ruler_.unit);
    is_narrow_torus_ |= periodic_ && count(axis) == 1;
  }
  ruler_.slack = lattice_.slack();

  const WeightRange whole(region.shape(), lattice_.BoxOf({}, lattice_.steps()));
  if (whole.least() == top_weight) return;
  thinnings_.resize(size(), Thinning(whole, top_weight));
  AddThinnings(whole, {}, cuts_.count, top_weight);
}

void Cells::AddThinnings(const WeightRange& wider, Steps low, Steps high,
                         double top_weight) {
  const auto corner = [&](const Steps& cell) {
    return Steps{cell[0] << bits(0), cell[1] << bits(1), cell[2] << bits(2)};
  };
  const WeightRange weights =
      wider.Within(lattice_.BoxOf(corner(low), corner(high)));
  // Only a plane has a polygon or a raster.
  const int axis = high[0] - low[0] > high[1] - low[1] ? 0 : 1;
  if (high[axis] - low[axis] == 1) {
    thinnings_[CellOf(KeyOf<2>(corner(low)))] = Thinning(weights, top_weight);
    return;
  }
  Steps middle_low = low;
  Steps middle_high = high;
  middle_low[axis] = middle_high[axis] = (low[axis] + high[axis]) / 2;
  AddThinnings(weights, low, middle_high, top_weight);
  AddThinnings(weights, middle_low, high, top_weight);
}

}  // namespace readonce::models
