// The autogamma model: a positive real x at each vertex, with density
// product(x^(shape - 1) exp(-rate x)) times exp(-sum over edges of weight x
// x'). Shapes and rates are positive, and no weight is negative.
#ifndef READONCE_DAEMON_MODELS_FIELDS_AUTOGAMMA_H_
#define READONCE_DAEMON_MODELS_FIELDS_AUTOGAMMA_H_

#include <cmath>
#include <utility>
#include <vector>

#include "daemon/models/distance.h"
#include "daemon/models/fields/couplers.h"
#include "daemon/shapes/graph.h"

namespace readonce::models {

// Given the others, each x is gamma with a rate that rises with its neighbours,
// so each bound is updated from the opposite one. The first sweep brings
// infinity down to a finite upper bound, as in Møller's sampler.
class Autogamma {
 public:
  using State = std::vector<double>;
  struct Bounds {
    State lower;
    State upper;
  };

  Autogamma(const Graph& graph, std::vector<double> shapes,
            std::vector<double> rates)
      : adjacency_(graph),
        shapes_(std::move(shapes)),
        rates_(std::move(rates)) {}

  State ArbitraryState() const { return State(shapes_.size()); }

  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    bounds.lower.assign(shapes_.size(), 0);
    bounds.upper.assign(shapes_.size(), HUGE_VAL);
    Step(bounds, state, bits);
  }

  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    for (uint32_t site = 0; site < shapes_.size(); ++site) {
      const MultiscaleCoupler coupler(shapes_[site], bits);
      const auto given = [&](const State& others) {
        double rate = rates_[site];
        for (const Adjacency::Arc& arc : adjacency_[site])
          rate += arc.weight * others[arc.to];
        return coupler(1 / rate);
      };
      bounds.lower[site] = given(bounds.upper);
      bounds.upper[site] = given(bounds.lower);
      if (state != nullptr) (*state)[site] = given(*state);
    }
  }

  static bool Coalesced(const Bounds& bounds) {
    return bounds.lower == bounds.upper;
  }
  static double Gap(const Bounds& bounds) {
    return DistanceBetween(bounds.lower, bounds.upper);
  }
  double StepWork() const {
    return static_cast<double>(400 * shapes_.size() +
                               3 * adjacency_.arcs().size());
  }

 private:
  Adjacency adjacency_;
  std::vector<double> shapes_;
  std::vector<double> rates_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_FIELDS_AUTOGAMMA_H_
