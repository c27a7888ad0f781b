// Lays out a 3-D grid in the plane: its layers go side by side, in reading
// order, with a gap between them. A 2-D grid is a single layer.
#ifndef READONCE_CLIENT_CLI_PICTURES_LAYERS_H_
#define READONCE_CLIENT_CLI_PICTURES_LAYERS_H_

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "daemon/shapes/graph.h"

namespace readonce::cli {

struct Layers {
  explicit Layers(const GridShape& grid)
      : grid(grid),
        count(std::max<int64_t>(grid.layers, 1)),
        gap(std::max<int64_t>(std::max(grid.rows, grid.columns) / 12, 1)),
        across(std::clamp<int64_t>(
            std::lround(std::ceil(std::sqrt(grid.sites()) / grid.columns)), 1,
            count)) {}

  // These give the size of the whole arrangement, in cells.
  int64_t columns() const { return across * (grid.columns + gap) - gap; }
  int64_t rows() const {
    return (count + across - 1) / across * (grid.rows + gap) - gap;
  }

  int64_t LayerOf(int64_t site) const {
    return site / grid.columns / grid.rows;
  }
  int64_t ColumnOf(int64_t site) const {
    return LayerOf(site) % across * (grid.columns + gap) + site % grid.columns;
  }
  int64_t RowOf(int64_t site) const {
    return LayerOf(site) / across * (grid.rows + gap) +
           site / grid.columns % grid.rows;
  }
  // Returns the site in that cell, or -1 in a gap. Past the last layer it
  // returns a number beyond the last site.
  int64_t SiteAt(int64_t row, int64_t column) const {
    const int64_t down = row % (grid.rows + gap);
    const int64_t along = column % (grid.columns + gap);
    const int64_t layer =
        row / (grid.rows + gap) * across + column / (grid.columns + gap);
    return down < grid.rows && along < grid.columns
               ? (layer * grid.rows + down) * grid.columns + along
               : -1;
  }

  GridShape grid;
  int64_t count;
  int64_t gap;
  int64_t across;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_LAYERS_H_
