#include "daemon/models/elimination/star_mesh.h"

#include <algorithm>
#include <utility>

namespace readonce::models {

StarMesh::StarMesh(const FillPattern& pattern)
    : pattern_(pattern), first_(1), first_earlier_(1) {
  for (uint32_t turn = 0; turn < pattern.size(); ++turn)
    first_.push_back(first_.back() + pattern.later(turn));
  later_.resize(first_.back());
  earlier_.reserve(first_.back());
  std::vector<uint32_t> marks(pattern.size());
  std::vector<uint32_t> filled(pattern.size());
  for (uint32_t turn = 0; turn < pattern.size(); ++turn) {
    pattern.ForEachEarlier(turn, marks, [&](uint32_t earlier) {
      later_[first_[earlier] + filled[earlier]] = turn;
      earlier_.push_back({earlier, filled[earlier]++});
    });
    std::sort(earlier_.begin() + static_cast<ptrdiff_t>(first_earlier_.back()),
              earlier_.end(), [](const Earlier& a, const Earlier& b) {
                return a.turn < b.turn;
              });
    first_earlier_.push_back(earlier_.size());
  }
}

void StarMesh::Reduce(std::span<const std::span<const Adjacency::Arc>> arcs,
                      std::optional<uint32_t> goal, Reduction& reduction,
                      entropy::BitStream& bits) const {
  auto& [to_later, from_later, rate, to_goal, to_sink, row] = reduction;
  for (auto* by_entry : {&to_later, &from_later})
    by_entry->resize(later_.size());
  for (auto* by_turn : {&rate, &to_goal, &to_sink, &row})
    by_turn->resize(pattern_.size());
  for (uint32_t turn = 0; turn < pattern_.size(); ++turn) {
    const uint32_t vertex = pattern_.vertex(turn);
    if (vertex != goal) {
      for (const Adjacency::Arc& arc : arcs[vertex])
        row[pattern_.turn(arc.to)] += Wide(arc.weight);
    }
    Wide goal_rate;
    Wide sink_rate;
    size_t work = 40;
    for (size_t i = first_earlier_[turn]; i < first_earlier_[turn + 1]; ++i) {
      const uint32_t earlier = earlier_[i].turn;
      const Wide into = from_later[first_[earlier] + earlier_[i].entry] =
          std::exchange(row[earlier], {});
      if (into.is_zero()) continue;
      goal_rate += into * to_goal[earlier];
      sink_rate += into * to_sink[earlier];
      for (size_t entry = first_[earlier]; entry < first_[earlier + 1]; ++entry)
        row[later_[entry]] += into * to_later[entry];
      work += 20 + 4 * (first_[earlier + 1] - first_[earlier]);
    }
    bits.Charge(static_cast<double>(work));
    row[turn] = {};  // A walk that returns here does not count as leaving.

    Wide total = sink_rate;
    for (size_t entry = first_[turn]; entry < first_[turn + 1]; ++entry)
      total += row[later_[entry]];
    rate[turn] = total;
    if (total.is_zero()) {
      total = sink_rate = Wide(1);
      goal_rate = Wide(vertex == goal ? 1 : 0);
    }
    to_goal[turn] = goal_rate / total;
    to_sink[turn] = sink_rate / total;
    for (size_t entry = first_[turn]; entry < first_[turn + 1]; ++entry)
      to_later[entry] = std::exchange(row[later_[entry]], {}) / total;
  }
}

// The one sink is the last turn of the closed class. Every other turn's outflow
// is its inflow from the later ones.
std::vector<Wide> StarMesh::Stationary(const Reduction& reduction) const {
  std::vector<Wide> weights(pattern_.size());
  for (uint32_t turn = pattern_.size(); turn-- > 0;) {
    Wide inflow;
    for (size_t entry = first_[turn]; entry < first_[turn + 1]; ++entry)
      inflow +=
          weights[pattern_.vertex(later_[entry])] * reduction.from_later[entry];
    weights[pattern_.vertex(turn)] = reduction.rate[turn].is_zero()
                                         ? Wide(1)
                                         : inflow / reduction.rate[turn];
  }
  return weights;
}

void StarMesh::HitGoal(const Reduction& reduction,
                       std::vector<Wide>& chances) const {
  chances = reduction.to_goal;
  for (uint32_t turn = pattern_.size(); turn-- > 0;) {
    for (size_t entry = first_[turn]; entry < first_[turn + 1]; ++entry)
      chances[turn] += reduction.to_later[entry] * chances[later_[entry]];
  }
}

std::vector<std::span<const Adjacency::Arc>> ArcsByVertex(
    const Adjacency& adjacency) {
  std::vector<std::span<const Adjacency::Arc>> arcs(adjacency.vertices());
  for (uint32_t vertex = 0; vertex < arcs.size(); ++vertex)
    arcs[vertex] = adjacency[vertex];
  return arcs;
}

}  // namespace readonce::models
