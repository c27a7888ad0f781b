// Where points may lie, and how densely: a box or a torus, which in 2-D may be
// cut down to a polygon and weighted by a raster. The weight at a place is the
// factor on the intensity there: 0 outside the polygon, else the raster's
// value, or 1 if there is no raster.
#ifndef READONCE_DAEMON_MODELS_REGIONS_REGION_H_
#define READONCE_DAEMON_MODELS_REGIONS_REGION_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "daemon/shapes/polygon.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// A raster is a grid of factors on the intensity over a rectangle. Beyond the
// rectangle the factor is 0.
struct Raster {
  Box extent;
  uint32_t rows = 0;
  uint32_t columns = 0;
  std::vector<double> factors;  // Row by row from the top.

  // Returns the column (axis 0) or the row from the bottom (axis 1) that holds
  // `coordinate`. Before the raster that is -1, and after it the number of
  // columns or rows.
  int64_t CellOf(int axis, double coordinate) const {
    const double cells = axis == 0 ? columns : rows;
    const double share = (coordinate - extent.low[axis]) / extent.side(axis);
    if (share < 0 || share > 1)
      return share < 0 ? -1 : static_cast<int64_t>(cells);
    return static_cast<int64_t>(std::min(share * cells, cells - 1));
  }
  double FactorOf(int64_t column, int64_t row) const {
    if (column < 0 || column >= columns || row < 0 || row >= rows) return 0;
    return factors[(rows - 1 - row) * columns + column];
  }
};

// A region is stored as tiles, boxes that together cover it. Each has one
// weight, except that a large raster has a tile for each small block of cells.
class Region {
 public:
  struct Shape {
    int dimensions = 2;
    Box box;
    bool periodic = false;
    std::shared_ptr<const Polygon> polygon = nullptr;
    std::shared_ptr<const Raster> raster = nullptr;
  };

  // A raster with more cells than this is cut into blocks, at most about so
  // many.
  static constexpr size_t kMostRasterTiles = 1 << 18;

  explicit Region(Shape shape);

  const Shape& shape() const { return shape_; }
  // The mass is the sum of weight times volume over the tiles. Tiles overhang a
  // polygon, so it exceeds the integral of the weight, as a rule by at most
  // about a quarter.
  double mass() const { return mass_; }
  // The support is a box that holds every place of positive weight. On a torus
  // it is the whole box.
  const Box& support() const { return support_; }
  // The mean weight at a place that Propose() gives.
  double typical_weight() const { return typical_weight_; }
  // About how much memory it takes.
  double bytes() const {
    return static_cast<double>(tiles_.capacity() * sizeof(Tile) +
                               cumulative_.capacity() *
                                   sizeof(entropy::Chance) +
                               edge_entries_ * sizeof(uint32_t));
  }
  double WeightAt(const Place& place) const;

  // Draws a place from the tiles in proportion to their weights, and returns
  // nothing if it falls outside the polygon. So a Poisson number of calls, with
  // mean rate * mass(), gives a Poisson process.
  std::optional<Place> Propose(entropy::BitStream& bits) const;

  // Returns `to` minus `from`; on a torus, by the shortest way round.
  Place Offset(const Place& from, const Place& to) const {
    Place offset = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    if (!shape_.periodic) return offset;
    for (const int axis : {0, 1, 2}) {
      const double side = shape_.box.side(axis);
      if (2 * std::abs(offset[axis]) > side)
        offset[axis] -= std::copysign(side, offset[axis]);
    }
    return offset;
  }

  // No two places are farther apart.
  double Diameter() const;

 private:
  // `edges` are the polygon's edges that may cross the tile. If there are none,
  // the tile lies wholly inside the polygon.
  struct Tile {
    Box box;
    double weight = 1;
    std::vector<uint32_t> edges = {};
    // Where a block's cells differ, `weight` is their mean. These are then the
    // greatest of them, and their mean square over their mean. Otherwise both
    // are 0.
    double most = 0;
    double typical = 0;
  };
  // The raster's cells from `begin` up to `end`, by column and by row from the
  // bottom.
  struct Cells {
    std::array<uint32_t, 2> begin;
    std::array<uint32_t, 2> end;
  };

  double MassOf(const Tile& tile) const;
  // The part of `tile` below or above `cut`, unless none of it is in the
  // polygon.
  std::optional<Tile> Half(const Tile& tile, int axis, double cut,
                           bool upper) const;
  void CutAlongRaster(const Tile& tile, Cells cells);
  // `box` holds just these cells, and lies inside any polygon.
  void AddBlock(const Box& box, Cells cells);
  void TrimToPolygon();

  Shape shape_;
  std::vector<Tile> tiles_;
  std::vector<entropy::Chance> cumulative_;
  double mass_ = 0;
  Box support_;
  double typical_weight_ = 0;
  // This is the total length of the tiles' lists of edges.
  size_t edge_entries_ = 0;
};

inline double SquaredLength(const Place& offset) {
  return offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2];
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_REGIONS_REGION_H_
