// Plane geometry on the messages of polygons and rasters.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_GEOMETRY_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_GEOMETRY_H_

#include <vector>

#include "daemon/shapes/polygon.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

Box BoxOf(const v1::Polygon& polygon);
Box BoxOf(const v1::Raster::Extent& extent);
v1::Raster::Extent ExtentOf(const Box& box);
v1::Polygon OutlineOf(const Box& box);

// Positive if it runs anticlockwise.
double SignedAreaOf(const v1::Polygon::Ring& ring);
// The ring's edges, as those of that part. False if a coordinate is not finite.
bool AddEdges(const v1::Polygon::Ring& ring, uint32_t part,
              std::vector<Segment>& edges);
// As the sampler would find, which then refuses it.
bool CrossesItself(const v1::Polygon::Part& part);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_GEOMETRY_H_
