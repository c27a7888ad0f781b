// Kendall and Møller's birth-and-death chain for a pair interaction, in
// continuous time. Points die at rate 1 and are proposed at rate beta; a
// proposal is born with probability equal to the product of its neighbours'
// factors.
//
// The proposals, born or not, are the dominating process. So this is also the
// model for coupling into and from the past, with that as its reference chain.
#ifndef READONCE_DAEMON_MODELS_POINTS_BIRTHS_AND_DEATHS_H_
#define READONCE_DAEMON_MODELS_POINTS_BIRTHS_AND_DEATHS_H_

#include <memory>
#include <vector>

#include "daemon/models/points/pair_interaction.h"
#include "daemon/models/regions/poisson_process.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class BirthsAndDeaths {
 public:
  struct Point : Site {
    // Times count from the start of the current step. Lifetimes are memoryless,
    // so each may be drawn at birth.
    double birth = 0;
    double death = 0;
    // These say whether the point may be in some state, is in every state, and
    // is in the carried one. In Wilson's paper L is `lower`, and Delta is
    // `upper` less `lower`.
    bool upper = false;
    bool lower = false;
    bool in_state = false;
  };
  struct Path {
    std::vector<Point> points;  // The living, sorted.
    // Until this time, some states still have points at unknown places.
    double unknown_until = 0;
  };

  // A factor of 0 counts as `hard_factor`.
  BirthsAndDeaths(std::shared_ptr<const Region> region, double beta,
                  PairInteraction interaction, double hard_factor);

  void DrawReference(Path& path, entropy::BitStream& bits) const;
  static void BeginBlock(Path& path);
  // Advances the state and the bounds by one unit of time.
  void Advance(Path& path, entropy::BitStream& bits) const;
  static bool Coalesced(const Path& path);
  double StepWork() const { return 2 * proposals_.Work(); }

  static std::vector<Site> StateOf(const Path& path);
  const PoissonProcess& proposals() const { return proposals_; }
  double Factor(const Place& offset) const;

 private:
  PairInteraction interaction_;
  double hard_factor_;
  PoissonProcess proposals_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_BIRTHS_AND_DEATHS_H_
