// The cascade chain, for point processes that cluster by Geyer's saturation.
//
// Each point carries a need, and must have at least that many neighbours. A
// scan erases every point that it reaches, and with it all that are then left
// short, in a cascade. On its way it proposes compounds: a root, with just the
// dependants that erasing the root would take. docs/exactness.md shows that
// this preserves the target, and docs/architecture.md how the files here fit
// together.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_CASCADE_CHAIN_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_CASCADE_CHAIN_H_

#include <array>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "daemon/models/points/cascade/compound.h"
#include "daemon/models/points/cascade/form.h"
#include "daemon/models/points/cascade/places.h"

namespace readonce::models {

// `Form` is one of those in form.h.
template <typename Form>
class CascadeChain {
 public:
  struct Point {
    LazyPoint lazy;
    std::array<uint8_t, Form::kMostTerms> needs;
  };
  struct State : std::vector<Point> {
    // The address of the Bounds that wrote it, and their `blocks` then. If both
    // still match, FirstStep() reuses their graph instead of building it anew.
    std::pair<const void*, uint64_t> origin = {};
  };

  struct Bounds {
    SupportGraph<Form> graph;
    bool is_one_state = false;
    uint64_t blocks = 0;  // How many have begun.
    // Scratch space.
    Compound<Form> compound;
    std::vector<Root> roots;
  };

  explicit CascadeChain(std::shared_ptr<const CascadeRule> rule)
      : rule_(std::move(rule)) {}

  static State ArbitraryState() { return {}; }
  // During a block the state is kept in the bounds, and EndBlock() copies it
  // out. If `state` is null, the bounds carry the empty state.
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void EndBlock(Bounds& bounds, State& state, entropy::BitStream& bits) const;
  static bool Coalesced(const Bounds& bounds) { return bounds.is_one_state; }
  using HasNoPhases = void;  // See GapWatch::Report().
  static ptrdiff_t Gap(const Bounds& bounds) {
    return bounds.graph.CountUnsure();
  }
  double StepWork() const;

  // As for the sweep, a sample's hidden bits are drawn for the output alone.
  const Lattice& lattice() const { return rule_->cells.lattice(); }
  bool is_marked() const { return rule_->process.rest.marks() > 1; }

 private:
  [[gnu::flatten]] void Scan(Bounds& bounds, entropy::BitStream& bits) const;

  std::shared_ptr<const CascadeRule> rule_;
};

extern template class CascadeChain<PlainForm>;
extern template class CascadeChain<GeneralForm>;

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_CASCADE_CHAIN_H_
