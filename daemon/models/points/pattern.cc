#include "daemon/models/points/pattern.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace readonce::models {

Pattern::Pattern(const Region& region, double range,
                 std::span<const Point> given, std::span<const Point> plain,
                 HiddenPattern* hidden, entropy::BitStream& bits)
    : region_(region),
      given_(static_cast<uint32_t>(given.size())),
      hidden_(hidden),
      bits_(bits) {
  points_.reserve(given.size() +
                  (hidden != nullptr ? hidden->points.size() : plain.size()));
  points_.insert(points_.end(), given.begin(), given.end());
  points_.insert(points_.end(), plain.begin(), plain.end());
  if (hidden != nullptr) {
    doubt_ = hidden->lattice->slack();
    for (const LazyPoint& point : hidden->points)
      points_.push_back({hidden->lattice->BoxOf(point).low, point.mark});
  }
  bits.Charge(30.0 * size());
  range_ = (range + doubt_) * (1 + 0x1p-30);
  if (range > 0 && size() > 1) SortIntoCells();
}

const Place& Pattern::PlaceOf(uint32_t i) {
  if (hidden_ != nullptr && i >= given_)
    points_[i].at =
        hidden_->lattice->Reveal(hidden_->points[i - given_], bits_);
  return points_[i].at;
}

Box Pattern::BoxOf(uint32_t i) const {
  return hidden_ != nullptr && i >= given_
             ? hidden_->lattice->BoxOf(hidden_->points[i - given_])
             : Box{points_[i].at, points_[i].at};
}

// A given point beyond the box counts as in the nearest cell.
int Pattern::CellAlong(int axis, const Place& at) const {
  return static_cast<int>(
      std::clamp((at[axis] - region_.support().low[axis]) * scale_[axis], 0.0,
                 cells_[axis] - 1.0));
}

void Pattern::SortIntoCells() {
  const int dimensions = region_.shape().dimensions;
  const double most_cells = std::pow(2.0 * size(), 1.0 / dimensions);
  for (int axis = 0; axis < dimensions; ++axis) {
    const double side = region_.support().side(axis);
    cells_[axis] = static_cast<int>(std::clamp(side / range_, 1.0, most_cells));
    if (cells_[axis] < 3) cells_[axis] = 1;
    scale_[axis] = cells_[axis] / side;
  }
  first_.assign(size_t{1} * cells_[0] * cells_[1] * cells_[2], size());
  next_.resize(size());
  for (uint32_t i = size(); i-- > 0;) {
    size_t cell = 0;
    for (int axis = dimensions; axis-- > 0;)
      cell = cell * cells_[axis] + CellAlong(axis, points_[i].at);
    next_[i] = std::exchange(first_[cell], i);
  }
}

// A point that has been revealed since it was sorted has moved only within its
// box, and the range allows for that.
void Pattern::ForEachNear(uint32_t b, uint32_t end, Visit visit) {
  if (first_.empty()) return;
  const Region::Shape& shape = region_.shape();
  const Place at = points_[b].at;
  // On each axis: the shares of the cell's number for its own cell and those
  // beside it, and how many there are.
  std::array<std::array<size_t, 3>, 3> shares = {};
  std::array<int, 3> counts = {1, 1, 1};
  size_t stride = 1;
  for (int axis = 0; axis < shape.dimensions; stride *= cells_[axis++]) {
    const int cells = cells_[axis];
    if (cells == 1) continue;
    const int own = CellAlong(axis, at);
    shares[axis][0] = own * stride;
    if (own > 0 || shape.periodic)
      shares[axis][counts[axis]++] = (own > 0 ? own - 1 : cells - 1) * stride;
    if (own + 1 < cells || shape.periodic)
      shares[axis][counts[axis]++] = (own + 1 < cells ? own + 1 : 0) * stride;
  }
  double tried = 0;
  for (int k = 0; k < counts[2]; ++k) {
    for (int j = 0; j < counts[1]; ++j) {
      for (int i = 0; i < counts[0]; ++i) {
        for (uint32_t a = first_[shares[0][i] + shares[1][j] + shares[2][k]];
             a < end; a = next_[a], ++tried) {
          const double squared =
              SquaredLength(region_.Offset(points_[a].at, at));
          if (squared < range_ * range_ && a != b)
            visit({a, b, std::sqrt(squared)});
        }
      }
    }
  }
  bits_.Charge(20 + 10 * tried);
}

}  // namespace readonce::models
