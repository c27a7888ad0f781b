// Helpers for a table that comes as columns, each of numbers or of texts.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_COLUMNS_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_COLUMNS_H_

#include <cmath>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

using Columns = google::protobuf::RepeatedPtrField<v1::Column>;

inline bool IsText(const v1::Column& column) { return !column.texts().empty(); }

// Returns the entry as text, which is empty if the value is missing.
inline std::string TextAt(const v1::Column& column, int row) {
  if (IsText(column)) return column.texts(row);
  return std::isnan(column.numbers(row)) ? "" : InFull(column.numbers(row));
}

inline std::vector<std::string> HeaderOf(const Columns& table) {
  std::vector<std::string> header;
  for (const v1::Column& column : table) header.push_back(column.name());
  return header;
}

// Returns the number of rows, or an error about `field` if the columns differ
// in length.
inline absl::StatusOr<int> CountRows(const std::string& field,
                                     const Columns& table) {
  const auto length = [](const v1::Column& column) {
    return IsText(column) ? column.texts_size() : column.numbers_size();
  };
  for (const v1::Column& column : table) {
    if (length(column) != length(table[0]))
      return Invalid(field, "`", field, "`: its columns must be of one length");
  }
  return table.empty() ? 0 : length(table[0]);
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_COLUMNS_H_
