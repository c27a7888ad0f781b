// The Gaussian free field, sampled by coupling from the past. Its density is
// exp(-energy), where the energy is the sum over edges of weight (x - x')^2 /
// 2, and vertex 0 is held at 0. The graph is connected and no weight is
// negative.
#ifndef READONCE_DAEMON_MODELS_FIELDS_AUTONORMAL_H_
#define READONCE_DAEMON_MODELS_FIELDS_AUTONORMAL_H_

#include <cstdint>
#include <vector>

#include "daemon/models/distance.h"
#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// One step of an independence sampler brings every state into a box. Then the
// Gibbs sampler, with the layered multishift coupler, is monotone.
class Autonormal {
 public:
  using State = std::vector<double>;
  struct Bounds {
    State lower;
    State upper;
  };

  explicit Autonormal(const Graph& graph);

  State ArbitraryState() const { return State(adjacency_.vertices()); }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static bool Coalesced(const Bounds& bounds) {
    return bounds.lower == bounds.upper;
  }
  static double Gap(const Bounds& bounds) {
    return DistanceBetween(bounds.lower, bounds.upper);
  }
  double StepWork() const {
    return 130.0 * adjacency_.vertices() +
           3 * static_cast<double>(adjacency_.arcs().size());
  }

 private:
  // Returns -log(target density / proposal density), up to a constant. It is at
  // least half the state's energy.
  double Surprise(const State& state) const;

  Adjacency adjacency_;
  // A vertex's precision is the total weight of its edges.
  std::vector<double> precisions_;
  // The tree of the paths of least resistance from vertex 0, parents before
  // children. An edge's resistance is 1 / weight.
  std::vector<Edge> tree_;
  // The resistance of each vertex's path in that tree.
  std::vector<double> resistances_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_FIELDS_AUTONORMAL_H_
