#include "daemon/models/graphs/direct_tree.h"

#include <vector>

namespace readonce::models {

DirectTree::DirectTree(const Graph& graph, bool directed,
                       std::optional<uint32_t> root, const FillPattern& pattern,
                       entropy::BitStream& bits)
    : pattern_(pattern),
      arcs_(graph, directed ? Adjacency::Direction::kForwards
                            : Adjacency::Direction::kBothWays),
      mesh_(pattern),
      root_(root) {
  if (!root) roots_.emplace(arcs_, mesh_, bits);
}

void DirectTree::Draw(std::span<int32_t> parents,
                      entropy::BitStream& bits) const {
  const uint32_t root = roots_ ? roots_->Draw(bits) : root_.value_or(0);
  parents[root] = -1;
  std::vector<std::span<const Adjacency::Arc>> open = ArcsByVertex(arcs_);
  StarMesh::Reduction reduction;
  std::vector<Wide> reaches_root;
  std::vector<Wide> weights;
  std::vector<entropy::Chance> cumulative;
  for (uint32_t vertex = 0; vertex < parents.size(); ++vertex) {
    if (vertex == root) continue;
    const std::span<const Adjacency::Arc> arcs = arcs_[vertex];
    size_t taken = 0;
    if (arcs.size() > 1) {
      open[vertex] = {};
      mesh_.Reduce(open, root, reduction, bits);
      mesh_.HitGoal(reduction, reaches_root);
      weights.clear();
      for (const Adjacency::Arc& arc : arcs)
        weights.push_back(Wide(arc.weight) *
                          reaches_root[pattern_.turn(arc.to)]);
      cumulative.resize(arcs.size() - 1);
      Wide::Share(weights, cumulative.data());
      taken = entropy::DrawIndexBefore(cumulative, bits);
    }
    open[vertex] = arcs.subspan(taken, 1);
    parents[vertex] = static_cast<int32_t>(arcs[taken].to);
  }
}

}  // namespace readonce::models
