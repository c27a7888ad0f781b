#include "daemon/models/points/cell_grid.h"

#include <algorithm>
#include <cmath>

namespace readonce::models {
namespace {

// A coordinate then has at most 52 bits, and a double holds it exactly.
constexpr double kMaxCellsOnAxis = 1 << 20;
// Coarse units across the widest cell: squared distances fit in 31 bits.
constexpr double kCoarseUnits = 4 << kShownBits;
constexpr double kBeyondTouchingCells = 4 * kCoarseUnits;

}  // namespace

CellGrid::CellGrid(std::span<const double> sides, double origin, double range,
                   double intensity)
    : dimensions_(static_cast<int>(sides.size())),
      origin_(origin),
      range_squared_(range * range) {
  std::stable_sort(window_axis_.begin(), window_axis_.begin() + dimensions_,
                   [&](int a, int b) { return sides[a] > sides[b]; });

  // Aim at one proposal a cell. Where a side is too short for that, the cells
  // grow along the longer ones.
  double volume = intensity > 0 ? 1 / intensity : HUGE_VAL;
  double widest = 0;
  for (int axis = dimensions_ - 1; axis >= 0; --axis) {
    const double side = sides[window_axis_[axis]];
    const double wanted = std::max(range, std::pow(volume, 1.0 / (axis + 1)));
    const double most =
        axis == 0 ? side / std::max(wanted, widest * 0.5) : side / wanted;
    cells_[axis] = static_cast<uint32_t>(
        std::clamp(std::floor(most), 1.0, kMaxCellsOnAxis));
    const double width = side / cells_[axis];
    spacing_[axis] = std::ldexp(width, -32);
    widest = std::max(widest, width);
    volume /= width;
  }

  // On each axis a coarse difference is off by less than the hidden bits' span
  // plus one unit of rounding.
  const double unit = widest / kCoarseUnits;
  double error_squared = 0;
  for (int axis = 0; axis < dimensions_; ++axis) {
    coarse_scale_[axis] = std::ldexp(spacing_[axis], kHiddenBits) / unit;
    error_squared += std::pow(coarse_scale_[axis] + 1, 2);
  }
  const double error = std::sqrt(error_squared) + 0.01;
  const double reach = std::min(range / unit, kBeyondTouchingCells);
  surely_near_ =
      static_cast<int32_t>(std::pow(std::max(reach - error, 0.0), 2));
  surely_far_ = static_cast<int32_t>(std::pow(reach + error, 2)) + 1;
  coarse_range_ = static_cast<uint32_t>(reach + error) + 1;
}

bool CellGrid::Interact(const uint64_t* a, const uint64_t* b) const {
  std::array<double, kMaxDimensions> offset{};
  for (int axis = 0; axis < dimensions_; ++axis) {
    offset[window_axis_[axis]] =
        Position(axis, a[axis]) - Position(axis, b[axis]);
  }
  return offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2] <
         range_squared_;
}

}  // namespace readonce::models
