// Samples an Ising model through the random-cluster model, by Edwards and
// Sokal's coupling. That needs a ferromagnet, but some spins may first be
// turned over, which changes the sign of their couplings and fields. So it
// takes any model with no frustration, such as an antiferromagnet on a
// bipartite graph.
#ifndef READONCE_DAEMON_MODELS_SPINS_SIGNED_CLUSTERS_H_
#define READONCE_DAEMON_MODELS_SPINS_SIGNED_CLUSTERS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/spins/random_cluster.h"
#include "daemon/shapes/graph.h"

namespace readonce::models {

class SignedClusters {
 public:
  // The law is exp(sum over edges of weight s s' + sum of field s). A field is
  // a coupling to one more spin, the ghost, which is always up. Returns nothing
  // if some cycle has an odd number of negative couplings, the ghost's
  // included.
  static std::optional<SignedClusters> Of(Graph couplings,
                                          std::span<const double> fields);

  // Returns the chain on the bonds. Call it only once. `grid` is the grid, if
  // any, that the couplings were made from.
  RandomCluster TakeChain(const std::optional<GridShape>& grid);
  // Sets each spin's level, 1 for up, from a sample of that chain.
  void Colour(const RandomCluster& chain, const RandomCluster::State& state,
              std::span<int32_t> levels, entropy::BitStream& bits) const;

 private:
  uint32_t spins_ = 0;
  Graph bonds_;
  std::vector<uint8_t> turned_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_SIGNED_CLUSTERS_H_
