#ifndef READONCE_DAEMON_MODELS_GRAPHS_DIRECT_TREE_H_
#define READONCE_DAEMON_MODELS_GRAPHS_DIRECT_TREE_H_

#include <cstdint>
#include <optional>
#include <span>

#include "daemon/models/elimination/star_mesh.h"
#include "daemon/models/graphs/stationary_law.h"

namespace readonce::models {

// The trees of spanning_tree.h, at a cost that does not depend on the weights.
//
// One vertex after another takes its parent. By Wilson's theorem, it takes each
// in proportion to the edge's weight, times the chance that a walk from there
// reaches the root before it comes back. That walk follows the parents that are
// taken already.
class DirectTree {
 public:
  // As for LoopErasedTree. `pattern` must outlive it. `bits` gives no bit, but
  // is charged for the work.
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
  // The trees at a root weigh as much as the walk's stationary law has there.
  std::optional<StationaryLaw> roots_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_GRAPHS_DIRECT_TREE_H_
