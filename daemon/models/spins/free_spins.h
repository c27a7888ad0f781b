#ifndef READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_
#define READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "daemon/shapes/graph.h"

namespace readonce::models {

// exp(beta (sum over edges of weight s s' + sum of (field + threshold) s - sum
// of delta s^2)), where each s is one of the responses. A loop has no effect.
struct IsingParameters {
  double beta = 1;
  double field = 0;
  std::vector<double> thresholds = {};  // By node, or empty.
  std::vector<double> deltas = {};      // By node, or one for all, or empty.
  std::vector<int32_t> responses = {-1, 1};  // Rising.
  std::map<uint32_t, int32_t> clamps = {};
  // If not empty, s in the law is the score of its response. They rise too.
  std::vector<double> scores = {};

  std::vector<double> ScoresOrResponses() const {
    return scores.empty()
               ? std::vector<double>(responses.begin(), responses.end())
               : scores;
  }
};

// The same law on the nodes that are free, with beta and the clamped neighbours
// folded into the weights and the fields.
class FreeSpins {
 public:
  FreeSpins(const Graph& graph, const IsingParameters& parameters);

  // Its bond is the product of two responses' scores.
  const SiteLaw& law() const { return law_; }

  // Whether there are two responses, and the law can be put in spins of -1 and
  // 1 with no harm to its fields. The rest need that.
  bool HasPlainSpins() const;
  Graph Couplings() const;
  std::vector<double> Fields() const;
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

  // From the levels of the free spins to every node's response.
  class Responses {
   public:
    size_t all_nodes() const { return clamped_.size(); }
    // `by_node` starts with the levels, in the order of the free spins.
    void Fill(std::span<int32_t> by_node) const {
      for (size_t node = by_node.size(), spin = free_; node-- > 0;)
        by_node[node] = clamped_[node] == kFree ? responses_[by_node[--spin]]
                                                : clamped_[node];
    }

   private:
    friend class FreeSpins;
    static constexpr int32_t kFree = INT32_MIN;

    std::vector<int32_t> responses_;
    std::vector<int32_t> clamped_;  // By node.
    size_t free_ = 0;
  };
  const Responses& responses() const { return responses_; }

 private:
  SiteLaw law_;
  // With two, a score is middle + half * spin.
  double middle_ = 0;
  double half_ = 0;
  Responses responses_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_
