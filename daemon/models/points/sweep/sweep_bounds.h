// The sweep's bounds, and the scratch space of the lane that owns them.
//
// After a sweep every state is a subset of that sweep's proposals, so the
// bounds are a list of points with labels (see label.h). One bit of each label
// records the carried state. A run that has no state carries the empty one.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_BOUNDS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_BOUNDS_H_

#include <vector>

#include "daemon/models/points/logic.h"
#include "daemon/models/points/many_body_term.h"
#include "daemon/models/points/sweep/band_points.h"
#include "daemon/models/points/sweep/geometry.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

struct SweepBounds {
  // There is one entry for each of Proposals::occupied(). During a sweep, the
  // bands behind the scan hold new points, and the rest still hold old ones.
  std::vector<BandPoints> bands;
  Logic logic;
  // This is whether any point is unsure. If none is, the bounds have met.
  bool unsure = true;
  // These are flips of SweepRule::coin that were made ahead of need.
  entropy::CoinRun coins;
  std::vector<entropy::CoinRun>
      coins_by_mark;  // The same for SweepRule::by_mark.

  // The rest is scratch space. These are for the band that is being scanned.
  BandPoints proposals;
  std::vector<Surroundings> surroundings;
  // These are for the proposal that is before the Judge. It is present exactly
  // when all the labels in `needs` are true.
  std::vector<Candidate> candidates;
  std::vector<Label> needs;
  std::vector<NearPoint> neighbours;
  struct Factor {
    const Candidate* candidate;
    Interval factor;
  };
  std::vector<Factor> factors;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_BOUNDS_H_
