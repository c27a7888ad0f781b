#include "daemon/models/points/swept_points.h"

#include <algorithm>
#include <numeric>

namespace readonce::models {
namespace {

// Unlike resize() alone, never doubles the memory.
template <typename T>
void ResizeTightly(std::vector<T>& values, size_t size) {
  values.reserve(size);
  values.resize(size);
}

}  // namespace

void SweptPoints::Reset(const CellGrid& grid) {
  size = 0;
  first.assign(grid.total_cells() + 1, 0);
  Reserve(grid, 0);
}

void SweptPoints::Grow(const CellGrid& grid, uint32_t points) {
  const size_t room = points + points / 64 + 2 * kPadding;
  ResizeTightly(coordinates, room * grid.dimensions());
  for (int axis = 0; axis < grid.dimensions(); ++axis) {
    ResizeTightly(coarse[axis], room);
  }
  ResizeTightly(labels, room);
}

void SweptPoints::Assign(const CellGrid& grid,
                         const std::vector<uint64_t>& points) {
  const size_t dimensions = grid.dimensions();
  Reset(grid);
  size = static_cast<uint32_t>(points.size() / dimensions);
  Reserve(grid, size);
  std::copy(points.begin(), points.end(), coordinates.begin());
  std::fill_n(labels.begin(), size, MakeLabel(kSure, true));
  for (size_t point = 0; point < size; ++point) {
    uint32_t cell = 0;
    for (int axis = grid.dimensions() - 1; axis >= 0; --axis) {
      const uint64_t coordinate = points[point * dimensions + axis];
      coarse[axis][point] = grid.Coarse(axis, coordinate);
      cell = cell * grid.cells(axis) + CellOf(coordinate);
    }
    ++first[cell + 1];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
}

}  // namespace readonce::models
