// Converts a matrix from any form in which users give it (a data frame, a
// network, a table with labels) to the one that the models take.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MATRIX_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MATRIX_H_

#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"
#include "readonce/v1/options.pb.h"

namespace readonce::catalog {

// If the matrix came as a `table` or a `network`, turns that into entries and
// labels.
absl::Status TakeEntries(const std::string& field, v1::Matrix& matrix,
                         Remarks& remarks);

// Sets the missing entries to 0, which in an adjacency matrix is no edge.
// Returns whether there were any.
bool ZeroGaps(v1::Matrix& matrix);

// Calls TakeEntries(), and then arranges the matrix as the kind of `table` that
// the field expects. A square matrix gets its columns in the order of its rows.
// A list of values is reduced to a single column. Both are left with names for
// their rows alone.
absl::Status Normalize(const std::string& field, v1::Parameter::Table table,
                       v1::Matrix& matrix, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MATRIX_H_
