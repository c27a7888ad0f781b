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
  if (range > 0 && size() > 1) FindPairs((range + doubt_) * (1 + 0x1p-30));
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

// The points are sorted into cells that are at least the range wide, and each
// is held against the earlier ones in its own cell and the adjoining ones.
void Pattern::FindPairs(double range) {
  const Region::Shape& shape = region_.shape();
  const Box& box = region_.support();
  const double most_cells = std::pow(2.0 * size(), 1.0 / shape.dimensions);
  std::array<int, 3> cells = {1, 1, 1};
  Place scale = {};
  for (int axis = 0; axis < shape.dimensions; ++axis) {
    cells[axis] =
        static_cast<int>(std::clamp(box.side(axis) / range, 1.0, most_cells));
    if (cells[axis] < 3) cells[axis] = 1;
    scale[axis] = cells[axis] / box.side(axis);
  }
  // Each cell has a list of its points, which ends at 0. A point stands in it
  // as its index plus 1.
  std::vector<uint32_t> last(size_t{1} * cells[0] * cells[1] * cells[2]);
  std::vector<uint32_t> before(size() + 1);
  for (uint32_t b = 0; b < size(); ++b) {
    const Place& at = points_[b].at;
    // On each axis: the shares of the cell's number for its own cell and those
    // beside it, and how many there are.
    std::array<std::array<size_t, 3>, 3> shares = {};
    std::array<int, 3> counts = {1, 1, 1};
    size_t stride = 1;
    for (int axis = 0; axis < shape.dimensions; stride *= cells[axis++]) {
      // A given point beyond the box counts as in the nearest cell.
      const int own = static_cast<int>(std::clamp(
          (at[axis] - box.low[axis]) * scale[axis], 0.0, cells[axis] - 1.0));
      shares[axis][0] = own * stride;
      if (cells[axis] == 1) continue;
      if (own > 0 || shape.periodic)
        shares[axis][counts[axis]++] =
            (own > 0 ? own - 1 : cells[axis] - 1) * stride;
      if (own + 1 < cells[axis] || shape.periodic)
        shares[axis][counts[axis]++] =
            (own + 1 < cells[axis] ? own + 1 : 0) * stride;
    }
    double tried = 0;
    for (int k = 0; k < counts[2]; ++k) {
      for (int j = 0; j < counts[1]; ++j) {
        for (int i = 0; i < counts[0]; ++i) {
          for (uint32_t a = last[shares[0][i] + shares[1][j] + shares[2][k]];
               a > 0; a = before[a], ++tried) {
            const double squared =
                SquaredLength(region_.Offset(points_[a - 1].at, at));
            if (squared < range * range)
              pairs_.push_back({a - 1, b, std::sqrt(squared)});
          }
        }
      }
    }
    bits_.Charge(8 * tried);
    before[b + 1] =
        std::exchange(last[shares[0][0] + shares[1][0] + shares[2][0]], b + 1);
  }
}

}  // namespace readonce::models
