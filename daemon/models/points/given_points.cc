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
