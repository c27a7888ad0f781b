// Implements levels.h. The limits on sizes were set by hand: a better value is
// one that lowers ns, or the measured Bits, in the Stitch table of
// `tests/bench/run forecasts`. pieces.cc says how to read that table.
#include "daemon/models/points/stitch/levels.h"

#include <algorithm>
#include <cmath>

#include "daemon/models/points/count_weights.h"

namespace readonce::models {
namespace {

// A piece is a leaf once its mean numbers of proposals, and of conflicting
// pairs among them, are at most these. More of either wastes bits on rejected
// leaves, and less wastes time on seams.
constexpr double kLeafMean = 3.2;
constexpr double kLeafConflicts = 0.6;
// These are the same limits for one draw of several clique cells, and a limit
// on the outcomes in its table.
constexpr double kMostCellsMean = 4.5;
constexpr double kMostCellsConflicts = 0.9;
constexpr double kMostOutcomes = 3e4;
// The energy of a draw of clique cells is this share of its mean number of
// conflicts. Conflicts come in clusters, so they reject less often than
// independent ones would. The value was fitted by hand, and should make
// Attempts agree with Charged in the "hard" and "Strauss" rows of high
// crowding.
constexpr double kShareThatRejects = 0.85;
// A pool joins two halves only if each has at most this many points on average
// and their seam has at most this energy, and for at most this many levels.
constexpr double kMostPoolHalf = 3.5;
constexpr double kMostPoolEnergy = 1.5;
constexpr size_t kMostPoolLevels = 3;
// The lattice cuts the reach into at least this many steps, or a leaf's longest
// side into twice as many if that is coarser. Most points are thrown away, so
// coarse steps save bits, but they give more near ties: half as many steps save
// 3% of a sparse model's bits and cost 15% more time. Without Strauss form the
// number is doubled.
constexpr double kStepsARange = 48;
// A side is halved at most this often, since a Lattice has at most 2^30 steps.
constexpr uint32_t kMostCuts = 30;
// A piece counts as a clique only if its likeliest count is at most this, which
// keeps its table short.
constexpr double kMostCliqueCount = 256;

bool IsClique(const PointProcess& process, const Level& level,
              double top_weight) {
  const PairInteraction::StraussForm* const form = process.strauss_form();
  if (form == nullptr) return false;
  const Box& box = process.region->support();
  // The diameter includes room for the rounding of two points' places.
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
    level.axis = static_cast<int>(std::ranges::max_element(level.sides) -
                                  level.sides.begin());
    level.within = conflict.Within(level.sides);
    level.is_clique = IsClique(process, level, top_weight);
    Level half = level;
    half.sides[level.axis] /= 2;
    half.proposals /= 2;
    ++half.cuts[level.axis];
    level.across = conflict.Across(half.sides, level.axis);
    // A half is drawn with nothing beyond the seam, so its points gather along
    // that edge, the more so the deeper the half is. The factor on the mean
    // conflict therefore rises from 0.7 for a thin half to 1.15 for a deep one.
    // The curve was fitted by hand to sparse hard cores and dense Strauss
    // processes alike, and should make Formula agree with Attempts.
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
  // Join draws into larger leaves while that is cheap. It needs Strauss form,
  // since a pool can test a pair only by flipping the coin.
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
                   double top_weight) {
  const Region& region = *process.region;
  const int dimensions = region.shape().dimensions;
  const double longest = last.sides[last.axis];
  const double steps_a_range =
      kStepsARange * (process.strauss_form() != nullptr ? 1 : 2);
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
