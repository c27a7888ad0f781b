// A point process in the form that the cascade chain takes: a Poisson process
// whose points must each have as many neighbours as they need, times other
// factors that are scaled so that one more point never raises them.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_CLUSTERED_PROCESS_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_CLUSTERED_PROCESS_H_

#include <cstdint>
#include <vector>

#include "daemon/models/points/point_process.h"
#include "daemon/models/points/saturation.h"

namespace readonce::models {

struct ClusteredProcess {
  // A point has a need for each saturation that attracts, up to this many.
  static constexpr size_t kMostNeeds = 8;

  explicit ClusteredProcess(const PointProcess& whole);

  // What a point with `count` neighbours multiplies the density by when it gets
  // `more`, under saturations[term].
  double Gain(size_t term, double count, double more) const;

  // Whether there is any factor but the needs, a type's and the region's
  // weight.
  bool HasOtherFactors() const {
    return rest.range() > 0 || rest.given != nullptr;
  }
  // Whether star_chain.h can sample it.
  bool HasStars() const {
    return saturations.size() == 1 && saturations[0].most() <= 1 &&
           !HasOtherFactors() && rest.region->shape().dimensions <= 2;
  }

  // The saturations that attract, from the least radius to the greatest.
  std::vector<Saturation> saturations;
  // The process without them.
  PointProcess rest;
  // A given point cannot be erased, so it has no need, and its own saturated
  // factor is one of the other factors. One more point multiplies the product
  // of those by at most this.
  double given_stability = 1;
  // The rate, over beta, of points with any needs where the weight is 1.
  double rate_per_beta = 1;
  // No point that is this far from a new one bears on it.
  double range = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_CLUSTERED_PROCESS_H_
