// Solves for the stationary law of a random walk by elimination, and draws from
// it. The walk must have just one closed class.
#ifndef READONCE_DAEMON_MODELS_GRAPHS_STATIONARY_LAW_H_
#define READONCE_DAEMON_MODELS_GRAPHS_STATIONARY_LAW_H_

#include <cstdint>
#include <vector>

#include "daemon/models/elimination/star_mesh.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class StationaryLaw {
 public:
  // The weights of the arcs are their rates. No bit is drawn from `bits`, but
  // the work is charged to it.
  StationaryLaw(const Adjacency& arcs, const StarMesh& mesh,
                entropy::BitStream& bits)
      : cumulative_(arcs.vertices() - 1) {
    StarMesh::Reduction reduction;
    mesh.Reduce(ArcsByVertex(arcs), std::nullopt, reduction, bits);
    Wide::Share(mesh.Stationary(reduction), cumulative_.data());
  }

  uint32_t Draw(entropy::BitStream& bits) const {
    return static_cast<uint32_t>(entropy::DrawIndexBefore(cumulative_, bits));
  }

 private:
  std::vector<entropy::Chance> cumulative_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_GRAPHS_STATIONARY_LAW_H_
