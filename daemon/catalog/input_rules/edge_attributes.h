// What a network says of each edge besides its ends: its weight, and whether it
// has a direction.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_ATTRIBUTES_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_ATTRIBUTES_H_

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/columns.h"
#include "daemon/catalog/input_rules/remarks.h"

namespace readonce::catalog {

// Fills in `weight` from the one of the graph's `attributes` that its
// `edge_weight` names.
absl::Status TakeWeights(v1::Graph& graph, Remarks& remarks);

// Whether a column so called may give each edge's direction.
bool MayGiveDirections(const std::string& name);

// For a `directed` model, adds the reverse of each edge that leads both ways.
// For any other, warns of the directions that it ignores.
absl::Status ApplyDirections(bool directed, v1::Graph& graph, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_ATTRIBUTES_H_
