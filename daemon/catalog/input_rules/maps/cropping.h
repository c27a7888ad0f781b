// Cuts the part that a window needs out of a raster.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_CROPPING_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_CROPPING_H_

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/maps/geometry.h"

namespace readonce::catalog {

// The cells along one axis of a raster.
struct CellSpan {
  double origin = 0;  // Where the raster's first cell begins.
  double step = 1;    // It may be negative.
  int first = 0;
  int count = 0;

  double begin() const { return origin + step * first; }
  double end() const { return origin + step * (first + count); }
  // Narrows the span to the cells that cover that interval, with a cell to
  // spare at each end.
  void Crop(double low, double high);
};

// The next two functions take a raster that has an extent. They leave a
// malformed raster alone, for the model's check to refuse.

// Keeps only the cells that cover `box`, with a cell to spare on each side.
void CropAround(const Box& box, v1::Raster& raster);

// Longitudes may run from -180 to 180, or from 0 to 360. This shifts the
// raster's cells into the range that `box` uses.
absl::Status WrapLongitudes(const Box& box, v1::Raster& raster);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_CROPPING_H_
