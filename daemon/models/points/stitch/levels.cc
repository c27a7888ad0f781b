#include "daemon/models/points/stitch/levels.h"

#include <algorithm>
#include <cmath>

#include "daemon/models/points/stitch/leaf_law.h"

namespace readonce::models {
namespace {

// A leaf's mean number of proposals, and of pairs among them that reject it.
// More of either wastes bits, and less wastes time on seams.
constexpr double kLeafMean = 3.2;
constexpr double kLeafConflicts = 0.6;
// The same for a leaf of crowded cells, whose table must also stay small.
constexpr double kMostCellsMean = 4.5;
constexpr double kMostCellsConflicts = 0.9;
constexpr double kMostOutcomes = 3e4;
// Conflicts come in clusters, so they reject less often than if they did not.
constexpr double kShareThatRejects = 0.85;
// The pool stitches halves of so many points at most, and with this energy.
constexpr double kMostPoolHalf = 3.5;
constexpr double kMostPoolEnergy = 1.5;
constexpr size_t kMostPoolLevels = 3;
// At least. Most points are thrown away, so they show few bits. A dense model
// has more near ties for each point.
constexpr double kStepsARange = 24;
constexpr double kDenseStepsARange = 48;
constexpr uint32_t kMostCuts = 30;
// A crowded leaf's likeliest count, which keeps its table short.
constexpr double kMostCliqueCount = 256;

bool IsClique(const PointProcess& process, const Level& level,
              double top_weight) {
  const PairInteraction::StraussForm* const form = process.strauss_form();
  if (form == nullptr) return false;
  const Box& box = process.region->support();
  // With room for the rounding of two points' places.
  const double diameter =
      std::sqrt(SquaredLength(level.sides)) +
      0x1p-46 * std::sqrt(SquaredLength(box.low) + SquaredLength(box.high));
  if (form->core > 0) return diameter < form->core;
  return diameter < process.range() &&
         level.proposals * top_weight *
                 std::pow(form->factor, kMostCliqueCount) <=
             kMostCliqueCount;
}

}  // namespace

bool Level::IsLeaf(double mean) const {
  return mean <= kLeafMean && mean * mean * within / 2 <= kLeafConflicts;
}

std::vector<Level> LevelsOf(const PointProcess& process, double top_weight,
                            bool all_plain) {
  const Region& region = *process.region;
  const Box& box = region.support();
  const MeanConflict conflict(process);
  std::vector<Level> levels;
  Level level{.sides = {box.side(0), box.side(1), box.side(2)},
              .proposals = process.rate()};
  for (int axis = 0; axis < region.shape().dimensions; ++axis)
    level.proposals *= level.sides[axis];
  for (;;) {
    level.axis = static_cast<int>(
        std::max_element(level.sides.begin(), level.sides.end()) -
        level.sides.begin());
    level.within = conflict.Within(level.sides);
    level.is_clique = IsClique(process, level, top_weight);
    Level half = level;
    half.sides[level.axis] /= 2;
    half.proposals /= 2;
    ++half.cuts[level.axis];
    level.across = conflict.Across(half.sides, level.axis);
    // Points crowd against a free edge, the more so the deeper the half behind
    // it. This is fitted to sparse hard cores and dense Strauss processes
    // alike.
    const double deep =
        std::min(half.sides[level.axis] / process.reach(), 100.0);
    level.energy_a_pair =
        level.across * (0.7 + 0.45 * deep * deep / (deep * deep + 3));
    levels.push_back(level);
    if (level.IsLeaf(level.proposals * top_weight) ||
        (level.is_clique && all_plain) || half.cuts[level.axis] > kMostCuts)
      return levels;
    level = half;
  }
}

PlainLeaf::PlainLeaf(const PointProcess& process,
                     const std::vector<Level>& levels, double weight,
                     size_t least_depth) {
  while (cell_depth + 1 < levels.size() && !levels[cell_depth].is_clique)
    ++cell_depth;
  law_depth = cell_depth;
  mean = levels[cell_depth].proposals * weight;
  const auto points_at = [&](size_t at) {
    return Survivors(levels[at].proposals * weight, levels[at].within);
  };
  draws = std::exp(levels[cell_depth].is_clique
                       ? GatherCells(process, levels)
                       : mean * points_at(cell_depth) *
                             levels[cell_depth].within / 2);
  work = draws * (kWorkAnAttempt + kWorkAPoint * mean);
  // Only a Strauss form's coin can be flipped in the pool.
  for (depth = law_depth;
       depth > least_depth && law_depth - depth < kMostPoolLevels &&
       process.strauss_form() != nullptr;
       --depth) {
    const double energy =
        points_at(depth) * points_at(depth) * levels[depth - 1].energy_a_pair;
    if (points_at(depth) > kMostPoolHalf || energy > kMostPoolEnergy) break;
    draws *= 2 * std::exp(energy);
    work = (2 * work + kWorkAnAttempt) * std::exp(energy);
  }
}

double PlainLeaf::GatherCells(const PointProcess& process,
                              const std::vector<Level>& levels) {
  weights = CountWeights(mean, process.strauss_form()->core > 0
                                   ? 0
                                   : process.strauss_form()->factor);
  double total = 0;
  mean = 0;
  for (size_t count = 0; count < weights.size(); ++count) {
    total += weights[count];
    mean += weights[count] * static_cast<double>(count);
  }
  mean /= total;
  double conflicts = 0;
  for (auto outcomes = static_cast<double>(weights.size()); law_depth > 0;
       --law_depth, mean *= 2) {
    const double more =
        2 * conflicts + mean * mean * levels[law_depth - 1].across;
    outcomes *= outcomes;
    if (2 * mean > kMostCellsMean || more > kMostCellsConflicts ||
        outcomes > kMostOutcomes)
      break;
    conflicts = more;
  }
  return kShareThatRejects * conflicts;
}

Lattice LatticeFor(const PointProcess& process, const Level& last,
                   double top_weight, bool is_dense) {
  const Region& region = *process.region;
  const int dimensions = region.shape().dimensions;
  const double longest = last.sides[last.axis];
  const double steps_a_range = (is_dense ? kDenseStepsARange : kStepsARange) *
                               (process.strauss_form() != nullptr ? 1 : 2);
  const double step =
      std::max(process.reach() / steps_a_range, longest / (2 * steps_a_range));
  Steps steps = {1, 1, 1};
  for (int axis = 0; axis < dimensions; ++axis) {
    const int shown = std::ilogb(std::max(2 * last.sides[axis] / step, 1.0));
    steps[axis] <<= std::min(last.cuts[axis] + shown, kMostCuts);
  }
  const double spacing =
      SpacingOf(region.support(), dimensions, process.rate() * top_weight);
  return {process.region, steps, std::max(process.reach(), spacing)};
}

}  // namespace readonce::models
