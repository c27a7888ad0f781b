#include "daemon/models/points/stitch/leaf_law.h"

#include <algorithm>

#include "entropy/draws/extended.h"

namespace readonce::models {
namespace {

// An outcome with less than this share of the likeliest one's weight is left
// out. Even thousands of such are far below the 2^-63 that a Categorical
// resolves.
constexpr double kNegligibleWeight = 0x1p-80;
// A power of two, so that dividing by it rounds nothing.
constexpr double kHugeWeight = 0x1p900;

}  // namespace

// The weights rise to a peak and then fall ever faster, so the list can end at
// the first negligible one.
std::vector<double> CountWeights(double mean, double factor) {
  using entropy::Extended;
  std::vector<Extended> weights = {1};
  Extended highest = 1;
  for (Extended rate = mean;; rate *= factor) {
    const Extended next = weights.back() * rate / weights.size();
    if (next <= highest * kNegligibleWeight) break;
    weights.push_back(next);
    highest = std::max(highest, next);
    if (highest < kHugeWeight) continue;
    // A huge mean would overflow. The earliest weights are 0 by now.
    for (size_t count = weights.size(); count-- > 0 && weights[count] > 0;)
      weights[count] /= kHugeWeight;
    highest /= kHugeWeight;
  }
  std::vector<double> shares;
  shares.reserve(weights.size());
  for (const Extended& weight : weights)
    shares.push_back(static_cast<double>(weight / highest));
  return shares;
}

LeafLaw::LeafLaw(double mean) {
  const std::vector<double> weights = CountWeights(mean, 1);
  table_.emplace(weights);
  for (uint32_t count = 0; count < weights.size(); ++count)
    outcomes_.push_back({0, count});
  for (uint32_t point = 0; point < weights.size() + kPadding; ++point)
    AddPoint({}, point);
}

LeafLaw::LeafLaw(std::span<const double> weights,
                 std::span<const Coarse> cells) {
  std::vector<uint32_t> counts;
  std::vector<double> outcome_weights;
  Enumerate(weights, cells, counts, 1, outcome_weights);
  table_.emplace(outcome_weights);
  for (uint32_t point = 0; point < kPadding; ++point) AddPoint({}, 0);
}

void LeafLaw::Enumerate(std::span<const double> weights,
                        std::span<const Coarse> cells,
                        std::vector<uint32_t>& counts, double weight,
                        std::vector<double>& outcome_weights) {
  if (weight <= kNegligibleWeight) return;
  if (counts.size() < cells.size()) {
    for (uint32_t count = 0; count < weights.size(); ++count) {
      counts.push_back(count);
      Enumerate(weights, cells, counts, weight * weights[count],
                outcome_weights);
      counts.pop_back();
    }
    return;
  }
  Outcome outcome{static_cast<uint32_t>(rivals_.size()), 0};
  for (size_t cell = 0; cell < cells.size(); outcome.count += counts[cell++]) {
    for (uint32_t i = 0; i < counts[cell]; ++i)
      AddPoint(cells[cell], outcome.count);
  }
  outcomes_.push_back(outcome);
  outcome_weights.push_back(weight);
}

void LeafLaw::AddPoint(const Coarse& corner, uint32_t rivals) {
  for (int axis = 0; axis < 3; ++axis) corners_[axis].push_back(corner[axis]);
  rivals_.push_back(rivals);
}

}  // namespace readonce::models
