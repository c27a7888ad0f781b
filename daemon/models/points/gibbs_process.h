#ifndef READONCE_DAEMON_MODELS_POINTS_GIBBS_PROCESS_H_
#define READONCE_DAEMON_MODELS_POINTS_GIBBS_PROCESS_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "daemon/models/points/interaction.h"
#include "daemon/models/regions/poisson_process.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Any interaction on any region, by the sweep chain with literal bounds that
// sweep.h describes. Strauss is the same chain, tuned for one penalty in a box.
class GibbsProcess {
 public:
  using State = std::vector<Site>;  // Sorted.
  // The carried state rides in the labels.
  struct Bounds {
    std::vector<Site> sites;
    std::vector<Label> labels;
    uint32_t variables = 0;
    bool unsure = true;

    // Scratch space.
    std::vector<Site> old_sites;
    std::vector<Label> old_labels;
    std::vector<Neighbour> neighbours;
  };

  GibbsProcess(std::shared_ptr<const Region> region, double beta,
               std::shared_ptr<const Interaction> interaction);

  static State ArbitraryState() { return {}; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* /*state*/, entropy::BitStream& bits) const {
    Scan(/*first=*/false, bounds, bits);
  }
  static void EndBlock(Bounds& bounds, State& state, entropy::BitStream& bits);
  static bool Coalesced(const Bounds& bounds) { return !bounds.unsure; }
  double StepWork() const { return proposals_.Work(); }

 private:
  void Scan(bool first, Bounds& bounds, entropy::BitStream& bits) const;

  std::shared_ptr<const Interaction> interaction_;
  PoissonProcess proposals_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_GIBBS_PROCESS_H_
