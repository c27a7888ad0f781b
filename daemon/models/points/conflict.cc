#include "daemon/models/points/conflict.h"

#include <algorithm>
#include <cmath>

namespace readonce::models {
namespace {

// Mean() integrates by the midpoint rule, with this many nodes on each axis.
constexpr size_t kNodes = 8;

}  // namespace

MeanConflict::MeanConflict(const PointProcess& process)
    : shape_(process.region->shape()),
      range_(std::min(process.reach(), process.region->Diameter())) {
  for (size_t i = 0; i < by_distance_.size(); ++i)
    by_distance_[i] = process.ConflictChance(
        range_ * (static_cast<double>(i) + 0.5) / by_distance_.size());
}

// Integrates over the offset, whose parts along the axes are independent.
double MeanConflict::Mean(const Place& sides, int apart) const {
  if (range_ == 0) return 0;
  struct Node {
    double squared = 0;  // The squared offset, in units of the range.
    double chance = 0;
  };
  std::array<std::array<Node, kNodes>, 3> nodes = {};
  for (int axis = 0; axis < 3; ++axis) {
    nodes[axis][0].chance = 1;
    if (axis >= shape_.dimensions) continue;
    const double span = sides[axis] * (axis == apart ? 2 : 1);
    const bool wraps = shape_.periodic && span > 0.75 * shape_.box.side(axis);
    const double step = std::min(range_, wraps ? span / 2 : span) / kNodes;
    for (size_t i = 0; i < kNodes; ++i) {
      const double offset = step * (static_cast<double>(i) + 0.5);
      const double t = offset / sides[axis];
      const double density = axis == apart
                                 ? (wraps ? 2 * t : 1 - std::abs(1 - t))
                                 : (wraps ? 2 : 2 - 2 * t);
      nodes[axis][i] = {offset / range_ * (offset / range_),
                        density * step / sides[axis]};
    }
  }
  double mean = 0;
  for (const Node& z : nodes[2]) {
    for (const Node& y : nodes[1]) {
      if (z.chance * y.chance == 0) continue;
      for (const Node& x : nodes[0]) {
        const auto bin = static_cast<size_t>(
            std::sqrt(x.squared + y.squared + z.squared) * by_distance_.size());
        if (bin < by_distance_.size())
          mean += x.chance * y.chance * z.chance * by_distance_[bin];
      }
    }
  }
  return mean;
}

double CrowdingOf(const PointProcess& process) {
  const Region& region = *process.region;
  const Box& box = region.support();
  double proposals = process.rate() * region.typical_weight();
  for (int axis = 0; axis < region.shape().dimensions; ++axis)
    proposals *= box.side(axis);
  const MeanConflict conflict(process);
  // The first figure supposes that the whole box has the typical weight, which
  // overstates a region that fills little of it. The second caps that: a
  // proposal can at most conflict with all the proposals that there are.
  return std::min(
      proposals * conflict.Within({box.side(0), box.side(1), box.side(2)}),
      process.rate() * region.mass() * conflict.strongest());
}

// This solves n = proposals * exp(-n * conflict), by Winitzki's approximation
// to Lambert's W.
double Survivors(double proposals, double conflict) {
  const double crowding = proposals * conflict;
  if (crowding < 1e-6) return proposals;
  const double log = std::log1p(crowding);
  return log * (1 - std::log1p(log) / (2 + log)) / conflict;
}

}  // namespace readonce::models
