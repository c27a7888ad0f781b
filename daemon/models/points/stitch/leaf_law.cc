#include "daemon/models/points/stitch/leaf_law.h"

#include "daemon/models/points/count_weights.h"

namespace readonce::models {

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
