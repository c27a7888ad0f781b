// Samples the Potts model by coupling from the past. The law is a SiteLaw whose
// bond is 1 between equal colours and else 0, with weights of either sign.
#ifndef READONCE_DAEMON_MODELS_SPINS_SET_HEAT_BATH_H_
#define READONCE_DAEMON_MODELS_SPINS_SET_HEAT_BATH_H_

#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// This is the heat bath, with Huber's bounds: a set of colours for each site.
// Colours are offered in proportion to the greatest weight that each can have
// in any state. A state accepts an offer with probability (its own weight for
// that colour) / (that greatest weight). The new set holds the colours that are
// offered until all states have accepted.
class SetHeatBath {
 public:
  using State = std::vector<uint32_t>;
  struct Bounds {
    // For each site, these hold a mask of its possible colours, whether there
    // are several, and its colour in the state.
    std::vector<uint64_t> masks;
    std::vector<uint8_t> is_unsure;
    State in_state;
    size_t unsure = 0;

    // This scratch space holds each colour's log weight at one site: the least
    // and the most that it can be, and what it is in the state.
    std::vector<double> least;
    std::vector<double> most;
    std::vector<double> own;
    std::vector<double> weights;
  };

  explicit SetHeatBath(SiteLaw law);

  // The memory that one lane needs for each site.
  static double BytesASite(uint32_t colours) { return 32 + colours / 4.0; }

  State ArbitraryState() const { return State(adjacency_.vertices()); }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static void EndBlock(Bounds& bounds, State& state,
                       entropy::BitStream& /*bits*/) {
    state = bounds.in_state;
  }
  static bool Coalesced(const Bounds& bounds) { return bounds.unsure == 0; }
  static size_t Gap(const Bounds& bounds) { return bounds.unsure; }
  double StepWork() const;

 private:
  // Fills the scratch space. Returns a bound on how many colours can have less
  // than their greatest weight in any one state. Once more colours than that
  // have been offered, every state has accepted.
  uint32_t Weigh(uint32_t site, Bounds& bounds) const;
  void Update(uint32_t site, Bounds& bounds, entropy::BitStream& bits) const;
  std::span<uint64_t> MaskOf(uint32_t site, Bounds& bounds) const {
    return {&bounds.masks[size_t{site} * words_], words_};
  }

  Adjacency adjacency_;
  SiteLaw law_;     // Its graph is emptied, since `adjacency_` has the edges.
  uint32_t words_;  // One site's mask has this many words.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_SET_HEAT_BATH_H_
