// Converts a graph from any form in which users give it (an adjacency matrix, a
// table of edges, edges with attributes) to the one that the models take: the
// lists `u`, `v` and `weight`.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_GRAPH_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_GRAPH_H_

#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Normalizes everything but the vertices' numbers, which numbering.h deals
// with. `directed` says whether the model is directed.
absl::Status Normalize(bool directed, v1::Graph& graph, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_GRAPH_H_
