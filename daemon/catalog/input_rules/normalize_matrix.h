// Tables with labels, brought into the one form that the models take.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MATRIX_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MATRIX_H_

#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/inputs.pb.h"
#include "readonce/v1/options.pb.h"

namespace readonce::catalog {

// Turns a `table` or a `network` into entries, with their labels.
absl::Status TakeEntries(const std::string& field, v1::Matrix& matrix,
                         Remarks& remarks);

// It does that too. A square matrix gets its columns in the order of its rows,
// a column gets to be one, and both are left with names for their rows alone.
absl::Status Normalize(const std::string& field, v1::Parameter::Table table,
                       v1::Matrix& matrix, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NORMALIZE_MATRIX_H_
