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

// The area is positive if the ring runs anticlockwise.
double SignedAreaOf(const v1::Polygon::Ring& ring);
// Appends the ring's edges to `edges`, labelled with `part`. Returns false if a
// coordinate is NaN or too large (about 1e100).
bool AddEdges(const v1::Polygon::Ring& ring, uint32_t part,
              std::vector<Segment>& edges);
// Whether two of the part's edges cross, by the same test with which a model
// refuses a polygon.
bool CrossesItself(const v1::Polygon::Part& part);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_GEOMETRY_H_
