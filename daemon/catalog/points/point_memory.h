// Estimates of the memory that point processes need, for the limits.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_MEMORY_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_MEMORY_H_

#include "daemon/models/points/point_process.h"

namespace readonce::catalog {

// A lane's bytes for each proposal. The sweep has 28 in the bounds, and as many
// in a twin's and in the scratch space of a lone band. A point of a sample has
// 32 in each of two states and 24 in the message. A dense model has fewer of
// those, and up to 64 for definitions. Stitching needs less.
inline constexpr double kSweepBytesPerProposal = 144;
// Where every point is revealed, each of those copies takes 32 more, in vectors
// that have room to spare.
inline constexpr double kRevealedBytesPerProposal = 320;
// For each saturation: stitching then has a piece for every point or two, and a
// count for each.
inline constexpr double kSaturationBytesPerProposal = 480;
// A point of the birth-and-death chain is twice as large, with its times.
inline constexpr double kBirthDeathBytesPerProposal = 640;
// A direct draw holds only its sites and the sample.
inline constexpr double kDirectBytesPerProposal = 64;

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

// Likewise: each method's table for each two types, each type's raster, and the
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
