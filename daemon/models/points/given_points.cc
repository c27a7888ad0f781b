#include "daemon/models/points/given_points.h"

#include <cmath>
#include <utility>

namespace readonce::models {

GivenPoints::GivenPoints(std::shared_ptr<const Region> region,
                         std::vector<Point> points)
    : region_(std::move(region)),
      points_(std::move(points)),
      bounds_(region_->shape().box) {
  const Region::Shape& shape = region_->shape();
  for (Point& point : points_) {
    for (int axis = 0; axis < shape.dimensions; ++axis) {
      double& at = point.at[axis];
      if (shape.periodic &&
          (at < shape.box.low[axis] || at > shape.box.high[axis])) {
        const double rest =
            std::fmod(at - shape.box.low[axis], shape.box.side(axis));
        at = rest + (rest < 0 ? shape.box.high : shape.box.low)[axis];
      }
      bounds_.low[axis] = std::min(bounds_.low[axis], at);
      bounds_.high[axis] = std::max(bounds_.high[axis], at);
    }
  }
  Arrange(points_, 0);
}

// It errs high by cutting the box round each one's disc into small boxes, and
// adding up all the discs that touch a box.
int GivenPoints::MostWithin(double radius) const {
  constexpr int kCuts = 6;
  // Where there are more points than this, cutting would take too long.
  constexpr int kMostCut = 200;
  const Region::Shape& shape = region_->shape();
  const double half = radius / kCuts;  // Half a small box's side.
  const double touch = radius + half * std::sqrt(shape.dimensions) * (1 + 1e-6);
  const Box& window = region_->support();
  // Offset() wraps only once, which may not do for a disc that goes right
  // round.
  for (int axis = 0; shape.periodic && axis < shape.dimensions; ++axis) {
    if (radius > shape.box.side(axis)) return static_cast<int>(points_.size());
  }
  int most = 0;
  std::vector<Place> near;
  for (const Point& point : points_) {
    near.clear();
    ForEachNear({point.at, point.at}, 2 * radius, [&](const Point& other) {
      near.push_back(region_->Offset(point.at, other.at));
    });
    if (std::ssize(near) > kMostCut)
      most = std::max(most, static_cast<int>(near.size()));
    if (most == std::ssize(points_)) break;
    for (int box = 0;
         std::ssize(near) > most && box < std::pow(kCuts, shape.dimensions);
         ++box) {
      Place from = {};
      bool inside = true;
      for (int axis = 0, rest = box; axis < shape.dimensions;
           ++axis, rest /= kCuts) {
        from[axis] = half * (2 * (rest % kCuts) + 1) - radius;
        inside &= shape.periodic ||
                  (point.at[axis] + from[axis] + 2 * half >= window.low[axis] &&
                   point.at[axis] + from[axis] - 2 * half <= window.high[axis]);
      }
      if (!inside) continue;
      most = std::max<int>(
          most, std::ranges::count_if(near, [&](const Place& other) {
            return SquaredLength(region_->Offset(from, other)) < touch * touch;
          }));
    }
  }
  return most;
}

void GivenPoints::Arrange(std::span<Point> points, int axis) const {
  if (points.size() < 2) return;
  // A stable sort, unlike a selection, leaves the same order with any library.
  std::stable_sort(
      points.begin(), points.end(),
      [&](const Point& a, const Point& b) { return a.at[axis] < b.at[axis]; });
  const int next = (axis + 1) % region_->shape().dimensions;
  Arrange(points.first(points.size() / 2), next);
  Arrange(points.subspan(points.size() / 2 + 1), next);
}

Box GivenPoints::Widened(const Box& box, double distance) const {
  const Box& window = region_->shape().box;
  Box wider = box;
  for (const int axis : {0, 1, 2}) {
    // The margin leaves room for rounding.
    const double margin =
        distance + 0x1p-47 * (distance + std::abs(window.low[axis]) +
                              std::abs(window.high[axis]));
    wider.low[axis] -= margin;
    wider.high[axis] += margin;
  }
  return wider;
}

bool GivenPoints::Meets(const Box& wanted, int axis, double low,
                        double high) const {
  const auto meets = [&](double shift) {
    return wanted.low[axis] <= high + shift && wanted.high[axis] >= low + shift;
  };
  const Region::Shape& shape = region_->shape();
  return meets(0) || (shape.periodic && (meets(shape.box.side(axis)) ||
                                         meets(-shape.box.side(axis))));
}

}  // namespace readonce::models
