// An upper bound on how many points fit in a window under a hard core, so that
// an impossible count is refused at once.
#ifndef READONCE_DAEMON_MODELS_REGIONS_PACKING_H_
#define READONCE_DAEMON_MODELS_REGIONS_PACKING_H_

#include "daemon/models/regions/region.h"

namespace readonce::models {

// Returns a count that no pattern in `shape` can exceed if all its points are
// over `distance` apart, for distance > 0. The bound is proven, and is exact on
// a line.
double MostPointsApart(const Region::Shape& shape, double distance);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_REGIONS_PACKING_H_
