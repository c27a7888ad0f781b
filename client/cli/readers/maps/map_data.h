// What the readers of windows and intensities share.
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_MAP_DATA_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_MAP_DATA_H_

#include <string>
#include <vector>

#include "daemon/catalog/input_rules/maps/placement.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

using catalog::BoxOf;
using catalog::CrossesItself;
using catalog::ExtentOf;
using catalog::IsKnown;
using catalog::OutlineOf;
using catalog::Placement;
using catalog::ReferenceSystem;
using catalog::SignedAreaOf;

// The features of a map: its polygons, or else its points.
struct Area {
  v1::Polygon polygon;
  v1::Matrix points = {};
  bool has_empty_features = false;
};

// The values of the flags of these names. A reader that applies one sets its
// `used_` member, so that a flag with no effect can be refused.
struct MapOptions {
  std::string layer = {};
  std::string where = {};
  uint64_t band = 0;
  // Whether the map is read for its points, and whether for its features'
  // attributes too.
  bool wants_points = false;
  bool wants_attributes = false;
  bool used_layer = false;
  bool used_where = false;
  bool used_band = false;
};

// A raster may have at most this many cells, since sampling takes about 130
// bytes of memory for each.
inline constexpr double kMostRasterCells = 25e6;

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_MAP_DATA_H_
