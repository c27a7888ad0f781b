// Lower and upper bounds on a distance or a factor that is not yet known
// exactly, because the points still have hidden bits (see lattice.h).
#ifndef READONCE_DAEMON_MODELS_POINTS_INTERVAL_H_
#define READONCE_DAEMON_MODELS_POINTS_INTERVAL_H_

namespace readonce::models {

struct Interval {
  double least = 0;
  double most = 0;

  bool settled() const { return least == most; }
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_INTERVAL_H_
