#ifndef READONCE_DAEMON_MODELS_POINTS_CELL_GRID_H_
#define READONCE_DAEMON_MODELS_POINTS_CELL_GRID_H_

#include <array>
#include <cstdint>
#include <span>

#include "entropy/bit_stream.h"

namespace readonce::models {

// A point's coordinate on one axis is an integer: its cell, then 32 bits within
// the cell. The first kShownBits of those are drawn with the point. The rest
// are independent of everything so far, so drawing them can wait until a near
// tie or the output needs them.
inline constexpr uint32_t kShownBits = 10;
inline constexpr uint32_t kHiddenBits = 32 - kShownBits;
// Set in the first coordinate while the point's low bits are not yet drawn.
inline constexpr uint64_t kHiddenFlag = uint64_t{1} << 63;

inline uint32_t CellOf(uint64_t coordinate) {
  return static_cast<uint32_t>((coordinate & ~kHiddenFlag) >> 32);
}

inline void Reveal(std::span<uint64_t> point, entropy::BitStream& bits) {
  if ((point[0] & kHiddenFlag) == 0) return;
  point[0] &= ~kHiddenFlag;
  for (uint64_t& coordinate : point) coordinate |= bits.Bits(kHiddenBits);
}

// A box cut into equal cells, each at least one interaction range wide unless
// it spans the box. The sweep takes the rows of cells in turn, and runs along
// axis 0 in each. Axes are numbered from the longest side to the shortest.
class CellGrid {
 public:
  static constexpr int kMaxDimensions = 3;

  // The box starts at `origin` on every axis. `intensity` only sizes the cells,
  // so that few are empty.
  CellGrid(std::span<const double> sides, double origin, double range,
           double intensity);

  int dimensions() const { return dimensions_; }
  // 1 on an axis beyond dimensions().
  uint32_t cells(int axis) const { return cells_[axis]; }
  uint32_t total_cells() const { return cells_[0] * cells_[1] * cells_[2]; }
  // Where `axis` stands among the sides that were given.
  int window_axis(int axis) const { return window_axis_[axis]; }

  // The coordinate as it is output.
  double Position(int axis, uint64_t coordinate) const {
    return origin_ + (static_cast<double>(coordinate) + 0.5) * spacing_[axis];
  }

  // Whether two revealed points, as they are output, are closer than the range.
  bool Interact(const uint64_t* a, const uint64_t* b) const;

  // The shown bits of a coordinate, in a unit of length common to all axes.
  // Strictly increasing in the shown bits on axis 0.
  uint32_t Coarse(int axis, uint64_t coordinate) const {
    const auto shown =
        static_cast<int64_t>((coordinate & ~kHiddenFlag) >> kHiddenBits);
    return static_cast<uint32_t>(
        static_cast<int64_t>(static_cast<double>(shown) * coarse_scale_[axis]));
  }
  // Whatever their hidden bits, points in touching cells interact if their
  // squared coarse distance is below surely_near(), and do not if it is at
  // least surely_far().
  int32_t surely_near() const { return surely_near_; }
  int32_t surely_far() const { return surely_far_; }
  // Nor do points that are farther apart than this on one axis.
  uint32_t coarse_range() const { return coarse_range_; }

 private:
  int dimensions_;
  double origin_;
  double range_squared_;
  std::array<int, kMaxDimensions> window_axis_{0, 1, 2};
  std::array<uint32_t, kMaxDimensions> cells_{1, 1, 1};
  std::array<double, kMaxDimensions> spacing_{};
  std::array<double, kMaxDimensions> coarse_scale_{};
  int32_t surely_near_ = 0;
  int32_t surely_far_ = 0;
  uint32_t coarse_range_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CELL_GRID_H_
