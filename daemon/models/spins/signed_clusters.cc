#include "daemon/models/spins/signed_clusters.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace readonce::models {
namespace {

bool IsNegative(const Edge& edge) { return edge.weight < 0; }

// Replaces the edges between each two vertices by one, with their total weight.
void MergeRepeats(std::vector<Edge>& edges) {
  const auto ends = [](const Edge& edge) {
    return std::pair(std::min(edge.from, edge.to),
                     std::max(edge.from, edge.to));
  };
  std::ranges::stable_sort(edges, {}, ends);
  size_t kept = 0;
  for (const Edge edge : edges) {
    if (kept > 0 && ends(edges[kept - 1]) == ends(edge)) {
      edges[kept - 1].weight += edge.weight;
    } else {
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
}

// Finds the spins to turn over so that no weight is negative. The last vertex
// is not turned.
std::optional<std::vector<uint8_t>> BalancingTurns(const Graph& graph) {
  if (std::ranges::none_of(graph.edges, IsNegative))
    return std::vector<uint8_t>(graph.vertices);
  constexpr uint8_t kUnseen = 2;
  const Adjacency adjacency(graph);
  std::vector<uint8_t> turned(graph.vertices, kUnseen);
  std::vector<uint32_t> stack;
  for (uint32_t start = graph.vertices; start-- > 0;) {
    if (turned[start] != kUnseen) continue;
    turned[start] = 0;
    for (stack = {start}; !stack.empty();) {
      const uint32_t vertex = stack.back();
      stack.pop_back();
      for (const Adjacency::Arc& arc : adjacency[vertex]) {
        const uint8_t wanted = turned[vertex] ^ (arc.weight < 0 ? 1 : 0);
        if (turned[arc.to] == kUnseen) stack.push_back(arc.to);
        if (std::exchange(turned[arc.to], wanted) == 1 - wanted)
          return std::nullopt;
      }
    }
  }
  return turned;
}

}  // namespace

std::optional<SignedClusters> SignedClusters::Of(
    Graph couplings, std::span<const double> fields) {
  SignedClusters result;
  result.spins_ = couplings.vertices;
  Graph& bonds = result.bonds_ = std::move(couplings);
  if (std::ranges::any_of(bonds.edges, IsNegative)) MergeRepeats(bonds.edges);
  for (uint32_t spin = 0; spin < fields.size(); ++spin) {
    if (fields[spin] == 0) continue;
    bonds.vertices = result.spins_ + 1;
    bonds.edges.push_back({spin, result.spins_, fields[spin]});
  }
  std::optional<std::vector<uint8_t>> turned = BalancingTurns(bonds);
  if (!turned) return std::nullopt;
  result.turned_ = *std::move(turned);
  // J s s' is 2 J more when the spins agree than when they differ.
  for (Edge& edge : bonds.edges) edge.weight = 2 * std::abs(edge.weight);
  return result;
}

RandomCluster SignedClusters::TakeChain(const std::optional<GridShape>& grid) {
  const Graph bonds = std::move(bonds_);
  return {bonds, 2, /*has_ghost=*/bonds.vertices > spins_, grid};
}

void SignedClusters::Colour(const RandomCluster& chain,
                            const RandomCluster::State& state,
                            std::span<int32_t> levels,
                            entropy::BitStream& bits) const {
  // The ghost's cluster gets colour 0, which is therefore up.
  const std::vector<uint32_t> colours = chain.Colour(state, 2, bits);
  for (uint32_t spin = 0; spin < spins_; ++spin)
    levels[spin] = colours[spin] == turned_[spin] ? 1 : 0;
}

}  // namespace readonce::models
