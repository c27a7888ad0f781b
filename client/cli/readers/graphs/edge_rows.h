// Finds the row at which a list of edges begins, below any titles, header and
// counts of vertices and edges.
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
  std::vector<std::string> header = {};  // Empty if there is none.
};

// Parses a vertex number. It accepts 3.0, which is how pandas writes 3 in a
// table that also has weights.
std::optional<uint32_t> VertexNumberIn(absl::string_view cell);

// `table` must not be empty. `chosen` is the value of --edge-columns.
absl::StatusOr<EdgeRows> FindEdgeRows(const Table& table,
                                      const std::string& chosen,
                                      Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_GRAPHS_EDGE_ROWS_H_
