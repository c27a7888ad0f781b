#include "daemon/models/graphs/spanning_tree.h"

#include <algorithm>
#include <utility>

namespace readonce::models {
namespace {

constexpr int32_t kRoot = -1;
// On a graph with fewer vertices than this, bits are drawn for only 2 steps at
// a time, and not 32.
constexpr size_t kSmallGraph = 1024;

// Joins each vertex to the tree by a walk. Only the last exit from each vertex
// is kept, which erases the loops. `walk(start)` sets the exits up to the tree
// or to a new root, and returns false to give up.
template <typename Walk>
bool GrowTree(std::span<int32_t> parents, std::vector<uint8_t>& in_tree,
              Walk walk) {
  for (uint32_t start = 0; start < parents.size(); ++start) {
    if (in_tree[start] != 0) continue;
    if (!walk(start)) return false;
    for (auto vertex = static_cast<int32_t>(start); in_tree[vertex] == 0;
         vertex = parents[vertex])
      in_tree[vertex] = 1;
  }
  return true;
}

std::vector<uint32_t> FourWays(const Adjacency& adjacency) {
  std::vector<uint32_t> ends;
  for (uint32_t vertex = 0; vertex < adjacency.vertices(); ++vertex) {
    const auto arcs = adjacency[vertex];
    if (arcs.size() > 4) return {};
    for (size_t way = 0; way < 4; ++way) {
      if (way < arcs.size() && arcs[way].weight != arcs[0].weight) return {};
      ends.push_back(way < arcs.size() ? arcs[way].to : vertex);
    }
  }
  // With many steps that go nowhere, the general walk is better.
  return adjacency.arcs().size() >= size_t{3} * adjacency.vertices()
             ? ends
             : std::vector<uint32_t>();
}

// The last vertex to go when the graph is peeled from its vertices of low
// degree: on a grid, the middle.
uint32_t Innermost(const Adjacency& adjacency) {
  size_t most = 0;
  for (uint32_t vertex = 0; vertex < adjacency.vertices(); ++vertex)
    most = std::max(most, adjacency[vertex].size());
  std::vector<uint32_t> order;
  std::vector<bool> seen(adjacency.vertices());
  for (uint32_t vertex = 0; vertex < adjacency.vertices(); ++vertex) {
    seen[vertex] = adjacency[vertex].size() < most;
    if (seen[vertex]) order.push_back(vertex);
  }
  for (size_t i = 0; i < order.size(); ++i) {
    for (const Adjacency::Arc& arc : adjacency[order[i]]) {
      if (!seen[arc.to]) order.push_back(arc.to);
      seen[arc.to] = true;
    }
  }
  return order.empty() ? 0 : order.back();
}

}  // namespace

LoopErasedTree::LoopErasedTree(const Graph& graph, bool directed,
                               std::optional<uint32_t> root)
    : walk_(Adjacency(graph, directed ? Adjacency::Direction::kForwards
                                      : Adjacency::Direction::kBothWays)),
      root_(root),
      seed_(root.value_or(0)) {
  if (directed) return;
  const Adjacency adjacency(graph);
  seed_ = Innermost(adjacency);
  four_ways_ = FourWays(adjacency);
}

void LoopErasedTree::Draw(std::span<int32_t> parents,
                          entropy::BitStream& bits) const {
  bits.Charge(50 + 5 * static_cast<double>(parents.size()));
  if (!root_) {
    double weight = 0;
    for (uint32_t vertex = 0; vertex < walk_.vertices(); ++vertex)
      weight = std::max(weight, walk_.total(vertex));
    while (!TryAnyRoot(weight, parents, bits)) weight /= 2;
    return;
  }
  std::vector<uint8_t> in_tree(parents.size());
  in_tree[seed_] = 1;
  parents[seed_] = kRoot;
  uint64_t ways = 0;  // Two bits for each of `ways_left` steps.
  int ways_left = 0;
  GrowTree(parents, in_tree, [&](uint32_t vertex) {
    while (four_ways_.empty() && in_tree[vertex] == 0) {
      bits.Charge(15);
      vertex = parents[vertex] = static_cast<int32_t>(walk_.Step(vertex, bits));
    }
    for (; in_tree[vertex] == 0; ways >>= 2, --ways_left) {
      if (ways_left == 0) [[unlikely]] {
        // Bits are drawn ahead, but few in a small graph, since those left over
        // are wasted.
        ways_left = parents.size() < kSmallGraph ? 2 : 32;
        ways = bits.Bits(2 * ways_left);
        bits.Charge(3 * ways_left);
      }
      vertex = parents[vertex] =
          static_cast<int32_t>(four_ways_[size_t{4} * vertex + (ways & 3)]);
    }
    return true;
  });
  // Turns the path from the root to the seed around.
  for (int32_t vertex = static_cast<int32_t>(*root_), child = kRoot;
       vertex != kRoot;) {
    child = std::exchange(vertex, std::exchange(parents[vertex], child));
  }
}

// Grows a forest in which each root has `root_weight`. Given that it has just
// one root, it is the tree that is wanted, whatever that weight.
bool LoopErasedTree::TryAnyRoot(double root_weight, std::span<int32_t> parents,
                                entropy::BitStream& bits) const {
  std::vector<uint8_t> in_tree(parents.size());
  int roots = 0;
  return GrowTree(parents, in_tree, [&](uint32_t vertex) {
    while (in_tree[vertex] == 0) {
      bits.Charge(40);
      const double total = walk_.total(vertex);
      if (total == 0 || entropy::LazyUniform(bits).Below(entropy::ChanceOf(
                            root_weight / (root_weight + total)))) {
        parents[vertex] = kRoot;
        in_tree[vertex] = 1;
        return ++roots == 1;
      }
      vertex = parents[vertex] = static_cast<int32_t>(walk_.Step(vertex, bits));
    }
    return true;
  });
}

FirstEntranceTree::FirstEntranceTree(const Graph& graph, bool directed,
                                     std::optional<uint32_t> root)
    : backwards_(Adjacency(graph, directed ? Adjacency::Direction::kBackwards
                                           : Adjacency::Direction::kBothWays)),
      root_(root) {}

void FirstEntranceTree::Draw(std::span<int32_t> parents,
                             entropy::BitStream& bits) const {
  constexpr int32_t kUntouched = -2;
  bits.Charge(50);
  std::fill(parents.begin(), parents.end(), kUntouched);
  auto vertex =
      static_cast<uint32_t>(root_ ? *root_ : bits.Uniform(parents.size()));
  parents[vertex] = kRoot;
  for (size_t left = parents.size() - 1; left > 0;) {
    bits.Charge(12);
    const uint32_t later = std::exchange(vertex, backwards_.Step(vertex, bits));
    if (parents[vertex] != kUntouched) continue;
    parents[vertex] = static_cast<int32_t>(later);
    --left;
  }
}

}  // namespace readonce::models
