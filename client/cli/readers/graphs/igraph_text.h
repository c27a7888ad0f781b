// Rewrites a graph file so that igraph reads all of it correctly. igraph takes
// a graph to be directed or not as a whole, and is strict about a file's
// layout.
#ifndef READONCE_CLIENT_CLI_READERS_GRAPHS_IGRAPH_TEXT_H_
#define READONCE_CLIENT_CLI_READERS_GRAPHS_IGRAPH_TEXT_H_

#include <string>
#include <vector>

#include "client/cli/readers/graphs/graph_reader.h"

namespace readonce::cli {

// networkx gives GraphML one key for an attribute's whole numbers and another
// for the rest, under one name. So each name gains this mark and a number.
inline constexpr const char* kKeyMark = "#key";

struct IgraphText {
  std::string text;
  // If the file mixes directed and undirected edges, this says for each edge
  // whether it is directed. `text` then has them all as directed, so that
  // igraph keeps the order of their ends.
  std::vector<bool> directed = {};
};

absl::StatusOr<IgraphText> TextForIgraph(IgraphFormat format,
                                         const std::string& text,
                                         Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_GRAPHS_IGRAPH_TEXT_H_
