#ifndef READONCE_DAEMON_MODELS_REGIONS_PACKING_H_
#define READONCE_DAEMON_MODELS_REGIONS_PACKING_H_

#include "daemon/models/regions/region.h"

namespace readonce::models {

// No more points fit in `shape` if each two are over `distance` apart, which is
// above 0. It is a proven bound, and exact on a line.
double MostPointsApart(const Region::Shape& shape, double distance);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_REGIONS_PACKING_H_
