// Implements forecast.h. A sample's work is modelled as (sweeps a sample) times
// (work a sweep), in units of about a nanosecond.
//
// The constants were fitted by hand to pilot runs and timings. To fit them
// again, run `tests/bench/run forecasts`; each comment below names the columns
// that should agree. Fit the charges in sweep_chain.cc first. Judge each row by
// the table, Literals or Definitions, that its crowding selects. A new value
// can change the method that is chosen, and so the samples that a seed gives.
#include "daemon/models/points/sweep/forecast.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "daemon/models/points/conflict.h"

namespace readonce::models {
namespace {

// Above this crowding, remembering definitions saves more sweeps than it costs.
// It is about where Sweeps (measured) times Charged is equal in the two tables.
constexpr double kCrowdingThatRepaysDefinitions = 3.6;
// In 1, 2 and 3 dimensions, the bounds stop meeting at about this crowding,
// whatever the pair interaction. It is where the measured Sweeps grow without
// limit; to find it, add higher crowdings to the benchmark's grid.
constexpr std::array kCriticalCrowding = {9.0, 5.6, 4.7};

// These are the volumes of the unit ball in 1, 2 and 3 dimensions.
constexpr std::array kBallVolume = {2.0, 3.14, 4.19};

// The output reveals about this many hidden bits for each coordinate.
constexpr double kHiddenBits = 25;

bool IsHopeless(const PointProcess& process, double crowding) {
  // A many-body term's effect levels off as neighbours are added, so the bounds
  // may meet even at a high crowding.
  if (process.has_terms()) return false;
  // A polygon, or the part of a raster that has weight, may be as thin as a
  // line, so only the limit for one dimension is safe.
  const Region::Shape& shape = process.region->shape();
  if (shape.polygon != nullptr || shape.raster != nullptr)
    return crowding > 1.1 * kCriticalCrowding[0];
  // A side that is only a few ranges long does not count as a dimension.
  constexpr double kFewRanges = 8;
  int long_sides = 0;
  for (int axis = 0; axis < shape.dimensions; ++axis)
    long_sides += shape.box.side(axis) > kFewRanges * process.reach() ? 1 : 0;
  return crowding > 1.1 * kCriticalCrowding[std::max(long_sides, 1) - 1];
}

}  // namespace

SweepForecast::SweepForecast(const PointProcess& process)
    : crowding(CrowdingOf(process)),
      memory(crowding > kCrowdingThatRepaysDefinitions
                 ? SweepChain::Memory::kDefinitions
                 : SweepChain::Memory::kLiterals),
      work(HUGE_VAL),
      bits(HUGE_VAL),
      hopeless(IsHopeless(process, crowding)) {
  const int dimensions = process.region->shape().dimensions;
  const double proposals = process.rate() * process.region->mass();
  // This estimates how many other proposals are in range of each one.
  double neighbours =
      crowding / std::max(MeanConflict(process).strongest(), 1e-3);
  if (process.strauss_form() == nullptr) {
    // The Judge looks at every point in range, however faint its factor.
    const double in_range = process.rate() * process.region->typical_weight() *
                            kBallVolume[dimensions - 1] *
                            std::pow(process.range(), dimensions);
    neighbours = std::max(neighbours, std::min(in_range, proposals) / 2);
  }
  // A proposal costs a fixed amount, and more for each neighbour. Both are less
  // with Strauss form, where most proposals never reach the Judge. These
  // numbers, with the factors for terms and for 3-D and the 150 for each sweep,
  // should make Work agree with Charged.
  double per_proposal = process.strauss_form() != nullptr ? 20 + 3 * neighbours
                                                          : 45 + 8 * neighbours;
  if (process.has_terms()) per_proposal *= 2;
  work_a_sweep = 150 + proposals * per_proposal * (dimensions == 3 ? 1.4 : 1);

  const double critical = kCriticalCrowding[dimensions - 1];
  if (crowding >= critical) return;
  // About proposals * min(crowding, 1) points start unsure, and their number
  // falls by a factor of e in every `decay` sweeps. `decay` grows without limit
  // at the critical crowding. The numbers here should make the two figures
  // under Sweeps agree.
  const double decay = (0.35 + 0.35 * crowding) / (1 - crowding / critical);
  const double sweeps =
      2 + decay * std::log1p(proposals * std::min(crowding, 1.0));
  work = sweeps * work_a_sweep;
  // The first part is what the sweeps draw, and should match the measured Bits.
  // A term costs far more, since it reveals whole coordinates. The second part
  // is the output's, which the benchmark does not draw.
  bits = sweeps * proposals * (process.has_terms() ? 200 : 3 + 9 * dimensions) +
         kHiddenBits * dimensions *
             Survivors(proposals, crowding / (proposals + 1));
}

}  // namespace readonce::models
