// Whether two places are closer than a radius, in a box or round a torus.
#ifndef READONCE_DAEMON_MODELS_POINTS_CLOSENESS_H_
#define READONCE_DAEMON_MODELS_POINTS_CLOSENESS_H_

#include <algorithm>
#include <cmath>

#include "daemon/models/regions/region.h"

namespace readonce::models {

class Closeness {
 public:
  Closeness(double radius, const Region::Shape& shape) : radius_(radius) {
    for (int axis = 0; shape.periodic && axis < shape.dimensions; ++axis)
      period_[axis] = shape.box.side(axis);
  }

  double radius() const { return radius_; }

  bool operator()(const Place& a, const Place& b) const {
    Place gap{};
    for (const int axis : {0, 1, 2}) {
      const double direct = std::abs(a[axis] - b[axis]);
      gap[axis] = std::min(direct, period_[axis] - direct);
    }
    return SquaredLength(gap) < radius_ * radius_;
  }

 private:
  double radius_;
  Place period_ = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CLOSENESS_H_
