// Converts a raster from the forms in which users give it to a grid of cells.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_RASTER_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_RASTER_H_

#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Turns a list of x, y and a value, or a table labelled with coordinates, into
// the grid that it describes. It warns of a table that seems to be upside down.
absl::Status Normalize(const std::string& field, v1::Raster& raster,
                       Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_RASTER_H_
