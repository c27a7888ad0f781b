// Turns a table of vertices into the rings of a polygon.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_POLYGON_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_POLYGON_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Which columns hold x and y: by name, or in a table of just two, by place.
absl::StatusOr<AxisColumns> VertexAxes(Names header);

// Rings are told apart by a row with no coordinates, by coming back to their
// first vertex, or by other columns, such as an id.
absl::Status Normalize(v1::Polygon& polygon, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_POLYGON_H_
