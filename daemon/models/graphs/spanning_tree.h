// Random spanning trees, with probability in proportion to the product of their
// edges' weights. A directed edge leads from a vertex to its parent. Both
// methods compose their maps into the past, so they read each bit once without
// any blocks.
//
// Each Draw() sets every vertex's parent, -1 at the root.
#ifndef READONCE_DAEMON_MODELS_GRAPHS_SPANNING_TREE_H_
#define READONCE_DAEMON_MODELS_GRAPHS_SPANNING_TREE_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/graphs/random_walk.h"
#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Draws a tree by Wilson's loop-erased walks.
class LoopErasedTree {
 public:
  // Every vertex must be able to reach `root`. If none is given, the root is
  // random too, and some vertex must be reachable from all.
  LoopErasedTree(const Graph& graph, bool directed,
                 std::optional<uint32_t> root);

  void Draw(std::span<int32_t> parents, entropy::BitStream& bits) const;

 private:
  bool TryAnyRoot(double root_weight, std::span<int32_t> parents,
                  entropy::BitStream& bits) const;

  RandomWalk walk_;
  std::optional<uint32_t> root_;
  // The vertex from which the tree is grown. An undirected tree may be grown
  // from anywhere, and from the middle is quickest.
  uint32_t seed_ = 0;
  // This lists four neighbours for each vertex, padded with the vertex itself,
  // so that a step takes just two bits. It is empty unless the graph is
  // undirected, each vertex has at most four arcs, all of one weight, and
  // little padding is needed.
  std::vector<uint32_t> four_ways_;
};

// Draws a tree by Aldous and Broder's walk, run backwards in time: each
// vertex's parent is where that walk first came to it from.
class FirstEntranceTree {
 public:
  // The graph is connected, and if directed, Eulerian. Then every root has the
  // same total weight, so with none given it is uniform.
  FirstEntranceTree(const Graph& graph, bool directed,
                    std::optional<uint32_t> root);

  void Draw(std::span<int32_t> parents, entropy::BitStream& bits) const;

 private:
  RandomWalk backwards_;
  std::optional<uint32_t> root_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_GRAPHS_SPANNING_TREE_H_
