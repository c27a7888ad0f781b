// The Ising model on any graph: spins s of -1 and 1 with weight exp(sum over
// edges of weight s s' + sum of field s), for weights of either sign. A state's
// bit is set if the spin is up.
#ifndef READONCE_DAEMON_MODELS_SPINS_NETWORK_ISING_H_
#define READONCE_DAEMON_MODELS_SPINS_NETWORK_ISING_H_

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "daemon/models/spins/sandwich.h"
#include "daemon/shapes/graph.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// This is the heat bath as a bounding chain. A spin is "sure" when its bounds
// agree, and becomes so if its uniform settles it whatever its unsure
// neighbours are. An update costs only the entropy of its outcome, so this is
// also the kernel for grids when bits are scarce.
class NetworkIsing : public SandwichModel<NetworkIsing> {
 public:
  NetworkIsing(const Graph& couplings, std::vector<double> fields)
      : adjacency_(couplings), fields_(std::move(fields)) {}

  size_t size() const { return fields_.size(); }

  void Step(Bounds& bounds, State* /*state*/, entropy::BitStream& bits) const {
    const uint8_t* const cells = bounds.cells.data();
    const std::span<const Adjacency::Arc> arcs = adjacency_.arcs();
    const size_t last_arc = arcs.size() - 1;
    for (uint32_t site = 0; site < size(); ++site) {
      // These tables are indexed by a Sandwich cell. They give the spin if it
      // is sure, 1 if it is unsure, and the state's spin if it is unsure.
      static constexpr double kSureSpin[] = {-1, 0, 0, 1, -1, 0, 0, 1};
      static constexpr double kUnsure[] = {0, 0, 1, 0, 0, 0, 1, 0};
      static constexpr double kUnsureStateSpin[] = {0, 0, -1, 0, 0, 0, 1, 0};
      double sure = fields_[site];
      double doubt = 0;
      double from_state = 0;
      for (size_t i = adjacency_.first(site); i < adjacency_.first(site + 1);
           ++i) {
        // In a large network, a neighbour's cell is far from the cache.
        constexpr size_t kAhead = 48;
        __builtin_prefetch(cells + arcs[std::min(i + kAhead, last_arc)].to);
        const Adjacency::Arc& arc = arcs[i];
        const uint8_t cell = cells[arc.to];
        sure += arc.weight * kSureSpin[cell];
        doubt += std::abs(arc.weight) * kUnsure[cell];
        from_state += arc.weight * kUnsureStateSpin[cell];
      }
      entropy::LazyUniform uniform(bits);
      const auto goes_up = [&](double field) {
        return uniform.Below(entropy::ChanceOfLogOdds(2 * field));
      };
      uint8_t cell = goes_up(sure - doubt) ? Sandwich::kAll : 0;
      if (doubt > 0 && cell == 0 && goes_up(sure + doubt)) {
        cell = Sandwich::kUpper |
               (goes_up(sure + from_state) ? Sandwich::kState : 0);
      }
      bounds.Set(site, cell);
    }
  }

  double StepWork() const {
    return static_cast<double>(10 + 35 * size() + 2 * adjacency_.arcs().size());
  }

 private:
  Adjacency adjacency_;
  std::vector<double> fields_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_NETWORK_ISING_H_
