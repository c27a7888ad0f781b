// The sweep chain, a cftp::Model for any interaction on any region. Start
// reading the sweep here; docs/architecture.md has a picture and a map of its
// files.
//
// One step of the chain is a sweep. Its scan passes through the window in a
// fixed order, erasing each old point as it passes, and meets Poisson proposals
// on the way. A proposal is accepted with probability (conditional intensity) /
// rate, given the new points behind the scan and the old points ahead.
// docs/exactness.md shows that this preserves the target.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_CHAIN_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_CHAIN_H_

#include <memory>
#include <vector>

#include "daemon/models/points/point_process.h"
#include "daemon/models/points/sweep/sweep_bounds.h"
#include "daemon/models/points/sweep/sweep_rule.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class SweepChain {
 public:
  using State = std::vector<LazyPoint>;  // In the order of the scan.
  using Bounds = SweepBounds;

  // With kDefinitions the bounds remember what their variables stand for (see
  // logic.h). That costs time for each unsure proposal, but the bounds meet in
  // fewer sweeps and for denser models. SweepForecast chooses.
  enum class Memory { kLiterals, kDefinitions };

  SweepChain(const PointProcess& process, Memory memory);

  static State ArbitraryState() { return {}; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  // During a block the state is kept in the bounds' labels. This copies it out.
  static void EndBlock(Bounds& bounds, State& state, entropy::BitStream& bits);
  static bool Coalesced(const Bounds& bounds) { return !bounds.unsure; }
  using HasNoPhases = void;  // See GapWatch::Report().
  static ptrdiff_t Gap(Bounds& bounds);
  // This is infinite if the lattice cannot resolve the region (see
  // Proposals::mean()), and then the chain cannot run.
  double StepWork() const { return step_work_; }

  // The caller reveals a sample's hidden bits with this lattice. The block that
  // followed the sample may have revealed other values in its own copy. That
  // does no harm, since that block was coalescent: its result does not depend
  // on the state.
  const Lattice& lattice() const { return rule_->bands.lattice(); }
  bool is_marked() const { return rule_->process.marks() > 1; }

 private:
  // Puts the state's points into the bounds' bands, labelled as sure.
  void LayOut(const State& state, Bounds& bounds) const;

  std::shared_ptr<const SweepRule> rule_;
  // The bounds' Logic remembers about this many definitions.
  size_t definitions_;
  double step_work_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_CHAIN_H_
