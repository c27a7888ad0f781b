// Interprets the vertex numbers in a list of edges, which may count from 0,
// count from 1 or be arbitrary codes, and renumbers the vertices from 0.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NUMBERING_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NUMBERING_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

uint32_t HighestVertex(const v1::Graph& graph);
// Returns the vertex numbers that appear in the graph, in rising order.
std::vector<uint32_t> NumbersInUse(const v1::Graph& graph);

// Whether the graph leaves open what its numbers mean, and some up to the
// highest are unused.
bool HasUnusedNumbers(const v1::Graph& graph);

// Reads the vertex numbers as `numbering` says ("0", "1" or "names"), and
// renumbers the vertices from 0. Unless it is "0", the old numbers become the
// vertices' names.
absl::Status Renumber(const std::string& numbering, v1::Graph& graph);

// Raises `vertices` to cover the `lone` vertices, which need have no edge, and
// clears that list.
void AbsorbLoneVertices(v1::Graph& graph);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NUMBERING_H_
