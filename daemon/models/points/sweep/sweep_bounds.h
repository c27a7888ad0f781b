#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_BOUNDS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_BOUNDS_H_

#include <vector>

#include "daemon/models/points/logic.h"
#include "daemon/models/points/many_body_term.h"
#include "daemon/models/points/sweep/band_points.h"
#include "daemon/models/points/sweep/geometry.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

// After a sweep every state is a subset of that sweep's proposals, so the
// bounds are a list of labelled points. The carried state rides in the labels;
// if there is none, the empty state does.
struct SweepBounds {
  // By occupied band. While a sweep lasts, the earlier ones hold its new
  // points, and the others the old.
  std::vector<BandPoints> bands;
  Logic logic;
  bool unsure = true;
  entropy::CoinRun coins;

  // Scratch space.
  BandPoints proposals;
  std::vector<Surroundings> surroundings;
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
