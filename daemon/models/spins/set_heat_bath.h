// Samples the Potts model, or a factor graph, by coupling from the past. The
// law is a SiteLaw with any fields and tables. If it has edges, their bond must
// be 1 between equal levels and else 0.
#ifndef READONCE_DAEMON_MODELS_SPINS_SET_HEAT_BATH_H_
#define READONCE_DAEMON_MODELS_SPINS_SET_HEAT_BATH_H_

#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// This is the heat bath, with Huber's bounds: a set of levels for each site.
// Levels are offered in proportion to the greatest weight that each can have in
// any state. A state accepts an offer with probability (its own weight for that
// level) / (that greatest weight). The new set holds the levels that are
// offered until all states have accepted.
//
// With hard constraints the carried state may at first be one that is not
// allowed. It too stays within the sets, so it is forgotten like any other. A
// step throws NoAllowedState() if the sets show that no state is allowed.
class SetHeatBath {
 public:
  using State = std::vector<uint32_t>;
  struct Bounds {
    // For each site, these hold a mask of its possible levels, whether there
    // are several, and its level in the state.
    std::vector<uint64_t> masks;
    std::vector<uint8_t> is_unsure;
    State in_state;
    size_t unsure = 0;

    // This scratch space holds each level's log weight at one site: the least
    // and the most that it can be, and what it is in the state.
    std::vector<double> least;
    std::vector<double> most;
    std::vector<double> own;
    std::vector<double> weights;
    // This is for one table: the rows that the sets allow, and each level's
    // least and greatest entry in them.
    std::vector<size_t> rows;
    std::vector<double> low;
    std::vector<double> high;
  };

  explicit SetHeatBath(SiteLaw law);

  // The memory that one lane needs for each site.
  static double BytesASite(uint32_t levels) { return 32 + levels / 4.0; }

  State ArbitraryState() const { return State(adjacency_.vertices()); }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static void EndBlock(Bounds& bounds, State& state,
                       entropy::BitStream& /*bits*/) {
    state = bounds.in_state;
  }
  static bool Coalesced(const Bounds& bounds) { return bounds.unsure == 0; }
  static size_t Gap(const Bounds& bounds) { return bounds.unsure; }
  double StepWork() const { return step_work_; }

 private:
  // A table as one of its sites sees it. A "row" is its entries for that site's
  // levels, at one state of the others.
  struct View {
    uint32_t table;
    size_t stride;  // This is the distance between a row's entries.
  };

  // These add to the scratch space. They return a bound on how many levels can
  // have less than their greatest weight in any one state. Once more levels
  // than that have been offered, every state has accepted.
  uint32_t WeighEdges(uint32_t site, Bounds& bounds) const;
  uint32_t WeighTable(uint32_t site, View view, Bounds& bounds,
                      entropy::BitStream& bits) const;
  // Lists where the rows that the sets allow begin, and returns where the
  // state's does.
  size_t ListRows(uint32_t site, View view, Bounds& bounds) const;
  void Update(uint32_t site, Bounds& bounds, entropy::BitStream& bits) const;
  std::span<uint64_t> MaskOf(uint32_t site, Bounds& bounds) const {
    return {&bounds.masks[size_t{site} * words_], words_};
  }

  Adjacency adjacency_;
  // Its graph is emptied, since `adjacency_` has the edges, and its tables hold
  // logarithms.
  SiteLaw law_;
  uint32_t words_;  // One site's mask has this many words.
  std::vector<std::vector<View>> views_;  // By site, or empty with no tables.
  double step_work_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_SET_HEAT_BATH_H_
