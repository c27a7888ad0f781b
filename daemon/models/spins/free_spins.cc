#include "daemon/models/spins/free_spins.h"

#include <algorithm>
#include <cmath>

#include "daemon/models/elimination/careful_sum.h"

namespace readonce::models {

FreeSpins::FreeSpins(const Graph& graph, const IsingParameters& parameters) {
  const std::vector<double> scores = parameters.ScoresOrResponses();
  middle_ = (scores.front() + scores.back()) / 2;
  half_ = scores.back() - middle_;
  std::vector<int32_t>& clamped = responses_.clamped_;
  clamped.assign(graph.vertices, Responses::kFree);
  for (const auto& [node, response] : parameters.clamps)
    clamped[node] = response;
  const auto is_free = [&](uint32_t node) {
    return clamped[node] == Responses::kFree;
  };
  const std::vector<int32_t>& responses = responses_.responses_ =
      parameters.responses;
  const double beta = parameters.beta;
  law_.levels = static_cast<uint32_t>(responses.size());
  const auto score_held_at = [&](uint32_t node) {
    return scores[std::ranges::lower_bound(responses, clamped[node]) -
                  responses.begin()];
  };
  law_.bond = [scores](uint32_t a, uint32_t b) {
    return scores[a] * scores[b];
  };
  law_.strongest_bond =
      std::max(law_.bond(0, 0), law_.bond(law_.levels - 1, law_.levels - 1));

  std::vector<uint32_t> number(graph.vertices);
  std::vector<CarefulSum> pull(graph.vertices);
  for (uint32_t node = 0; node < graph.vertices; ++node) {
    if (is_free(node)) number[node] = law_.graph.vertices++;
    pull[node].Add(parameters.field);
    if (!parameters.thresholds.empty())
      pull[node].Add(parameters.thresholds[node]);
  }
  responses_.free_ = law_.graph.vertices;
  law_.graph.edges.reserve(graph.edges.size());
  law_.fields.reserve(size_t{law_.graph.vertices} * law_.levels);
  for (const auto& [u, v, weight] : graph.edges) {
    if (u == v) continue;
    // On a large graph, the look-ups below would each miss the cache.
    if (parameters.clamps.empty()) {
      law_.graph.edges.push_back({u, v, beta * weight});
      continue;
    }
    if (!is_free(v)) pull[u].Add(weight * score_held_at(v));
    if (!is_free(u)) pull[v].Add(weight * score_held_at(u));
    if (is_free(u) && is_free(v))
      law_.graph.edges.push_back({number[u], number[v], beta * weight});
  }
  const std::vector<double>& deltas = parameters.deltas;
  // The least square is taken off every level's, which does not change the law.
  double least_square = HUGE_VAL;
  for (const double score : scores)
    least_square = std::min(least_square, score * score);
  for (uint32_t node = 0; node < graph.vertices; ++node) {
    if (!is_free(node)) continue;
    const double delta =
        deltas.empty() ? 0 : deltas[deltas.size() > 1 ? node : 0];
    for (uint32_t level = 0; level < law_.levels; ++level) {
      const double score = scores[level];
      const double own =
          parameters.by_response.empty()
              ? 0
              : parameters.by_response[size_t{node} * law_.levels + level];
      law_.fields.push_back(beta * (own + score * pull[node].value() -
                                    delta * (score * score - least_square)));
    }
  }
}

// Centring the scores on 0 adds a multiple of each edge's weight to the fields
// at its ends. A large addition would cost them their last digits, so none may
// exceed kHarmless.
bool FreeSpins::HasPlainSpins() const {
  constexpr double kHarmless = 64;
  return law_.levels == 2 &&
         std::ranges::all_of(law_.graph.edges, [&](const Edge& edge) {
           return std::abs(edge.weight * half_ * middle_) <= kHarmless;
         });
}

Graph FreeSpins::TakeCouplings() && {
  Graph couplings = std::move(law_.graph);
  for (Edge& edge : couplings.edges) edge.weight *= half_ * half_;
  return couplings;
}

std::vector<double> FreeSpins::Fields() const {
  std::vector<double> fields(law_.graph.vertices);
  for (uint32_t spin = 0; spin < fields.size(); ++spin)
    fields[spin] = (law_.field(spin, 1) - law_.field(spin, 0)) / 2;
  if (middle_ == 0) return fields;
  for (const auto& [u, v, weight] : law_.graph.edges) {
    fields[u] += weight * half_ * middle_;
    fields[v] += weight * half_ * middle_;
  }
  return fields;
}

std::optional<SignedClusters> FreeSpins::AsClusters() && {
  if (!HasPlainSpins()) return std::nullopt;
  const std::vector<double> fields = Fields();
  return SignedClusters::Of(std::move(*this).TakeCouplings(), fields);
}

}  // namespace readonce::models
