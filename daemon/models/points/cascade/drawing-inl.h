// The part of compound.h that draws a compound, and finds its members'
// neighbours.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_DRAWING_INL_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_DRAWING_INL_H_

#include <algorithm>
#include <cmath>
#include <utility>

#include "daemon/models/points/cascade/compound.h"
#include "daemon/models/points/cascade/places.h"

namespace readonce::models {

// The work of drawing a member and finding its neighbours, and of each of
// those. With StepWork() they were fitted by hand, so that a unit is about a
// nanosecond in `tests/bench/run clusters`.
inline constexpr double kWorkAMember = 100;
inline constexpr double kWorkANeighbour = 20;

template <typename Form>
bool Compound<Form>::ProposeIfAlone(const CellPoint& root,
                                    CompoundLaw::Shape shape) {
  const bool is_alone = shape.children == 0 && terms() == 1 &&
                        !rule_->has_other_factors &&
                        !graph_->grid().AnyNear(root.steps);
  const int32_t need = shape.least;
  if (!is_alone || (need > 0 && !graph_->has_unknown_points())) return is_alone;
  auto& born = (*graph_)[graph_->Add(
      root, need == 0 ? kAllLayers : kPossibleLayer, /*due=*/false)];
  born.needs[0] = static_cast<uint8_t>(need);
  born.has_known_needs = true;
  born.slacks[0] = {-need, -need, Slacks::kUnknown, -need, -Slacks::kUnknown};
  return true;
}

template <typename Form>
void Compound<Form>::Propose(const CellPoint& root, CompoundLaw::Shape shape) {
  const CompoundLaw& law = rule_->law;
  Member& first = Begin(root);
  first.shape = shape;
  for (uint32_t term = 0; term < terms(); ++term) {
    first.tallies[term].inner = 0;
    first.tallies[term].need =
        term == 0 ? first.shape.least : law.DrawNeed(term, *bits_);
  }
  for (uint32_t i = 0; i < size_; ++i) {
    const uint32_t end = std::min(members_[i].term + 1, terms());
    for (uint32_t left = members_[i].shape.children; left > 0; --left) {
      if (!AddChild(i, terms() == 1 ? 0 : law.DrawTerm(0, end, *bits_))) return;
    }
    for (uint32_t left = end < terms() ? law.DrawLaterChildren(end - 1, *bits_)
                                       : 0;
         left > 0; --left) {
      if (!AddChild(i, law.DrawTerm(end, terms(), *bits_))) return;
    }
  }
  // The root's neighbours are wanted only now that no dependant has failed.
  FindNeighbours(members_[0]);
  Layers layers = PassNeeds();
  if (layers != 0 && rule_->has_other_factors) layers &= PassOtherFactors();
  if (layers != 0) Commit(layers);
}

template <typename Form>
void Compound<Form>::Load(const CellPoint& point,
                          std::span<const uint8_t> needs) {
  Member& member = Begin(point);
  for (uint32_t term = 0; term < terms(); ++term) {
    member.tallies[term].inner = 0;
    member.tallies[term].need = needs[term];
  }
  FindNeighbours(member);
  Commit(kInStateLayer);
}

template <typename Form>
auto Compound<Form>::Begin(const CellPoint& root) -> Member& {
  ++number_;
  size_ = 0;
  near_.clear();
  mates_.clear();
  Member& member = NewMember();
  member.point = root;
  member.parent = 0;
  member.term = kRoot;
  member.shell = 0;
  return member;
}

template <typename Form>
auto Compound<Form>::NewMember() -> Member& {
  if (size_ == members_.size()) [[unlikely]]
    members_.emplace_back();
  return members_[size_++];
}

template <typename Form>
bool Compound<Form>::AddChild(uint32_t parent, uint32_t term) {
  Member& child = NewMember();
  child.parent = parent;
  child.term = term;
  term = TermOf(child);
  if (!PlaceChild(parent, child) || !rule_->MarkAndThin(child.point, *bits_))
    return false;
  child.shape = rule_->law.DrawDependant(term, child.shell, *bits_);
  FindNeighbours(child);
  if (child.tallies[term].sure + 1 + child.shape.children > child.shape.most)
    return false;
  for (uint32_t other = 0; other < terms(); ++other) {
    child.tallies[other].inner = 0;
    child.tallies[other].need =
        other == term ? 0 : rule_->law.DrawNeed(other, *bits_);
  }
  return CountMates(size_ - 1);
}

template <typename Form>
bool Compound<Form>::PlaceChild(uint32_t parent, Member& child) {
  const bool has_shell =
      parent != 0 && rule_->law.IsFull(members_[parent].shape.children);
  const bool is_deep = has_shell || members_[parent].shell != 0;
  const float certain = rule_->discs[TermOf(child)].threshold.certain;
  return DrawChild<Form::kAxes>(
      *rule_, members_[parent].point.steps, TermOf(child), child.point, *bits_,
      [&](LazyPoint& lazy, float squared) {
        child.shell =
            is_deep || squared >= certain
                ? ShellOf(parent, lazy, child.term, squared, has_shell)
                : 0;
        return child.shell >= 0;
      });
}

template <typename Form>
int Compound<Form>::ShellOf(uint32_t parent, LazyPoint& child, uint32_t term,
                            float squared, bool has_shell) {
  constexpr int kShells = TreeWeights::kShells;
  Member& from = members_[parent];

  // From here on, lengths are in radii.
  const Lattice& lattice = rule_->cells.lattice();
  const double radius = rule_->process.saturations[term].radius();
  const auto shell_at = [](double length) {
    return static_cast<int>(std::max(length, 0.0) * length * kShells) + 1;
  };
  const Ruler& ruler = rule_->cells.ruler();
  const double coarse = std::sqrt(squared) * ruler.unit / radius;
  const double doubt = ruler.slack / radius + 0x1p-19;
  int shell = shell_at(coarse - doubt);
  if (from.shell != 0 || shell != shell_at(coarse + doubt)) {
    bits_->Charge(30);
    const Place at = lattice.Reveal(from.point.lazy, *bits_);
    lattice.Reveal(child, 0, *bits_);
    Place offset = lattice.Between(from.point.lazy, child);
    for (double& along : offset) along /= radius;
    shell = shell_at(std::sqrt(SquaredLength(offset)));
    if (from.shell != 0) {
      // What is within reach of both the parent and this place, which lies
      // beyond the grandparent at the edge of its shell, is within reach of the
      // grandparent.
      const Place back = lattice.region().Offset(
          at, lattice.Reveal(members_[from.parent].point.lazy, *bits_));
      const double scale =
          TreeWeights::EdgeOf(from.shell) / std::sqrt(SquaredLength(back));
      for (int axis = 0; axis < 3; ++axis) offset[axis] -= scale * back[axis];
      if (SquaredLength(offset) < 1) return -1;
    }
  }
  if (shell > kShells) return -1;
  if (!has_shell) return 0;
  return bits_->Bernoulli(rule_->law.weights().shell_share[shell]) ? shell : -1;
}

template <typename Form>
bool Compound<Form>::CountMates(uint32_t later) {
  Member& child = members_[later];
  bits_->Charge(5.0 * later);
  child.parent_term = static_cast<uint32_t>(terms());
  for (uint32_t i = 0; i < later; ++i) {
    Member& other = members_[i];
    const uint32_t first =
        FirstTermOf(child.point.lazy, other.point.lazy,
                    rule_->cells.Squared<Form::kAxes>(child.point.steps,
                                                      other.point.steps));
    if (first == terms()) continue;
    mates_.push_back({i, later, first});
    if (i == child.parent) child.parent_term = first;
    for (uint32_t term = first; term < terms(); ++term) {
      ++other.tallies[term].inner;
      child.tallies[term].inner += i >= child.parent ? 1 : 0;
    }
    if (i > 0 &&
        other.tallies[TermOf(other)].sure + other.tallies[TermOf(other)].inner >
            other.shape.most)
      return false;
  }
  // The child was drawn within the radius, but the rounded places that are
  // output have the last word.
  const Tally& own = child.tallies[TermOf(child)];
  return child.parent_term <= child.term &&
         own.sure + own.inner + child.shape.children <= child.shape.most;
}

template <typename Form>
void Compound<Form>::FindNeighbours(Member& member) {
  const Lattice& lattice = rule_->cells.lattice();
  member.first_near = static_cast<uint32_t>(near_.size());
  graph_->grid().ForEachNear(member.point.steps, [&](uint32_t id) {
    CellPoint& other = (*graph_)[id].place;
    near_.push_back({id, FirstTermOf(member.point.lazy, other.lazy,
                                     rule_->cells.Squared<Form::kAxes>(
                                         member.point.steps, other.steps))});
  });
  if (rule_->cells.is_narrow_torus()) [[unlikely]] {
    const auto begin = near_.begin() + member.first_near;
    std::ranges::sort(begin, near_.end(), {}, &Near::id);
    near_.erase(std::ranges::unique(begin, near_.end(), {}, &Near::id).begin(),
                near_.end());
  }
  member.end_near = static_cast<uint32_t>(near_.size());
  bits_->Charge(kWorkAMember +
                kWorkANeighbour * (member.end_near - member.first_near));

  const GivenPoints* const given = rule_->process.rest.given.get();
  for (uint32_t term = 0; term < terms(); ++term) {
    int32_t fixed = 0;
    if (given != nullptr) [[unlikely]] {
      // More than this many can make no difference to any need.
      const Saturation& saturation = rule_->process.saturations[term];
      bits_->Charge(100);
      fixed = given->CountWithin(lattice.Reveal(member.point.lazy, *bits_),
                                 saturation.radius(), saturation.most() + 1);
    }
    int32_t sure = fixed;
    int32_t possible = fixed;
    int32_t in_state = fixed;
    for (const Near& near : NearTo(member)) {
      const Layers layers =
          near.first_term <= term ? (*graph_)[near.id].layers : 0;
      sure += (layers & kSureLayer) != 0 ? 1 : 0;
      possible += (layers & kPossibleLayer) != 0 ? 1 : 0;
      in_state += (layers & kInStateLayer) != 0 ? 1 : 0;
    }
    Tally& tally = member.tallies[term];
    tally.sure = sure;
    tally.possible = graph_->has_unknown_points() ? kAnyCount : possible;
    tally.in_state = in_state;
    tally.given = fixed;
  }
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_DRAWING_INL_H_
