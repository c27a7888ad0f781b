// Rough figures for forecasts. No law depends on them.
#ifndef READONCE_DAEMON_MODELS_POINTS_CONFLICT_H_
#define READONCE_DAEMON_MODELS_POINTS_CONFLICT_H_

#include <algorithm>
#include <array>

#include "daemon/models/points/point_process.h"

namespace readonce::models {

// How often one point sways the verdict on another, on average over boxes.
class MeanConflict {
 public:
  explicit MeanConflict(const PointProcess& process);

  // For two points of one box that has these sides and lies in the region's.
  double Within(const Place& sides) const { return Mean(sides, -1); }
  // For a point of such a box, and one of the next along `axis`.
  double Across(const Place& sides, int axis) const {
    return Mean(sides, axis);
  }
  // At any one distance.
  double strongest() const {
    return *std::max_element(by_distance_.begin(), by_distance_.end());
  }

 private:
  double Mean(const Place& sides, int apart) const;

  const Region::Shape& shape_;
  double range_;
  std::array<double, 32> by_distance_{};
};

// The mean number of proposals that sway the verdict on a typical one. The
// sweep's cost depends on little else.
double CrowdingOf(const PointProcess& process);

// About how many of `proposals` remain in a sample, if each pair has this much
// conflict. It is the Poisson-saddlepoint approximation.
double Survivors(double proposals, double conflict);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CONFLICT_H_
