// Reads a graph from any supported kind of file. What its vertex numbers and
// directions mean is left to daemon/catalog/input_rules.
#ifndef READONCE_CLIENT_CLI_READERS_GRAPHS_GRAPH_READER_H_
#define READONCE_CLIENT_CLI_READERS_GRAPHS_GRAPH_READER_H_

#include <string>

#include "absl/status/statusor.h"
#include "client/cli/readers/tables/table.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

// The values of the flags of these names.
struct GraphOptions {
  std::string numbering;
  std::string edge_columns;
  std::string edge_weight;
  bool directed = false;
};

// Tells the file's format by its contents, or where they do not tell, by its
// extension, and reads it.
absl::StatusOr<v1::Graph> ReadGraph(const InputFile& file,
                                    const GraphOptions& options,
                                    Remarks& remarks);

// ReadGraph() chooses from the readers below.

// Reads lines of `u v [weight]` or of a lone vertex, or columns under a header.
absl::StatusOr<v1::Graph> ReadEdgeList(const Table& table,
                                       const GraphOptions& options,
                                       Remarks& remarks);

// These read lists of neighbours: the GAL and GWT files of GeoDa and spdep, and
// networkx's adjacency lists.
absl::StatusOr<v1::Graph> ReadGal(const Table& table);
absl::StatusOr<v1::Graph> ReadGwt(const Table& table, Remarks& remarks);
absl::StatusOr<v1::Graph> ReadAdjacencyList(const Table& table,
                                            const GraphOptions& options,
                                            Remarks& remarks);

// These two set `undirected` as the file says, and give the edges' `attributes`
// as texts.
absl::StatusOr<v1::Graph> ReadNodeLink(const std::string& json,
                                       const GraphOptions& options);
enum class IgraphFormat { kGml, kGraphMl, kPajek, kLgl };
absl::StatusOr<v1::Graph> ReadWithIgraph(IgraphFormat format,
                                         const std::string& text,
                                         Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_GRAPHS_GRAPH_READER_H_
