// Turns a table of vertices into the rings of a polygon.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_POLYGON_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_POLYGON_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Finds the columns that hold x and y: by name, or in a table of just two
// columns, by position.
absl::StatusOr<AxisColumns> VertexAxes(Names header);

// Replaces the polygon's `table`, if it has one, by rings. A ring ends at a row
// with no coordinates, on coming back to its first vertex, or where a column
// such as an id changes.
absl::Status Normalize(v1::Polygon& polygon, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_POLYGON_H_
