// Draws the random spanning trees of spanning_tree.h by elimination, at a cost
// that does not depend on the weights.
#ifndef READONCE_DAEMON_MODELS_GRAPHS_DIRECT_TREE_H_
#define READONCE_DAEMON_MODELS_GRAPHS_DIRECT_TREE_H_

#include <cstdint>
#include <optional>
#include <span>

#include "daemon/models/elimination/star_mesh.h"
#include "daemon/models/graphs/stationary_law.h"

namespace readonce::models {

// One vertex after another chooses its parent. By Wilson's theorem, it chooses
// each neighbour in proportion to the edge's weight, times the probability that
// a walk from that neighbour reaches the root before it comes back. That walk
// follows the parents that are already chosen.
class DirectTree {
 public:
  // The first three arguments are as for LoopErasedTree. `pattern` must outlive
  // it. No bit is drawn from `bits`, but the work is charged to it.
  DirectTree(const Graph& graph, bool directed, std::optional<uint32_t> root,
             const FillPattern& pattern, entropy::BitStream& bits);

  static double WorkADraw(const FillPattern& pattern) {
    return pattern.size() * StarMesh::WorkOf(pattern);
  }

  // Sets every vertex's parent, -1 at the root.
  void Draw(std::span<int32_t> parents, entropy::BitStream& bits) const;

 private:
  const FillPattern& pattern_;
  const Adjacency arcs_;
  const StarMesh mesh_;
  const std::optional<uint32_t> root_;
  // The law of the root, if none is given. The total weight of the trees with a
  // given root is in proportion to the walk's stationary probability there.
  std::optional<StationaryLaw> roots_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_GRAPHS_DIRECT_TREE_H_
