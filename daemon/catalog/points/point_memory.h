// Estimates of the memory that point processes need, for the limits.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_MEMORY_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_MEMORY_H_

#include "daemon/models/regions/region.h"

namespace readonce::catalog {

// A lane's bytes for each proposal of a sweep. A site takes 32, and the general
// sweep holds up to ten copies: in two states, the old and new points of the
// bounds and of a twin's, the sample, and vectors' spare room.
inline constexpr double kSweepBytesPerProposal = 320;
// A point of the birth-and-death chain is twice as large, with its times.
inline constexpr double kBirthDeathBytesPerProposal = 640;
// A direct draw holds only its sites and the sample.
inline constexpr double kDirectBytesPerProposal = 64;

// The tuned sweep keeps a label and a cell apart from the coordinates.
inline double BoxSweepBytesPerProposal(int dimensions) {
  return 16 + 64.0 * dimensions;
}

// What all lanes share: the region's tiles.
inline double RegionBytes(const models::Region::Shape& shape) {
  constexpr double kBytesPerTile = 200;
  // Even a triangle is cut into some hundreds.
  constexpr double kLeastPolygonTiles = 500;
  double tiles = 0;
  if (shape.raster != nullptr)
    tiles += static_cast<double>(shape.raster->factors.size());
  if (shape.polygon != nullptr)
    tiles +=
        kLeastPolygonTiles + static_cast<double>(shape.polygon->edges().size());
  return kBytesPerTile * tiles;
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_MEMORY_H_
