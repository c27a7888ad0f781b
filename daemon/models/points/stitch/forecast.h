// Forecasts what stitching will cost, from the estimates that each Piece
// carries. So a hopeless window is known without being tried. No law depends on
// this.
#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_FORECAST_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_FORECAST_H_

#include <span>

#include "daemon/models/points/stitch/pieces.h"
#include "daemon/models/points/stitch/stitch.h"

namespace readonce::models {

struct StitchCost {
  double work = 0;
  double bits = 0;
};

// Returns the mean cost of one sample. With no `tallies` it is a formula. With
// a pilot's tallies, each depth's energies are scaled to match the acceptances
// that were seen, and a depth that the pilot did not reach takes the scale of
// the one below.
StitchCost ForecastStitching(const Pieces& pieces,
                             std::span<const Tally> tallies);

// Returns what the attempts in `tallies` have cost, at the pieces' estimated
// cost for one attempt. Comparing that with their measured cost shows the error
// of those estimates, apart from any error in the energies.
StitchCost CostOfAttempts(const Pieces& pieces, std::span<const Tally> tallies);

// Returns the work of a sample if every piece is accepted at its first attempt.
double LeastStitchingWork(const Pieces& pieces);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_FORECAST_H_
