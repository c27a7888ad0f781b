#ifndef READONCE_DAEMON_MODELS_SPINS_POTTS_HEAT_BATH_H_
#define READONCE_DAEMON_MODELS_SPINS_POTTS_HEAT_BATH_H_

#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// A SiteLaw whose bond is 1 between equal colours and else 0, for weights of
// either sign.
//
// This is the heat bath, with Huber's bounds: a set of colours for each site.
// Colours are offered in proportion to the most weight that each can have, and
// a state accepts one with the share of that which it does have. The new set is
// what is offered until all states have accepted.
class PottsHeatBath {
 public:
  using State = std::vector<uint32_t>;
  struct Bounds {
    // By site: a mask of its colours, whether that has several, and the state's
    // colour.
    std::vector<uint64_t> masks;
    std::vector<uint8_t> is_unsure;
    State in_state;
    size_t unsure = 0;

    // Scratch space, by colour: the logarithm of its weight at least, at most
    // and in the state.
    std::vector<double> least;
    std::vector<double> most;
    std::vector<double> own;
    std::vector<double> weights;
  };

  explicit PottsHeatBath(SiteLaw law);

  // What a lane needs.
  static double BytesASite(uint32_t colours) { return 32 + colours / 4.0; }

  State ArbitraryState() const { return State(adjacency_.vertices()); }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static void EndBlock(Bounds& bounds, State& state,
                       entropy::BitStream& /*bits*/) {
    state = bounds.in_state;
  }
  static bool Coalesced(const Bounds& bounds) { return bounds.unsure == 0; }
  double StepWork() const;

 private:
  // Fills the scratch space. Returns how many colours, at most, are below their
  // most in any one state.
  uint32_t Weigh(uint32_t site, Bounds& bounds) const;
  void Update(uint32_t site, Bounds& bounds, entropy::BitStream& bits) const;
  std::span<uint64_t> MaskOf(uint32_t site, Bounds& bounds) const {
    return {&bounds.masks[size_t{site} * words_], words_};
  }

  Adjacency adjacency_;
  SiteLaw law_;     // Less its edges.
  uint32_t words_;  // Of a mask.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_POTTS_HEAT_BATH_H_
