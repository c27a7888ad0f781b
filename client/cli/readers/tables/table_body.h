// Finds the row at which a table's numbers begin, below any titles and its
// header.
#ifndef READONCE_CLIENT_CLI_READERS_TABLES_TABLE_BODY_H_
#define READONCE_CLIENT_CLI_READERS_TABLES_TABLE_BODY_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/readers/tables/table.h"

namespace readonce::cli {

struct TableBody {
  const Table& table;
  size_t first = 0;
  // The header is as wide as the first row, or empty.
  std::vector<std::string> header = {};
  // For each column, whether most of its cells are words.
  std::vector<bool> is_text = {};

  size_t rows() const { return table.size() - first; }
  size_t width() const { return is_text.size(); }
  TableRow operator[](size_t row) const { return table[first + row]; }
  std::vector<std::string> Column(size_t column) const;
};

// A row that might be data is never passed over: it begins the body, where any
// damage in it is then refused. With `gaps`, an empty cell may be data.
absl::StatusOr<TableBody> FindBody(const Table& table, bool gaps,
                                   Remarks& remarks);

void NoteTitle(const TableRow& row, Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_TABLES_TABLE_BODY_H_
