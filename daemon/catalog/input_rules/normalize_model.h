// Users' tables and graphs come in many forms, and a model takes one of each.
// The rules that lead there are in this folder, for every front end.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MODEL_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MODEL_H_

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

// False if Normalize() would surely change nothing.
bool HasTablesOrGraph(const v1::Model& model);

// `model` has passed CheckParameters(). A second call changes nothing, and has
// nothing new to say.
absl::Status Normalize(v1::Model& model, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MODEL_H_
