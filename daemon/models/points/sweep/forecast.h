// Forecasts what the sweep will cost, by a formula and without running it. The
// forecast helps to choose a method and the chain's Memory. No law depends on
// it.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_FORECAST_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_FORECAST_H_

#include "daemon/models/points/point_process.h"
#include "daemon/models/points/sweep/sweep_chain.h"

namespace readonce::models {

struct SweepForecast {
  explicit SweepForecast(const PointProcess& process);

  // See CrowdingOf().
  double crowding;
  SweepChain::Memory memory;  // The kind that should be cheaper.
  // These are the work and the random bits for one sample of a long run. They
  // are infinite where the bounds are not expected to meet.
  double work;
  double bits;
  double work_a_sweep;
  // This is true if the crowding is well beyond any at which the bounds have
  // been seen to meet.
  bool hopeless;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_FORECAST_H_
