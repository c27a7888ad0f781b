#include "daemon/models/spins/ordered_spins.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "entropy/draws/by_weight.h"

namespace readonce::models {

OrderedSpins::OrderedSpins(SiteLaw law, std::vector<double> responses)
    : adjacency_(law.graph),
      law_(std::move(law)),
      responses_(std::move(responses)) {
  law_.graph = {};
}

void OrderedSpins::FirstStep(Bounds& bounds, State* state,
                             entropy::BitStream& bits) const {
  bounds.cells.assign(adjacency_.vertices(),
                      {0, static_cast<uint16_t>(law_.levels - 1), 0});
  for (size_t site = 0; state != nullptr && site < state->size(); ++site)
    bounds.cells[site].in_state = (*state)[site];
  bounds.weights.resize(law_.levels);
  Step(bounds, state, bits);
}

void OrderedSpins::Step(Bounds& bounds, State* /*state*/,
                        entropy::BitStream& bits) const {
  bounds.unsure = 0;
  for (uint32_t site = 0; site < adjacency_.vertices(); ++site) {
    double least = 0;
    double most = 0;
    double in_state = 0;
    for (const Adjacency::Arc& arc : adjacency_[site]) {
      const Bounds::Cell& other = bounds.cells[arc.to];
      const double low = arc.weight * responses_[other.lowest];
      const double high = arc.weight * responses_[other.highest];
      least += std::min(low, high);
      most += std::max(low, high);
      in_state += arc.weight * responses_[other.in_state];
    }
    entropy::LazyUniform uniform(bits);
    const auto level_at = [&](double pull) {
      return LevelAt(site, pull, uniform, bounds.weights);
    };
    Bounds::Cell& cell = bounds.cells[site];
    cell.in_state = cell.highest = cell.lowest = level_at(least);
    // Only rounding could put these out of order.
    if (most > least) cell.highest = std::max(level_at(most), cell.lowest);
    if (cell.highest == cell.lowest) continue;
    cell.in_state = std::clamp(level_at(in_state), cell.lowest, cell.highest);
    ++bounds.unsure;
  }
}

void OrderedSpins::EndBlock(Bounds& bounds, State& state,
                            entropy::BitStream& /*bits*/) {
  for (size_t site = 0; site < state.size(); ++site)
    state[site] = bounds.cells[site].in_state;
}

double OrderedSpins::StepWork() const {
  return 10 + (25 + 15.0 * law_.levels) * adjacency_.vertices() +
         3 * static_cast<double>(adjacency_.arcs().size());
}

uint16_t OrderedSpins::LevelAt(uint32_t site, double pull,
                               entropy::LazyUniform& uniform,
                               std::vector<double>& weights) const {
  for (uint32_t level = 0; level < law_.levels; ++level)
    weights[level] = law_.field(site, level) + pull * responses_[level];
  const double highest = *std::max_element(weights.begin(), weights.end());
  for (double& weight : weights) weight = std::exp(weight - highest);
  return static_cast<uint16_t>(entropy::IndexByWeight(weights, uniform));
}

}  // namespace readonce::models
