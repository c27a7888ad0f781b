#include "daemon/models/points/sweep/forecast.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "daemon/models/points/conflict.h"

namespace readonce::models {
namespace {

constexpr double kCrowdingThatRepaysDefinitions = 3.6;
// By dimensions: about where the bounds stop meeting, whatever the interaction.
constexpr std::array kCriticalCrowding = {9.0, 5.6, 4.7};

// Of radius 1, by dimensions.
constexpr std::array kBallVolume = {2.0, 3.14, 4.19};

// That a coordinate reveals for the output.
constexpr double kHiddenBits = 25;

bool IsHopeless(const PointProcess& process, double crowding) {
  // A term's conflict saturates.
  if (process.has_terms()) return false;
  // A polygon, or the places that have a weight, may be a mere line.
  const Region::Shape& shape = process.region->shape();
  if (shape.polygon != nullptr || shape.raster != nullptr)
    return crowding > 1.1 * kCriticalCrowding[0];
  // A box is as good as flat along a side of few ranges.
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
  double neighbours =
      crowding / std::max(MeanConflict(process).strongest(), 1e-3);
  if (process.strauss_form() == nullptr) {
    // However faint its factor, each one that is in range is looked at.
    const double in_range = process.rate() * process.region->typical_weight() *
                            kBallVolume[dimensions - 1] *
                            std::pow(process.range(), dimensions);
    neighbours = std::max(neighbours, std::min(in_range, proposals) / 2);
  }
  double per_proposal = process.strauss_form() != nullptr ? 20 + 3 * neighbours
                                                          : 45 + 8 * neighbours;
  if (process.has_terms()) per_proposal *= 2;
  work_a_sweep = 150 + proposals * per_proposal * (dimensions == 3 ? 1.4 : 1);

  const double critical = kCriticalCrowding[dimensions - 1];
  if (crowding >= critical) return;
  // The unsure points die away by a constant factor in each sweep.
  const double decay = (0.35 + 0.35 * crowding) / (1 - crowding / critical);
  const double sweeps =
      2 + decay * std::log1p(proposals * std::min(crowding, 1.0));
  work = sweeps * work_a_sweep;
  bits = sweeps * proposals * (process.has_terms() ? 200 : 3 + 9 * dimensions) +
         kHiddenBits * dimensions *
             Survivors(proposals, crowding / (proposals + 1));
}

}  // namespace readonce::models
