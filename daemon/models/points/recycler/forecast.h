// What the recycler is expected to cost, by a formula. No law depends on it.
#ifndef READONCE_DAEMON_MODELS_POINTS_RECYCLER_FORECAST_H_
#define READONCE_DAEMON_MODELS_POINTS_RECYCLER_FORECAST_H_

#include "daemon/models/points/point_process.h"

namespace readonce::models {

// Each conflict brings new points, which may bring more conflicts. Below a
// critical crowding (see conflict.h) that dies out, and the cost is linear in
// the window's area. Above it the cost is exponential.
struct RecyclerForecast {
  explicit RecyclerForecast(const PointProcess& process);

  // For one sample, in the budget's units.
  double work = 0;
  double bits = 0;
  double conflicts = 0;
  // The work if there were no conflict.
  double least_work = 0;
  // Whether even the densest place is well below the critical crowding.
  bool trusted = false;
  // Whether some place is above it.
  bool is_crowded_in_places = false;
  // Whether a typical place is above it, or some place far above, or
  // the window does not suit the cells.
  bool hopeless = false;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_RECYCLER_FORECAST_H_
