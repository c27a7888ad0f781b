// Where a list of edges begins, below its titles, its header and its counts.
#ifndef READONCE_CLIENT_CLI_READERS_GRAPHS_EDGE_ROWS_H_
#define READONCE_CLIENT_CLI_READERS_GRAPHS_EDGE_ROWS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/readers/tables/table.h"

namespace readonce::cli {

struct EdgeRows {
  size_t first = 0;
  std::vector<std::string> header = {};  // Or empty.
};

// pandas writes 3 as 3.0 in a table that also has weights.
std::optional<uint32_t> VertexNumberIn(absl::string_view cell);

// `table` is not empty. `chosen` is the flag --edge-columns.
absl::StatusOr<EdgeRows> FindEdgeRows(const Table& table,
                                      const std::string& chosen,
                                      Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_GRAPHS_EDGE_ROWS_H_
