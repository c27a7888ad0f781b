#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_OVERLAPS_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_OVERLAPS_H_

#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Within one part, a ring inside another is a hole, and so what two rings share
// would be one too. If some overlap only in part, this makes each outer ring a
// part of its own, with a warning, so that the window is their union.
v1::Polygon SeparateOverlaps(v1::Polygon::Part rings, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_OVERLAPS_H_
