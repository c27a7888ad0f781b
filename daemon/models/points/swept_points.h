#ifndef READONCE_DAEMON_MODELS_POINTS_SWEPT_POINTS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEPT_POINTS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/cell_grid.h"
#include "daemon/models/points/literal.h"

namespace readonce::models {

// The points that one sweep did not reject, in the order of the scan, as a
// structure of arrays.
struct SweptPoints {
  // A vector load may start at any point, or just past the last.
  static constexpr uint32_t kPadding = 64;

  // Empties it, keeping its memory.
  void Reset(const CellGrid& grid);
  // Makes room for `points` in all.
  void Reserve(const CellGrid& grid, uint32_t points) {
    if (points + kPadding > labels.size()) [[unlikely]] {
      Grow(grid, points);
    }
  }
  // Replaces the points by revealed ones that are sure and in the state.
  void Assign(const CellGrid& grid, const std::vector<uint64_t>& points);

  uint32_t size = 0;
  std::vector<uint64_t> coordinates;  // Those of one point lie together.
  std::array<std::vector<uint32_t>, CellGrid::kMaxDimensions> coarse;
  std::vector<Label> labels;
  // By cell, and one more: how many points lie in earlier cells.
  std::vector<uint32_t> first;

 private:
  void Grow(const CellGrid& grid, uint32_t points);
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEPT_POINTS_H_
