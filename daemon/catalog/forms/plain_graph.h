// The forms of a graph, brought into the one that the models take: `u`, `v` and
// `weight`, with vertices that count from 0.
#ifndef READONCE_DAEMON_CATALOG_FORMS_PLAIN_GRAPH_H_
#define READONCE_DAEMON_CATALOG_FORMS_PLAIN_GRAPH_H_

#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/forms/remarks.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// All but the numbering. `directed` is the model's.
absl::Status MakePlain(bool directed, v1::Graph& graph, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_FORMS_PLAIN_GRAPH_H_
