// Works out which columns of a table hold the two ends and the weight of each
// edge.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_COLUMNS_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_COLUMNS_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/catalog/input_rules/remarks.h"

namespace readonce::catalog {

struct EdgeColumns {
  size_t from = 0;
  size_t to = 1;
  std::optional<size_t> weight = std::nullopt;
};

// Whether a column with this name identifies or describes an edge, as an id or
// a date does, and so is not its weight.
bool IsNoWeight(const std::string& name);

// Whether `header` names the two ends of an edge, as with source and target.
bool NamesEdgeEnds(Names header);

// Whether a square table of numbers is a matrix rather than a list of edges.
// `at` gives an entry by its row and column.
bool IsAdjacencyMatrix(size_t size, const std::function<double(int, int)>& at,
                       Remarks& remarks);

// Picks the columns that `chosen` names, which is the user's `edge_columns`. If
// that is empty, it goes by the usual column names, or else by position.
// `numeric` says for each column whether it holds numbers.
absl::StatusOr<EdgeColumns> FindEdgeColumns(Names header,
                                            const std::vector<bool>& numeric,
                                            const std::string& chosen,
                                            bool directed, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_EDGE_COLUMNS_H_
