#ifndef READONCE_DAEMON_MODELS_REGIONS_WEIGHT_RANGE_H_
#define READONCE_DAEMON_MODELS_REGIONS_WEIGHT_RANGE_H_

#include <cstdint>
#include <vector>

#include "daemon/models/regions/region.h"

namespace readonce::models {

// Bounds on a region's weight within a box. Narrowing a weights costs only what
// the polygon and the raster have inside the box.
class WeightRange {
 public:
  // `shape` must outlive it and those that come from it.
  WeightRange(const Region::Shape& shape, const Box& box);

  // `box` lies within this one's.
  WeightRange Within(const Box& box) const;

  double least() const { return on_edge() ? 0 : least_; }
  double most() const { return most_; }
  bool uniform() const { return least() == most(); }
  // Whether the polygon's boundary may pass through.
  bool on_edge() const { return !edges_.empty(); }

 private:
  WeightRange(const Region::Shape* shape, double least, double most)
      : shape_(shape), least_(least), most_(most) {}

  void ReadRaster(const Box& box);

  const Region::Shape* shape_;
  // Of the raster alone, unless the box is outside the polygon.
  double least_;
  double most_;
  std::vector<uint32_t> edges_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_REGIONS_WEIGHT_RANGE_H_
