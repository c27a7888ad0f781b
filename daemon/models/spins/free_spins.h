// The Ising model on a network as users state it, and its reduction to the
// nodes that are free, that is, not clamped. The samplers work on the reduced
// law.
#ifndef READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_
#define READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "daemon/models/spins/signed_clusters.h"
#include "daemon/shapes/graph.h"

namespace readonce::models {

// A state has weight exp(beta (sum over edges of weight s s' + sum of (field +
// threshold) s - sum of delta s^2)), where each node's s is one of the
// `responses`. With `by_response`, the node's entry for s stands in place of
// threshold s. A loop has no effect.
struct IsingParameters {
  double beta = 1;
  double field = 0;
  std::vector<double> thresholds = {};  // There is one for each node, or none.
  // There is one for each node, one for all, or none.
  std::vector<double> deltas = {};
  std::vector<int32_t> responses = {-1, 1};  // They must rise.
  // The nodes that are held fixed, each with its response.
  std::map<uint32_t, int32_t> clamps = {};
  // If these are given, one for each response, they stand for the responses as
  // s in the weight. They must rise too.
  std::vector<double> scores = {};
  // An ordinal network's thresholds, by node and then by response, or none.
  std::vector<double> by_response = {};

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

  // Whether there are two responses, and the law can be rewritten in spins of
  // -1 and 1 without its fields losing precision. TakeCouplings() and Fields()
  // require this.
  bool HasPlainSpins() const;
  // These give the edges' weights and the fields of that rewritten law.
  Graph TakeCouplings() &&;
  std::vector<double> Fields() const;
  // Returns nothing unless a change of signs makes the law a ferromagnet.
  std::optional<SignedClusters> AsClusters() &&;

  // Turns the free spins' levels, which index the responses, into every node's
  // response.
  class Responses {
   public:
    size_t all_nodes() const { return clamped_.size(); }
    // On entry `by_node` begins with the free spins' levels, in order. They are
    // replaced in place.
    void Fill(std::span<int32_t> by_node) const {
      for (size_t node = by_node.size(), spin = free_; node-- > 0;)
        by_node[node] = clamped_[node] == kFree ? responses_[by_node[--spin]]
                                                : clamped_[node];
    }

   private:
    friend class FreeSpins;
    static constexpr int32_t kFree = INT32_MIN;

    std::vector<int32_t> responses_;
    std::vector<int32_t> clamped_;  // Each node's fixed response, or kFree.
    size_t free_ = 0;
  };
  const Responses& responses() const { return responses_; }

 private:
  SiteLaw law_;
  // With two responses, a score is middle_ + half_ * spin, for a spin of -1 or
  // 1.
  double middle_ = 0;
  double half_ = 0;
  Responses responses_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_FREE_SPINS_H_
