// Fixed points that a pattern interacts with, inside its window or outside it,
// kept in a k-d tree for finding those near a box.
#ifndef READONCE_DAEMON_MODELS_POINTS_GIVEN_POINTS_H_
#define READONCE_DAEMON_MODELS_POINTS_GIVEN_POINTS_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "daemon/models/regions/region.h"

namespace readonce::models {

class GivenPoints {
 public:
  struct Point {
    Place at = {};
    uint32_t mark = 0;
  };

  // On a torus, each point is wrapped into the box.
  GivenPoints(std::shared_ptr<const Region> region, std::vector<Point> points);

  std::span<const Point> all() const { return points_; }

  // Calls visit(point) for each that is within `distance` of `box` along every
  // axis, also around a torus, and perhaps for some that are barely farther.
  template <typename Visit>
  void ForEachNear(const Box& box, double distance, Visit visit) const {
    auto go_on = [&](const Point& point) {
      visit(point);
      return true;
    };
    Search(points_, 0, bounds_, Widened(box, distance), go_on);
  }
  bool AnyNear(const Box& box, double distance) const {
    auto stop = [](const Point&) { return false; };
    return !Search(points_, 0, bounds_, Widened(box, distance), stop);
  }
  // Counts those that are closer to `at` than `radius`. It may stop at
  // `enough`.
  int32_t CountWithin(const Place& at, double radius, double enough) const {
    int32_t count = 0;
    auto visit = [&](const Point& point) {
      count += SquaredLength(region_->Offset(at, point.at)) < radius * radius
                   ? 1
                   : 0;
      return count < enough;
    };
    Search(points_, 0, bounds_, Widened({at, at}, radius), visit);
    return count;
  }
  // Returns a bound on how many of them one place in the window can have closer
  // than `radius`.
  int MostWithin(double radius) const;

 private:
  // Orders `points` as a k-d tree: the median along `axis` goes in the middle,
  // and each side is arranged likewise along the next axis.
  void Arrange(std::span<Point> points, int axis) const;
  Box Widened(const Box& box, double distance) const;
  // Returns whether `wanted`, or a copy of it around a torus, meets the
  // interval from `low` to `high` on `axis`.
  bool Meets(const Box& wanted, int axis, double low, double high) const;

  // `cell` holds `points`. It stops, and returns false, as soon as `visit`
  // does.
  template <typename Visit>
  bool Search(std::span<const Point> points, int axis, const Box& cell,
              const Box& wanted, Visit& visit) const {
    if (points.empty()) return true;
    const int dimensions = region_->shape().dimensions;
    const Point& median = points[points.size() / 2];
    bool is_near = true;
    for (int other = 0; other < dimensions; ++other)
      is_near =
          is_near && Meets(wanted, other, median.at[other], median.at[other]);
    if (is_near && !visit(median)) return false;
    Box below = cell;
    Box above = cell;
    below.high[axis] = above.low[axis] = median.at[axis];
    const auto search = [&](std::span<const Point> side, const Box& box) {
      return !Meets(wanted, axis, box.low[axis], box.high[axis]) ||
             Search(side, (axis + 1) % dimensions, box, wanted, visit);
    };
    return search(points.first(points.size() / 2), below) &&
           search(points.subspan(points.size() / 2 + 1), above);
  }

  std::shared_ptr<const Region> region_;
  std::vector<Point> points_;
  Box bounds_;  // It holds the points and the window.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_GIVEN_POINTS_H_
