#include "daemon/models/spins/free_spins.h"

#include <cmath>
#include <utility>

namespace readonce::models {

FreeSpins::FreeSpins(const Graph& graph, const IsingParameters& parameters)
    : responses_(parameters.responses), clamped_(graph.vertices) {
  const auto is_free = [&](uint32_t node) {
    return !parameters.clamps.contains(node);
  };
  const double beta = parameters.beta;
  // A response is middle + half * spin.
  const double middle = (responses_[0] + responses_[1]) / 2.0;
  const double half = responses_[1] - middle;
  std::vector<uint32_t> number(graph.vertices);
  for (uint32_t node = 0; node < graph.vertices; ++node) {
    if (!is_free(node)) {
      clamped_[node] = parameters.clamps.at(node);
      continue;
    }
    number[node] = couplings_.vertices++;
    nodes_.push_back(node);
    const double threshold =
        parameters.thresholds.empty() ? 0 : parameters.thresholds[node];
    fields_.push_back(beta * half * (parameters.field + threshold));
  }
  for (const auto& [u, v, weight] : graph.edges) {
    for (const auto& [own, other] : {std::pair(u, v), std::pair(v, u)}) {
      if (is_free(own)) {
        fields_[number[own]] +=
            beta * half * weight * (is_free(other) ? middle : clamped_[other]);
      }
    }
    if (is_free(u) && is_free(v)) {
      couplings_.edges.push_back(
          {number[u], number[v], beta * half * half * weight});
    }
  }
}

bool FreeSpins::IsFerromagnet() const {
  const auto has = [&](auto test) {
    return std::any_of(fields_.begin(), fields_.end(), test);
  };
  return !(has([](double field) { return field > 0; }) &&
           has([](double field) { return field < 0; })) &&
         std::all_of(couplings_.edges.begin(), couplings_.edges.end(),
                     [](const Edge& edge) { return edge.weight >= 0; });
}

FreeSpins::Bonds FreeSpins::AsBonds() const {
  Bonds bonds{couplings_};
  const uint32_t ghost = couplings_.vertices;
  for (uint32_t spin = 0; spin < fields_.size(); ++spin) {
    if (fields_[spin] == 0) continue;
    bonds.has_ghost = true;
    bonds.colour_0_is_up = fields_[spin] > 0;
    bonds.graph.edges.push_back({spin, ghost, std::abs(fields_[spin])});
  }
  if (bonds.has_ghost) ++bonds.graph.vertices;
  // J s s' is 2 J more when the spins agree than when they differ.
  for (Edge& edge : bonds.graph.edges) edge.weight *= 2;
  return bonds;
}

}  // namespace readonce::models
