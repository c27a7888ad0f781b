// Applies the attributes that a graph's edges carry besides their two ends:
// their weights, and whether they are directed.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_ATTRIBUTES_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_ATTRIBUTES_H_

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/columns.h"
#include "daemon/catalog/input_rules/remarks.h"

namespace readonce::catalog {

// Fills in `weight` from the one of the graph's `attributes` that its
// `edge_weight` names.
absl::Status TakeWeights(v1::Graph& graph, Remarks& remarks);

// Whether a column with this name may give each edge's direction.
bool MayGiveDirections(const std::string& name);

// For a `directed` model, adds the reverse of each undirected edge. For an
// undirected model, warns if the edges have directions, which are ignored.
absl::Status ApplyDirections(bool directed, v1::Graph& graph, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_ATTRIBUTES_H_
