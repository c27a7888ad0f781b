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
  // Keeps what covers that interval, with a cell to spare.
  void Crop(double low, double high);
};

// These two take a raster that has an extent. They leave alone one that is
// unsound, which the model then refuses.

void CropAround(const Box& box, v1::Raster& raster);

// Longitudes may run from -180 to 180, or from 0 to 360. This gives the
// raster's cells those longitudes that `box` uses for them.
absl::Status WrapLongitudes(const Box& box, v1::Raster& raster);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_CROPPING_H_
