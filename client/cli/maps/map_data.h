// Windows and intensities as their files give them, each in its reference
// system.
#ifndef READONCE_CLIENT_CLI_MAPS_MAP_DATA_H_
#define READONCE_CLIENT_CLI_MAPS_MAP_DATA_H_

#include <string>
#include <vector>

#include "daemon/catalog/maps/geometry.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

using catalog::BoxOf;
using catalog::CrossesItself;
using catalog::ExtentOf;
using catalog::OutlineOf;
using catalog::SignedAreaOf;

struct ReferenceSystem {
  std::string definition;  // For GDAL. Empty if the system is not known.
  std::string name = {};
  std::string urn = {};  // If it has a code.
  bool in_degrees = false;

  bool is_known() const { return !definition.empty(); }
  static ReferenceSystem Wgs84() {
    return {"OGC:CRS84", "WGS 84", "urn:ogc:def:crs:OGC:1.3:CRS84", true};
  }
};

struct Area {
  v1::Polygon polygon;
  ReferenceSystem system;
  bool has_empty_features = false;
};

struct Grid {
  v1::Raster raster;
  ReferenceSystem system;
};

// That of a window, beside a raster. One that names none is taken to be in the
// raster's, unless it looks like degrees and those are not.
ReferenceSystem SystemOfWindow(const Area& window,
                               const ReferenceSystem& of_raster);

// The flags of these names. A reader that heeds one says so.
struct MapOptions {
  std::string layer;
  std::string where;
  uint64_t band = 0;
  bool used_layer = false;
  bool used_where = false;
  bool used_band = false;
};

// The sampler takes about 130 bytes a cell.
inline constexpr double kMostRasterCells = 25e6;

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_MAPS_MAP_DATA_H_
