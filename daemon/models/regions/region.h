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

// Factors on the intensity, over a rectangle. Beyond it they are 0.
struct Raster {
  Box extent;
  uint32_t rows = 0;
  uint32_t columns = 0;
  std::vector<double> factors;  // Row by row from the top.

  // The column, or the row from the bottom. It is -1 before the first, and
  // their number after the last.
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

// Where points may lie, and how densely: a box or a torus, cut down to a
// polygon and weighted by a raster if it has them. Those two are 2-D.
class Region {
 public:
  struct Shape {
    int dimensions = 2;
    Box box;
    bool periodic = false;
    std::shared_ptr<const Polygon> polygon = nullptr;
    std::shared_ptr<const Raster> raster = nullptr;
  };

  explicit Region(Shape shape);

  const Shape& shape() const { return shape_; }
  // The weighted size of what Propose() draws from, which is at most about a
  // quarter more than the region's own.
  double mass() const { return mass_; }
  // Holds every place that has a weight. On a torus it is the whole box.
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
  // 0 outside the polygon.
  double WeightAt(const Place& place) const;

  // A place in proportion to the weights, unless it falls outside the polygon.
  // So a Poisson number of calls, with mean rate * mass(), is a Poisson
  // process.
  std::optional<Place> Propose(entropy::BitStream& bits) const;

  // From `from` to `to`; on a torus, the shortest way.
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
  // A box of one weight. If `edges` is empty it lies wholly inside the polygon.
  struct Tile {
    Box box;
    double weight = 1;
    std::vector<uint32_t> edges = {};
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
  void TrimToPolygon();

  Shape shape_;
  std::vector<Tile> tiles_;
  std::vector<entropy::Chance> cumulative_;
  double mass_ = 0;
  Box support_;
  double typical_weight_ = 0;
  size_t edge_entries_ = 0;  // In the tiles that are in doubt.
};

inline double SquaredLength(const Place& offset) {
  return offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2];
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_REGIONS_REGION_H_
