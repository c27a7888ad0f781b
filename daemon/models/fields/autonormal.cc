#include "daemon/models/fields/autonormal.h"

#include <cmath>
#include <queue>
#include <tuple>

#include "daemon/models/fields/couplers.h"

namespace readonce::models {

Autonormal::Autonormal(const Graph& graph)
    : adjacency_(graph),
      precisions_(graph.vertices),
      resistances_(graph.vertices, HUGE_VAL) {
  // Dijkstra's algorithm, on (minus the resistance, vertex, parent, weight).
  std::priority_queue<std::tuple<double, uint32_t, uint32_t, double>> frontier;
  frontier.emplace(0, 0, 0, 0);
  while (!frontier.empty()) {
    const auto [closeness, vertex, parent, weight] = frontier.top();
    frontier.pop();
    if (resistances_[vertex] != HUGE_VAL) continue;
    resistances_[vertex] = std::abs(closeness);
    if (vertex != 0) tree_.push_back({parent, vertex, weight});
    for (const Adjacency::Arc& arc : adjacency_[vertex]) {
      precisions_[vertex] += arc.weight;
      frontier.emplace(closeness - 1 / arc.weight, arc.to, vertex, arc.weight);
    }
  }
}

void Autonormal::FirstStep(Bounds& bounds, State* state,
                           entropy::BitStream& bits) const {
  // The proposal is the field on the tree alone, with its weights halved.
  State proposal(adjacency_.vertices());
  for (const auto& [parent, child, weight] : tree_) {
    proposal[child] =
        proposal[parent] + std::sqrt(2 / weight) * entropy::DrawNormal(bits);
  }
  const double surprise = Surprise(proposal);
  if (state != nullptr && bits.Bernoulli(std::exp(Surprise(*state) - surprise)))
    *state = proposal;

  // A state with more energy than twice that surprise was sure to accept. By
  // Cauchy and Schwarz, x^2 is at most twice the energy times the resistance.
  bounds.lower.clear();
  bounds.upper.clear();
  for (const double resistance : resistances_) {
    bounds.upper.push_back(
        1.000001 *
        std::sqrt(4 * surprise * resistance));  // Allows for rounding.
    bounds.lower.push_back(-bounds.upper.back());
  }
  Step(bounds, state, bits);
}

void Autonormal::Step(Bounds& bounds, State* state,
                      entropy::BitStream& bits) const {
  for (uint32_t site = 1; site < adjacency_.vertices(); ++site) {
    const MultishiftCoupler coupler(1 / std::sqrt(precisions_[site]), bits);
    for (State* field : {&bounds.lower, &bounds.upper, state}) {
      if (field == nullptr) continue;
      double sum = 0;
      for (const Adjacency::Arc& arc : adjacency_[site])
        sum += arc.weight * (*field)[arc.to];
      (*field)[site] = coupler(sum / precisions_[site]);
    }
  }
}

double Autonormal::Surprise(const State& state) const {
  const auto stretch = [&](uint32_t a, uint32_t b) {
    return (state[a] - state[b]) * (state[a] - state[b]);
  };
  double surprise = 0;
  // Each edge is met from both its ends.
  for (uint32_t vertex = 0; vertex < adjacency_.vertices(); ++vertex) {
    for (const Adjacency::Arc& arc : adjacency_[vertex])
      surprise += arc.weight * stretch(vertex, arc.to) / 4;
  }
  for (const auto& [parent, child, weight] : tree_)
    surprise -= weight * stretch(parent, child) / 4;
  return surprise;
}

}  // namespace readonce::models
