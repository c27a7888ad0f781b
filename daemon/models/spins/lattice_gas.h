// The hard-core lattice gas: a graph's independent sets, with weight
// fugacity^size. A site tries to fill with probability fugacity / (1 +
// fugacity), and does if no neighbour is full. That is anti-monotone, so each
// bound is updated from the opposite one.
#ifndef READONCE_DAEMON_MODELS_SPINS_LATTICE_GAS_H_
#define READONCE_DAEMON_MODELS_SPINS_LATTICE_GAS_H_

#include "daemon/models/spins/sandwich.h"
#include "daemon/shapes/graph.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class LatticeGas : public SandwichModel<LatticeGas> {
 public:
  LatticeGas(const Graph& graph, double fugacity)
      : adjacency_(graph),
        tries_(entropy::ChanceOf(fugacity / (1 + fugacity))) {}

  size_t size() const { return adjacency_.vertices(); }

  void Step(Bounds& bounds, State* /*state*/, entropy::BitStream& bits) const {
    for (uint32_t site = 0; site < size(); ++site) {
      uint8_t around = 0;
      for (const Adjacency::Arc& arc : adjacency_[site])
        around |= bounds.cells[arc.to];
      const int blocked = (around & Sandwich::kState) |
                          (around & Sandwich::kLower) << 1 |
                          (around & Sandwich::kUpper) >> 1;
      // A site that is blocked in every state needs no coin.
      const bool tries =
          blocked != Sandwich::kAll && entropy::LazyUniform(bits).Below(tries_);
      bounds.Set(site, tries ? Sandwich::kAll & ~blocked : 0);
    }
  }

  double StepWork() const {
    return static_cast<double>(10 + 10 * size() + adjacency_.arcs().size());
  }

 private:
  Adjacency adjacency_;
  entropy::Chance tries_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_LATTICE_GAS_H_
