#include "daemon/models/orders/partial_order.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace readonce::models {
namespace {

// Returns the vertices that no cycle leads to, each after all that lead to it.
std::vector<uint32_t> TopologicalOrder(const Adjacency& later) {
  std::vector<uint32_t> waits(later.vertices());
  for (const Adjacency::Arc& arc : later.arcs()) ++waits[arc.to];
  std::vector<uint32_t> order;
  for (uint32_t vertex = 0; vertex < later.vertices(); ++vertex) {
    if (waits[vertex] == 0) order.push_back(vertex);
  }
  for (size_t next = 0; next < order.size(); ++next) {
    for (const Adjacency::Arc& arc : later[order[next]]) {
      if (--waits[arc.to] == 0) order.push_back(arc.to);
    }
  }
  return order;
}

}  // namespace

std::vector<uint32_t> FindCycle(const Graph& graph) {
  const std::vector<uint32_t> component = StrongComponents(graph);
  const Adjacency later(graph, Adjacency::Direction::kForwards);
  const auto on_cycle =
      std::ranges::find_if(graph.edges, [&](const Edge& edge) {
        return edge.from != edge.to && edge.weight != 0 &&
               component[edge.from] == component[edge.to];
      });
  if (on_cycle == graph.edges.end()) return {};
  // A search by breadth finds the shortest way back to the start.
  const uint32_t start = on_cycle->from;
  const uint32_t unseen = graph.vertices;
  std::vector<uint32_t> parent(graph.vertices, unseen);
  std::vector<uint32_t> queue = {start};
  for (size_t next = 0; parent[start] == unseen; ++next) {
    for (const Adjacency::Arc& arc : later[queue[next]]) {
      if (parent[arc.to] != unseen) continue;
      parent[arc.to] = queue[next];
      queue.push_back(arc.to);
    }
  }
  std::vector<uint32_t> cycle = {parent[start]};
  while (cycle.back() != start) cycle.push_back(parent[cycle.back()]);
  std::ranges::reverse(cycle);
  return cycle;
}

PartialOrder::PartialOrder(const Graph& graph) : graph_{graph.vertices, {}} {
  const Adjacency later(graph, Adjacency::Direction::kForwards);
  const std::vector<uint32_t> part_of =
      Clusters(Adjacency(graph), std::vector<uint8_t>(graph.edges.size(), 1));
  vertex_of_ = TopologicalOrder(later);
  std::ranges::stable_sort(vertex_of_, {},
                           [&](uint32_t vertex) { return part_of[vertex]; });
  std::vector<uint32_t> item_of(size());
  for (uint32_t item = 0; item < size(); ++item) {
    item_of[vertex_of_[item]] = item;
    ends_.resize(part_of[vertex_of_[item]] + 1);
    ends_.back() = item + 1;
  }
  std::vector<uint32_t> last_joined(size(), size());
  for (uint32_t item = 0; item < size(); ++item) {
    for (const Adjacency::Arc& arc : later[vertex_of_[item]]) {
      if (std::exchange(last_joined[arc.to], item) != item)
        graph_.edges.push_back({item, item_of[arc.to]});
    }
  }
}

// This shuffles the parts' numbers, each repeated as often as the part has
// items, and then puts each part's items in their place, in order.
void PartialOrder::Interleave(std::span<const uint32_t> items,
                              std::span<int32_t> vertices,
                              entropy::BitStream& bits) const {
  std::vector<uint32_t> next = {0};
  next.insert(next.end(), ends_.begin(), ends_.end());
  for (int32_t part = 0; part < std::ssize(ends_); ++part) {
    for (uint32_t place = next[part]; place < ends_[part]; ++place) {
      vertices[place] = part;
      if (part > 0)
        std::swap(vertices[place], vertices[bits.Uniform(place + 1)]);
    }
  }
  for (int32_t& vertex : vertices)
    vertex = static_cast<int32_t>(vertex_of_[items[next[vertex]++]]);
  bits.Charge(50 + 10.0 * size());
}

double PartialOrder::LogInterleavings() const {
  double sum = 0;
  uint32_t first = 0;
  for (const uint32_t end : ends_) {
    for (uint32_t place = first; first > 0 && place < end; ++place)
      sum += std::log((place + 1.0) / (place - first + 1));
    first = end;
  }
  return sum;
}

}  // namespace readonce::models
