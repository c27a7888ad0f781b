// The sweep chain, for any interaction on any region.
//
// The scan passes through the window in a fixed order, erasing each old point
// as it passes, and meets Poisson proposals on the way. A proposal is accepted
// with probability (conditional intensity) / rate, given the new points behind
// the scan and the old points ahead. docs/exactness.md shows that this
// preserves the target.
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

  // Whether the bounds remember what their variables stand for. That costs time
  // for each unsure proposal, and reaches denser models.
  enum class Memory { kLiterals, kDefinitions };

  SweepChain(const PointProcess& process, Memory memory);

  static State ArbitraryState() { return {}; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static void EndBlock(Bounds& bounds, State& state, entropy::BitStream& bits);
  static bool Coalesced(const Bounds& bounds) { return !bounds.unsure; }
  double StepWork() const { return step_work_; }

  // A sample's hidden bits are drawn for the output alone. Those that the next
  // block draws cannot matter to it, since that block is coalescent.
  const Lattice& lattice() const { return rule_->bands.lattice(); }
  bool is_marked() const { return rule_->process.marks() > 1; }

 private:
  void LayOut(const State& state, Bounds& bounds) const;

  std::shared_ptr<const SweepRule> rule_;
  size_t definitions_;
  double step_work_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_CHAIN_H_
