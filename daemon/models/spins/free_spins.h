#ifndef READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_
#define READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "daemon/models/graphs/graph.h"

namespace readonce::models {

// exp(beta (sum over edges of weight s s' + sum of (field + threshold) s)),
// where each s is one of the responses.
struct IsingParameters {
  double beta = 1;
  double field = 0;
  std::vector<double> thresholds = {};  // By node, or empty.
  std::array<int32_t, 2> responses = {-1, 1};
  std::map<uint32_t, int32_t> clamps = {};
};

// The same law, for spins of -1 and 1 on the nodes that are free, with beta and
// the clamped neighbours folded into the couplings and the fields.
class FreeSpins {
 public:
  FreeSpins(const Graph& graph, const IsingParameters& parameters);

  const Graph& couplings() const { return couplings_; }
  const std::vector<double>& fields() const { return fields_; }

  // Whether no coupling is negative, and the fields have one sign.
  bool IsFerromagnet() const;

  // Edwards and Sokal's coupling of a ferromagnet to a random-cluster model. A
  // field is an edge to one more spin, the ghost, whose cluster gets colour 0.
  struct Bonds {
    Graph graph;
    bool has_ghost = false;
    bool colour_0_is_up = false;
  };
  Bonds AsBonds() const;

  // Every node's response, given is_up(number of a free spin).
  template <typename IsUp>
  void Respond(IsUp is_up, std::span<int32_t> by_node) const {
    std::copy(clamped_.begin(), clamped_.end(), by_node.begin());
    for (size_t i = 0; i < nodes_.size(); ++i)
      by_node[nodes_[i]] = responses_[is_up(i) ? 1 : 0];
  }
  size_t all_nodes() const { return clamped_.size(); }

 private:
  std::array<int32_t, 2> responses_;
  std::vector<int32_t> clamped_;  // By node; 0 if it is free.
  std::vector<uint32_t> nodes_;   // By free spin.
  Graph couplings_;
  std::vector<double> fields_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_
