// The part of compound.h that holds a compound against its members' needs, and
// adds it to the bounds and the state.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_BIRTHS_INL_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_BIRTHS_INL_H_

#include <algorithm>

#include "daemon/models/points/bounds_check.h"
#include "daemon/models/points/cascade/compound.h"

namespace readonce::models {

// A dependant that has all the neighbours it may have, among the sure points
// and its mates, is born only in states that lack its other neighbours. Those
// can then never support any member, nor be supported by one.
template <typename Form>
bool Compound<Form>::ExcludeUnsureNeighbours() {
  bool any = false;
  for (const Member& member : members().subspan(1)) {
    const Tally& own = member.tallies[TermOf(member)];
    if (own.sure + own.inner < member.shape.most || own.possible == own.sure)
      continue;
    for (const Near& near : NearTo(member)) {
      auto& point = (*graph_)[near.id];
      if (near.first_term > member.term || (point.layers & kSureLayer) != 0)
        continue;
      point.excluded_by = number_;
      any = true;
    }
  }
  if (!any || graph_->has_unknown_points()) return any;
  for (Member& member : members()) {
    for (const Near& near : NearTo(member)) {
      for (uint32_t term = near.first_term; term < terms(); ++term)
        member.tallies[term].possible -= IsExcluded(near) ? 1 : 0;
    }
  }
  return true;
}

template <typename Form>
Layers Compound<Form>::PassNeeds() {
  bool sure = size_ == 1 || !ExcludeUnsureNeighbours();
  bool possible = true;
  bool in_state = true;
  for (const Member& member : members()) {
    for (uint32_t term = 0; term < terms(); ++term) {
      const Tally& tally = member.tallies[term];
      // It must stand until its parent is erased. It then falls by its own
      // saturation, and by no earlier one.
      int32_t least = tally.need - tally.inner;
      int32_t most = 2 * kAnyCount;
      if (term == member.term) {
        least = member.shape.least - tally.inner;
        most = member.shape.most - tally.inner;
      } else if (member.term != kRoot && term < member.term &&
                 term >= member.parent_term) {
        ++least;
      }
      sure &= (tally.sure >= least) & (tally.possible <= most);
      possible &= (tally.possible >= least) & (tally.sure <= most);
      in_state &= (tally.in_state >= least) & (tally.in_state <= most);
    }
  }
  CheckStateIsInBounds(in_state ? possible : !sure);
  return (in_state ? kInStateLayer : 0) |
         (possible ? kPossibleLayer | kIntactLayer : 0) |
         (sure ? kSureLayer : 0);
}

template <typename Form>
void Compound<Form>::Commit(Layers layers) {
  constexpr int32_t kUnknown = Slacks::kUnknown;
  SupportGraph<Form>& graph = *graph_;
  const Cells& cells = rule_->cells;
  CellPoint& root = members_[0].point;
  const bool is_birth = (layers & kPossibleLayer) != 0;
  // The root's order within its step takes its hidden bits, which must be drawn
  // before the graph copies it.
  for (Member& member : members().subspan(1))
    cells.IsBefore(root, member.point, *bits_);
  for (Member& member : members()) {
    const bool is_root = member.term == kRoot;
    const bool due = !is_birth ||
                     cells.CellOf(member.point.key) != cells.CellOf(root.key) ||
                     (!is_root && cells.IsBefore(root, member.point, *bits_));
    member.id = graph.Add(member.point, layers, due);
    auto& born = graph[member.id];
    born.has_known_needs = true;
    for (uint32_t term = 0; term < terms(); ++term) {
      const Tally& tally = member.tallies[term];
      int32_t need = tally.need;
      int32_t least_need = need;
      int32_t most_need = need;
      if (term == member.term) {
        // This is out of range only if the state rejects the compound.
        need =
            std::min<int32_t>(tally.in_state + tally.inner, member.shape.most);
        least_need =
            std::max<int32_t>(tally.sure + tally.inner, member.shape.least);
        most_need =
            std::min<int32_t>(tally.possible + tally.inner, member.shape.most);
        born.has_known_needs = least_need == most_need;
      }
      // Without the mates that are erased before its parent, its slack is at
      // least 0, and exactly 0 for the saturation that it falls by.
      born.slacks[term] = {
          tally.given - need, tally.given - least_need,
          term == member.term ? -tally.inner : kUnknown,
          tally.given - most_need,
          graph.has_unknown_points() ? -kUnknown : -tally.inner};
      born.needs[term] = static_cast<uint8_t>(need);
    }
    for (const Near& near : NearTo(member)) {
      if (near.first_term < terms() && !IsExcluded(near))
        graph.Link(member.id, near.id, near.first_term);
    }
  }
  for (const Mates& mates : mates_)
    graph.LinkMates(members_[mates.later].id, members_[mates.earlier].id,
                    mates.first_term);
  // A member that leans on a point that is not intact is not intact itself.
  if (is_birth && (!near_.empty() || graph.has_unknown_points())) {
    for (const Member& member : members()) graph.EraseIfShort(member.id);
  }
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_BIRTHS_INL_H_
