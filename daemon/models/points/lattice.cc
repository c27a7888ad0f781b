#include "daemon/models/points/lattice.h"

#include <cmath>
#include <utility>

namespace readonce::models {

Lattice::Lattice(std::shared_ptr<const Region> region, const Steps& steps,
                 double cell)
    : region_(std::move(region)),
      dimensions_(region_->shape().dimensions),
      box_(region_->support()),
      steps_(steps) {
  double farthest = 0;
  for (int axis = 0; axis < dimensions_; ++axis) {
    step_[axis] = box_.side(axis) / steps[axis];
    const double steps_a_cell = std::min(cell, box_.side(axis)) / step_[axis];
    hidden_bits_ = std::max<uint32_t>(
        hidden_bits_, 32 - std::ilogb(std::max(steps_a_cell, 1.0)));
    farthest = std::max(
        {farthest, std::abs(box_.low[axis]), std::abs(box_.high[axis])});
  }
  for (int axis = 0; axis < dimensions_; ++axis)
    spacing_[axis] = std::ldexp(step_[axis], -static_cast<int>(hidden_bits_));
  diagonal_ = std::sqrt(SquaredLength(step_));
  // This allows for a few roundings, on each of three axes, in each of two
  // places and in their offset.
  rounding_ = 0x1p-47 * farthest;
}

Box Lattice::BoxOf(const LazyPoint& point) const {
  return {PlaceOf(point.at, 0),
          PlaceOf(point.at, (uint64_t{1} << point.hidden) - 1)};
}

Box Lattice::BoxOf(const Steps& low, const Steps& high) const {
  return {BoxOf(PointIn(low)).low,
          BoxOf(PointIn({high[0] - 1, high[1] - 1, high[2] - 1})).high};
}

Interval Lattice::Distance(const LazyPoint& a, const LazyPoint& b) const {
  // A point lies within this many spacings of the middle of what it may be.
  const auto half = [](const LazyPoint& point) {
    return uint64_t{1} << point.hidden >> 1;
  };
  const double between = std::sqrt(SquaredLength(
      region_->Offset(PlaceOf(a.at, half(a)), PlaceOf(b.at, half(b)))));
  const double doubt =
      rounding_ + diagonal_ * static_cast<double>(half(a) + half(b)) /
                      static_cast<double>(uint64_t{1} << hidden_bits_);
  return {std::max(between - doubt, 0.0), between + doubt};
}

double SpacingOf(const Box& box, int dimensions, double rate) {
  Place sides = {box.side(0), box.side(1), box.side(2)};
  std::sort(sides.begin(), sides.end());
  double volume = rate > 0 ? 1 / rate : HUGE_VAL;
  double spacing = 0;
  for (int left = dimensions; left > 0; --left) {
    spacing = std::min(sides[3 - left], std::pow(volume, 1.0 / left));
    volume /= spacing;
  }
  return spacing;
}

}  // namespace readonce::models
