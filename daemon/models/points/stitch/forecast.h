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

// Of one sample, on average. Where `tallies` say how the lower pieces fared,
// the upper ones are taken to fare likewise for their energy. With none it is a
// formula. Either way a hopeless window is known without being tried.
StitchCost ForecastStitching(const Pieces& pieces,
                             std::span<const Tally> tallies);

// What the same forecasts say that the attempts in `tallies` have cost.
StitchCost CostOfAttempts(const Pieces& pieces, std::span<const Tally> tallies);

// Of a sample for which nothing is rejected.
double LeastStitchingWork(const Pieces& pieces);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_FORECAST_H_
