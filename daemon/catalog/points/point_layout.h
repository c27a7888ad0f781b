// Builds the layout of a point process: what its samples hold, and how to draw
// them.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_LAYOUT_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_LAYOUT_H_

#include "daemon/catalog/points/point_input.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

v1::Layout PointLayout(const PointFields& fields, const PointInput& input);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_LAYOUT_H_
