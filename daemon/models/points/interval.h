#ifndef READONCE_DAEMON_MODELS_POINTS_INTERVAL_H_
#define READONCE_DAEMON_MODELS_POINTS_INTERVAL_H_

namespace readonce::models {

// Bounds on a distance or a factor.
struct Interval {
  double least = 0;
  double most = 0;

  bool settled() const { return least == most; }
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_INTERVAL_H_
