// Delimited text as R, pandas and spreadsheets save it.
#ifndef READONCE_CLIENT_CLI_INPUT_TABLE_H_
#define READONCE_CLIENT_CLI_INPUT_TABLE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace readonce::cli {

struct TableRow {
  uint32_t line = 0;
  std::vector<std::string> cells;  // Trimmed, unquoted and in UTF-8.
  bool after_gap = false;          // Whether an empty row came just before it.

  bool starts_quoted = false;

  // INVALID_ARGUMENT, with the line.
  absl::Status Error(const std::string& problem) const;
  absl::Status CheckAsWideAs(const TableRow& other) const;
};

// Finds the delimiter, unless one is given: a tab, a semicolon, a comma or
// blanks. Lines that start with # or % are left out, and unless `keep_empty`,
// so are rows and last columns of empty cells.
std::vector<TableRow> ParseTable(const std::string& text, char delimiter = 0,
                                 bool keep_empty = false);

// A comma that is still in a cell is a decimal comma.
std::optional<double> NumberIn(const std::string& cell);

// An error if what NumberIn() takes for decimals are likelier to be thousands.
absl::Status CheckThousands(const std::vector<TableRow>& rows);

// Empty, NA and the like.
bool IsMissing(const std::string& cell);

// Text in a Windows code page, which protobuf would refuse, as UTF-8.
std::string AsUtf8(const std::string& text);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_INPUT_TABLE_H_
