// The forms of a graph, brought into the one that the models take: `u`, `v` and
// `weight`, with vertices that count from 0.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_GRAPH_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_GRAPH_H_

#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// All but the numbering. `directed` is the model's.
absl::Status Normalize(bool directed, v1::Graph& graph, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_GRAPH_H_
