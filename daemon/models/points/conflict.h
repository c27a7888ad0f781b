// Estimates of how strongly a process's points get in each other's way. They
// guide forecasts and the layout of stitching's pieces, and no law depends on
// them.
//
// The conflict of two points is the chance that one alone would reject the
// other: 1 - h(distance) for a pair interaction.
#ifndef READONCE_DAEMON_MODELS_POINTS_CONFLICT_H_
#define READONCE_DAEMON_MODELS_POINTS_CONFLICT_H_

#include <algorithm>
#include <array>

#include "daemon/models/points/point_process.h"

namespace readonce::models {

// Averages the conflict of two independent uniform points in boxes.
class MeanConflict {
 public:
  explicit MeanConflict(const PointProcess& process);

  // Both points are in one box, which has these sides and lies in the region's.
  double Within(const Place& sides) const { return Mean(sides, -1); }
  // One point is in such a box, and the other in the next box along `axis`.
  double Across(const Place& sides, int axis) const {
    return Mean(sides, axis);
  }
  // Returns the greatest conflict at any distance.
  double strongest() const { return *std::ranges::max_element(by_distance_); }

 private:
  // `apart` is the axis along which the two boxes adjoin, or -1 for one box.
  double Mean(const Place& sides, int apart) const;

  const Region::Shape& shape_;
  double range_;
  // This tabulates the conflict at equally spaced distances up to `range_`.
  std::array<double, 32> by_distance_{};
};

// Returns the crowding: the mean total conflict of one proposal with all the
// others of a sweep. In a large window it is the rate times the integral of 1 -
// h, which for Strauss in the plane is beta (1 - gamma) pi R^2. How soon the
// sweep's bounds meet depends on little else.
double CrowdingOf(const PointProcess& process);

// Estimates the points in a sample, given the mean number of Poisson proposals
// and the mean conflict of a pair. It is the Poisson-saddlepoint approximation.
double Survivors(double proposals, double conflict);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CONFLICT_H_
