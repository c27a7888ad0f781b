#include "daemon/shapes/graph.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace readonce {
namespace {

// A depth-first flood. `enter(arc)` marks the arc's end, or returns false.
template <typename Enter>
void Flood(const Adjacency& adjacency, uint32_t start,
           std::vector<uint32_t>& stack, Enter enter) {
  stack = {start};
  while (!stack.empty()) {
    const uint32_t vertex = stack.back();
    stack.pop_back();
    for (const Adjacency::Arc& arc : adjacency[vertex]) {
      if (enter(arc)) stack.push_back(arc.to);
    }
  }
}

}  // namespace

uint64_t GridShape::edges() const {
  const auto steps = [&](Axis axis) -> uint64_t {
    return side(axis) - (Wraps(axis) ? 0 : 1);
  };
  const uint64_t down = steps(kRows) * columns;
  return side(kLayers) * (rows * steps(kColumns) +
                          (lattice == kHoneycomb ? (down + 1) / 2 : down)) +
         steps(kLayers) * rows * columns +
         (lattice == kTriangular ? steps(kRows) * steps(kColumns) : 0);
}

bool GridShape::IsBipartite() const {
  return (lattice != kTriangular || rows == 1 || columns == 1) &&
         std::ranges::none_of(
             std::array{kColumns, kRows, kLayers},
             [&](Axis axis) { return Wraps(axis) && side(axis) % 2 == 1; });
}

Graph GridGraph(GridShape shape) {
  Graph graph{static_cast<uint32_t>(shape.sites()), {}};
  graph.edges.reserve(shape.edges());
  ForEachEdge(shape, [&](Edge edge) { graph.edges.push_back(edge); });
  return graph;
}

void ForEachEdge(GridShape shape, const std::function<void(Edge)>& visit) {
  const auto sites = static_cast<uint32_t>(shape.sites());
  const std::array strides = {1U, shape.columns, shape.columns * shape.rows};
  const auto next = [&](std::optional<uint32_t> site,
                        GridShape::Axis axis) -> std::optional<uint32_t> {
    if (!site) return site;
    const uint32_t along = *site / strides[axis] % shape.side(axis);
    if (along + 1 < shape.side(axis)) return *site + strides[axis];
    if (shape.Wraps(axis)) return *site - along * strides[axis];
    return std::nullopt;
  };
  for (uint32_t site = 0; site < sites; ++site) {
    const auto join = [&](std::optional<uint32_t> other) {
      if (other) visit({site, *other});
    };
    const std::optional<uint32_t> right = next(site, GridShape::kColumns);
    join(right);
    if (shape.lattice != GridShape::kHoneycomb ||
        (site / shape.columns + site % shape.columns) % 2 == 0)
      join(next(site, GridShape::kRows));
    if (shape.layers > 0) join(next(site, GridShape::kLayers));
    if (shape.lattice == GridShape::kTriangular)
      join(next(right, GridShape::kRows));
  }
}

Graph Scaled(Graph graph, double factor) {
  for (Edge& edge : graph.edges) {
    if (edge.weight > 0) edge.weight *= factor;
  }
  return graph;
}

double WeightRatio(const Graph& graph) {
  double least = HUGE_VAL;
  double most = 0;
  for (const Edge& edge : graph.edges) {
    if (edge.weight == 0 || edge.from == edge.to) continue;
    least = std::min(least, edge.weight);
    most = std::max(most, edge.weight);
  }
  return most / least;
}

Adjacency::Adjacency(const Graph& graph, Direction direction)
    : first_(size_t{graph.vertices} + 1) {
  const auto for_each_arc = [&](auto visit) {
    for (uint32_t i = 0; i < graph.edges.size(); ++i) {
      const auto [from, to, weight] = graph.edges[i];
      if (from == to || weight == 0) continue;
      if (direction != Direction::kBackwards) visit(from, Arc{to, i, weight});
      if (direction != Direction::kForwards) visit(to, Arc{from, i, weight});
    }
  };
  for_each_arc([&](uint32_t vertex, const Arc&) { ++first_[vertex + 1]; });
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  arcs_.resize(first_.back());
  std::vector<uint32_t> next = first_;
  for_each_arc(
      [&](uint32_t vertex, const Arc& arc) { arcs_[next[vertex]++] = arc; });
}

void Adjacency::MarkReachable(uint32_t start, std::vector<bool>& marked) const {
  std::vector<uint32_t> stack;
  marked[start] = true;
  Flood(*this, start, stack, [&](const Arc& arc) {
    if (marked[arc.to]) return false;
    marked[arc.to] = true;
    return true;
  });
}

std::optional<uint32_t> Adjacency::FindUnreachable(uint32_t start) const {
  std::vector<bool> marked(vertices());
  MarkReachable(start, marked);
  const auto missed = std::find(marked.begin(), marked.end(), false);
  if (missed == marked.end()) return std::nullopt;
  return missed - marked.begin();
}

uint32_t Adjacency::FindOrigin() const {
  std::vector<bool> marked(vertices());
  uint32_t origin = 0;
  for (uint32_t vertex = 0; vertex < vertices(); ++vertex) {
    if (!marked[vertex]) MarkReachable(origin = vertex, marked);
  }
  return origin;
}

std::vector<uint32_t> Clusters(const Adjacency& adjacency,
                               std::span<const uint8_t> open) {
  constexpr uint32_t kNone = ~uint32_t{0};
  std::vector<uint32_t> cluster_of(adjacency.vertices(), kNone);
  std::vector<uint32_t> stack;
  for (uint32_t start = 0, cluster = 0; start < cluster_of.size(); ++start) {
    if (cluster_of[start] != kNone) continue;
    cluster_of[start] = cluster;
    Flood(adjacency, start, stack, [&](const Adjacency::Arc& arc) {
      if (open[arc.edge] == 0 || cluster_of[arc.to] != kNone) return false;
      cluster_of[arc.to] = cluster;
      return true;
    });
    ++cluster;
  }
  return cluster_of;
}

// This is Kosaraju's method: flood backwards from the vertices in the reverse
// of the order in which a depth-first search finishes with them.
std::vector<uint32_t> StrongComponents(const Graph& graph) {
  const Adjacency forwards(graph, Adjacency::Direction::kForwards);
  std::vector<uint32_t> finished;
  std::vector<uint32_t> arcs_done(graph.vertices);
  std::vector<bool> is_seen(graph.vertices);
  std::vector<uint32_t> stack;
  for (uint32_t start = 0; start < graph.vertices; ++start) {
    if (!is_seen[start]) stack = {start};
    while (!stack.empty()) {
      const uint32_t vertex = stack.back();
      is_seen[vertex] = true;
      if (arcs_done[vertex] == forwards[vertex].size()) {
        finished.push_back(vertex);
        stack.pop_back();
      } else if (const uint32_t next = forwards[vertex][arcs_done[vertex]++].to;
                 !is_seen[next]) {
        stack.push_back(next);
      }
    }
  }
  const Adjacency backwards(graph, Adjacency::Direction::kBackwards);
  constexpr uint32_t kNone = ~uint32_t{0};
  std::vector<uint32_t> component(graph.vertices, kNone);
  for (auto start = finished.rbegin(); start != finished.rend(); ++start) {
    if (component[*start] != kNone) continue;
    component[*start] = *start;
    Flood(backwards, *start, stack, [&](const Adjacency::Arc& arc) {
      if (component[arc.to] != kNone) return false;
      component[arc.to] = *start;
      return true;
    });
  }
  return component;
}

}  // namespace readonce
