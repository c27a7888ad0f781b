// One proposal of the cascade chain: a root at the scan, with the dependants
// that its erasure would take. It is drawn a point at a time, and given up as
// soon as every state would reject it. drawing-inl.h draws it, births-inl.h
// judges it by the needs, and other_factors-inl.h by all else.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_COMPOUND_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_COMPOUND_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/points/cascade/cascade_rule.h"
#include "daemon/models/points/cascade/support_graph.h"
#include "daemon/models/points/logic.h"

namespace readonce::models {

// A lane keeps one, so that its memory serves every proposal.
template <typename Form>
class Compound {
 public:
  // The references must outlive its use.
  void Attach(const CascadeRule& rule, SupportGraph<Form>& graph,
              entropy::BitStream& bits) {
    rule_ = &rule;
    graph_ = &graph;
    bits_ = &bits;
  }

  // Draws the rest of the compound, and adds it to the states that accept it.
  [[gnu::noinline, gnu::flatten]] void Propose(const CellPoint& root,
                                               CompoundLaw::Shape shape);
  // A fast path for a root with no dependant and no neighbour. It either does
  // just what Propose() would and returns true, or does nothing.
  bool ProposeIfAlone(const CellPoint& root, CompoundLaw::Shape shape);
  // Adds a point of the carried state alone, as a block begins.
  [[gnu::noinline]] void Load(const CellPoint& point,
                              std::span<const uint8_t> needs);

 private:
  // Tally::possible in a block's first sweep, when a state may have any number
  // of points that the bounds do not list.
  static constexpr int32_t kAnyCount = 1 << 29;

  // One member's neighbours, for one saturation.
  struct Tally {
    // Those in the graph, by layer. Each of the three includes `given`.
    int32_t sure;
    int32_t possible;
    int32_t in_state;
    int32_t given;
    // Other members that are erased no earlier than its parent.
    int32_t inner;
    int32_t need;  // Unused if it falls by this saturation: see Shape.
  };

  struct Member {
    CellPoint point;
    uint32_t parent;  // The root is its own.
    uint32_t term;    // The saturation that it falls by, or kRoot.
    // Its parent is its neighbour for this saturation, and for the later ones.
    uint32_t parent_term;
    int shell;
    CompoundLaw::Shape shape;
    uint32_t first_near;  // Its part of `near_`.
    uint32_t end_near;
    uint32_t id;  // In the graph, once it is born.
    std::array<Tally, Form::kMostTerms> tallies;
  };
  static constexpr uint32_t kRoot = ClusteredProcess::kMostNeeds;

  // A point of the graph that may be in range of a member. `first_term` is as
  // in an edge, or the number of saturations if it is a neighbour for none.
  struct Near {
    uint32_t id;
    uint32_t first_term;
  };
  // Two members that are neighbours.
  struct Mates {
    uint32_t earlier;
    uint32_t later;
    uint32_t first_term;
  };

  // These return false if every state rejects the compound.
  bool AddChild(uint32_t parent, uint32_t term);
  bool PlaceChild(uint32_t parent, Member& child);
  bool CountMates(uint32_t later);

  // Empties the compound, and returns its root.
  Member& Begin(const CellPoint& root);
  Member& NewMember();
  // Returns the child's shell, or -1 if the place is not one that it may have.
  [[gnu::noinline]] int ShellOf(uint32_t parent, LazyPoint& child,
                                uint32_t term, float squared, bool has_shell);
  void FindNeighbours(Member& member);
  uint32_t FirstTermOf(LazyPoint& a, LazyPoint& b, float squared) {
    uint32_t term = 0;
    while (term < terms() && squared >= rule_->discs[term].threshold.certain &&
           (squared >= rule_->discs[term].threshold.possible ||
            !rule_->SettleTie(a, b, term, *bits_)))
      ++term;
    return term;
  }

  // These return the layers in which the compound passes.
  Layers PassNeeds();
  [[gnu::noinline]] Layers PassOtherFactors();
  Layers PassPairsAndGiven();
  Layers PassTerms(uint32_t index);

  // Returns whether it excluded any, in which case the birth is not sure.
  bool ExcludeUnsureNeighbours();
  // Adds the members to the graph, in these layers.
  void Commit(Layers layers);

  uint32_t terms() const { return graph_->terms(); }
  // The saturation that a dependant falls by, as a constant where there is one.
  static uint32_t TermOf(const Member& dependant) {
    return Form::kMostTerms == 1 ? 0 : dependant.term;
  }
  std::span<Member> members() { return {members_.data(), size_}; }
  std::span<const Near> NearTo(const Member& member) const {
    return {near_.data() + member.first_near, near_.data() + member.end_near};
  }
  bool IsExcluded(const Near& near) const {
    return (*graph_)[near.id].excluded_by == number_;
  }

  const CascadeRule* rule_ = nullptr;
  SupportGraph<Form>* graph_ = nullptr;
  entropy::BitStream* bits_ = nullptr;
  uint64_t number_ = 0;  // It counts the proposals.
  uint32_t size_ = 0;
  std::vector<Member> members_;  // In the order of the cascade.
  std::vector<Near> near_;
  std::vector<Mates> mates_;

  // Scratch space for the other factors.
  Logic logic_;
  std::vector<NearPoint> neighbours_;
  std::vector<const GivenPoints::Point*> given_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_COMPOUND_H_
