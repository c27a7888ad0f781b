// Users give tables, graphs and maps in many forms, but a model takes just one
// form of each. To normalize an input is to convert it to that form: a graph
// becomes an edge list whose vertices count from 0, a data frame a matrix, a
// table of vertices a polygon's rings, and a list of x, y and value a raster.
//
// The rules are all in this folder, so that every front end shares them.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MODEL_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MODEL_H_

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

// Whether Normalize() may have work to do. If not, the caller need not copy the
// model.
bool MayNeedNormalizing(const v1::Model& model);

// Normalizes every input of `model`, which must have passed CheckParameters(),
// and adds to `remarks` how they were read. A second call changes nothing, and
// has no new remarks.
absl::Status Normalize(v1::Model& model, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MODEL_H_
