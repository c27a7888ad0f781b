#include "daemon/models/elimination/fill_pattern.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

namespace readonce::models {

FillPattern::FillPattern(const Graph& graph)
    : adjacency_(graph),
      vertex_(graph.vertices),
      turn_(graph.vertices),
      parent_(graph.vertices),
      later_(graph.vertices) {
  const auto size = static_cast<int>(graph.vertices);
  std::vector<Eigen::Triplet<float>> entries;
  entries.reserve(graph.vertices + adjacency_.arcs().size() / 2);
  for (int vertex = 0; vertex < size; ++vertex) {
    entries.emplace_back(vertex, vertex, 1);
    for (const Adjacency::Arc& arc : adjacency_[vertex]) {
      if (static_cast<int>(arc.to) > vertex)
        entries.emplace_back(arc.to, vertex, 1);
    }
  }
  Eigen::SparseMatrix<float> lower(size, size);
  lower.setFromTriplets(entries.begin(), entries.end());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(lower.selfadjointView<Eigen::Lower>(), order);
  for (int turn = 0; turn < size; ++turn)
    turn_[vertex_[turn] = order.indices()[turn]] = turn;
}

std::optional<FillPattern> FillPattern::Find(const Graph& graph,
                                             double most_entries,
                                             entropy::BitStream& bits) {
  bits.Charge(
      LeastWork(graph.vertices, static_cast<double>(graph.edges.size())));
  FillPattern pattern(graph);
  std::vector<uint32_t> marks(graph.vertices);
  for (uint32_t turn = 0; turn < graph.vertices; ++turn) {
    const double before = pattern.ForeseenWork();
    pattern.ForEachEarlier(turn, marks, [&](uint32_t earlier) {
      if (pattern.later_[earlier] == 0) pattern.parent_[earlier] = turn;
      pattern.products_ += 2.0 * pattern.later_[earlier]++ + 1;
      ++pattern.entries_;
    });
    bits.Charge(pattern.ForeseenWork() - before);
    if (pattern.entries_ > most_entries) return std::nullopt;
  }
  return pattern;
}

}  // namespace readonce::models
