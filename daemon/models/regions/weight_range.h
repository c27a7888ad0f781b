// The least and greatest weight of a region within a box. The sweep and
// stitching use it as they halve the window, to skip the empty parts and to
// thin only where the weight varies.
#ifndef READONCE_DAEMON_MODELS_REGIONS_WEIGHT_RANGE_H_
#define READONCE_DAEMON_MODELS_REGIONS_WEIGHT_RANGE_H_

#include <cstdint>
#include <vector>

#include "daemon/models/regions/region.h"

namespace readonce::models {

class WeightRange {
 public:
  // `shape` must outlive this range and every range that Within() makes from
  // it.
  WeightRange(const Region::Shape& shape, const Box& box);

  // Returns the range for `box`, which lies within this range's box. It looks
  // only at the edges that cross this box, and at the raster's cells in `box`.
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
  // These bound the raster alone, except that both are 0 if the box lies
  // outside the polygon.
  double least_;
  double most_;
  // These are the polygon's edges that may cross the box.
  std::vector<uint32_t> edges_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_REGIONS_WEIGHT_RANGE_H_
