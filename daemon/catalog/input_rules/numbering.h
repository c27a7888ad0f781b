// What the numbers in a list of edges stand for.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NUMBERING_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NUMBERING_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

uint32_t HighestVertex(const v1::Graph& graph);
// In rising order.
std::vector<uint32_t> NumbersInUse(const v1::Graph& graph);

// Whether the graph leaves open what its numbers mean, and some up to the
// highest are unused.
bool HasUnusedNumbers(const v1::Graph& graph);

// As the field `numbering` would have it. The old numbers become the names.
absl::Status Renumber(const std::string& numbering, v1::Graph& graph);

// Counts the lone vertices in `vertices`, and forgets them.
void AbsorbLoneVertices(v1::Graph& graph);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NUMBERING_H_
