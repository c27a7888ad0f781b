// Tells overlapping rings of a polygon from holes.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_OVERLAPS_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_OVERLAPS_H_

#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Within one part, a ring inside another is a hole, and by the same rule the
// area that two overlapping rings share would be a hole too. So if some rings
// partly overlap, this makes each outer ring a part of its own, with a warning.
// The window is then their union.
v1::Polygon SeparateOverlaps(v1::Polygon::Part rings, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_OVERLAPS_H_
