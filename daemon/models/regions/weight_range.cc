#include "daemon/models/regions/weight_range.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace readonce::models {

WeightRange::WeightRange(const Region::Shape& shape, const Box& box)
    : WeightRange(&shape, shape.raster != nullptr ? 0 : 1, 1) {
  if (shape.polygon != nullptr) {
    edges_.resize(shape.polygon->edges().size());
    std::iota(edges_.begin(), edges_.end(), 0);
  }
  *this = Within(box);
}

WeightRange WeightRange::Within(const Box& box) const {
  WeightRange part(shape_, least_, most_);
  if (on_edge()) {
    const Polygon& polygon = *shape_->polygon;
    for (const uint32_t edge : edges_) {
      if (polygon.edges()[edge].Touches(box)) part.edges_.push_back(edge);
    }
    if (!part.on_edge() &&
        !polygon.Contains(std::midpoint(box.low[0], box.high[0]),
                          std::midpoint(box.low[1], box.high[1]))) {
      return {shape_, 0, 0};
    }
  }
  if (least_ < most_) part.ReadRaster(box);
  return part;
}

void WeightRange::ReadRaster(const Box& box) {
  const Raster& raster = *shape_->raster;
  const int64_t left = raster.CellOf(0, box.low[0]);
  const int64_t right = raster.CellOf(0, box.high[0]);
  const int64_t top = raster.CellOf(1, box.high[1]);
  least_ = HUGE_VAL;
  most_ = 0;
  for (int64_t row = raster.CellOf(1, box.low[1]); row <= top; ++row) {
    for (int64_t column = left; column <= right; ++column) {
      const double factor = raster.FactorOf(column, row);
      least_ = std::min(least_, factor);
      most_ = std::max(most_, factor);
    }
  }
}

}  // namespace readonce::models
