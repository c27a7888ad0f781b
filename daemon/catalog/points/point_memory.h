// Estimates of the memory that all lanes of a point process share, for the
// limits. What each lane needs is in its method's row.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_MEMORY_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_MEMORY_H_

#include "daemon/models/points/point_process.h"

namespace readonce::catalog {

// The region's tiles.
inline double RegionBytes(const models::Region::Shape& shape) {
  constexpr double kBytesPerTile = 200;
  // Even a triangle is cut into some hundreds.
  constexpr double kLeastPolygonTiles = 500;
  double tiles = 0;
  if (shape.raster != nullptr)
    tiles += static_cast<double>(std::min(
        shape.raster->factors.size(), 2 * models::Region::kMostRasterTiles));
  if (shape.polygon != nullptr)
    tiles +=
        kLeastPolygonTiles + static_cast<double>(shape.polygon->edges().size());
  return kBytesPerTile * tiles;
}

// The factor tables for each two types, each type's raster, and the
// given points.
inline double InteractionBytes(const models::PointProcess& process) {
  constexpr double kBytesAFactorTable = 2 * 4500;
  const models::Raster* const raster = process.region->shape().raster.get();
  const size_t cells = raster != nullptr ? raster->factors.size() : 0;
  const size_t given =
      process.given != nullptr ? process.given->all().size() : 0;
  return kBytesAFactorTable * static_cast<double>(process.pairs.size()) +
         static_cast<double>(sizeof(double) * cells * process.marks() +
                             sizeof(models::GivenPoints::Point) * given);
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_MEMORY_H_
