#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_FORECAST_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_FORECAST_H_

#include "daemon/models/points/point_process.h"
#include "daemon/models/points/sweep/sweep_chain.h"

namespace readonce::models {

// What the sweep will cost, by a formula that is fitted to pilot runs.
struct SweepForecast {
  explicit SweepForecast(const PointProcess& process);

  double crowding;
  SweepChain::Memory memory;  // The cheaper kind.
  // For one sample of a long run. Infinite where the bounds are not expected to
  // meet.
  double work;
  double bits;
  double work_a_sweep;
  // Whether it is well beyond where they have ever met.
  bool hopeless;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_FORECAST_H_
