// Samples spins that have any number of ordered levels, by coupling from the
// past. The law is a SiteLaw whose bond is the product of the two levels'
// numeric values (their responses), with weights of either sign.
#ifndef READONCE_DAEMON_MODELS_SPINS_ORDERED_SPINS_H_
#define READONCE_DAEMON_MODELS_SPINS_ORDERED_SPINS_H_

#include <cstdint>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// This is the heat bath as a bounding chain. A site's law rises with its
// "pull", the sum of its neighbours' weighted responses. So one uniform, at the
// least and the most that the pull can be, gives an interval that holds the
// site's new level in every state.
class OrderedSpins {
 public:
  using State = std::vector<uint16_t>;  // It holds each site's level.
  struct Bounds {
    struct Cell {
      uint16_t lowest;
      uint16_t highest;
      uint16_t in_state;
    };
    std::vector<Cell> cells;
    size_t unsure = 0;
    std::vector<double> weights;  // Scratch space.
  };

  // `responses` rise, and there is one for each level.
  OrderedSpins(SiteLaw law, std::vector<double> responses);

  State ArbitraryState() const { return State(adjacency_.vertices()); }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static void EndBlock(Bounds& bounds, State& state, entropy::BitStream& bits);
  static bool Coalesced(const Bounds& bounds) { return bounds.unsure == 0; }
  static size_t Gap(const Bounds& bounds) { return bounds.unsure; }
  double StepWork() const;

 private:
  uint16_t LevelAt(uint32_t site, double pull, entropy::LazyUniform& uniform,
                   std::vector<double>& weights) const;

  Adjacency adjacency_;
  SiteLaw law_;  // Its graph is emptied, since `adjacency_` has the edges.
  std::vector<double> responses_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_ORDERED_SPINS_H_
