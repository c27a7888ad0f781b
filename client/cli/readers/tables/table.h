// Splits delimited text, as R, pandas and spreadsheets save it, into rows and
// cells. Every reader of tables starts from this.
#ifndef READONCE_CLIENT_CLI_READERS_TABLES_TABLE_H_
#define READONCE_CLIENT_CLI_READERS_TABLES_TABLE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/status/status.h"
#include "client/cli/readers/input_file.h"

namespace readonce::cli {

// One row. Its cells point into the Table, which must outlive it.
struct TableRow {
  uint32_t line = 0;
  // The cells are trimmed and unquoted. There is at least one.
  absl::InlinedVector<absl::string_view, 6> cells;
  bool after_gap =
      false;  // Whether an empty row or a comment came just before.
  bool starts_quoted = false;

  // Returns an empty cell for a column beyond the row's end.
  absl::string_view CellAt(size_t column) const {
    return column < cells.size() ? cells[column] : "";
  }
  size_t FilledCells() const;
  std::vector<std::string> Texts() const {
    return {cells.begin(), cells.end()};
  }

  template <typename... Parts>
  absl::Status Error(const Parts&... problem) const {
    return BadLine(line, problem...);
  }
  absl::Status CheckAsWideAs(const TableRow& other) const;
};

// Comments and rulers (lines such as "-----") are left out. So are empty rows
// and empty last columns, unless `keep_empty`.
class Table {
 public:
  struct Options {
    // A blank stands for any run of blanks. With 0, the delimiter is guessed.
    char delimiter = 0;
    bool keep_empty = false;
  };

  Table(absl::string_view text, Options options, Remarks& remarks);

  size_t size() const { return rows_.size(); }
  bool empty() const { return rows_.empty(); }
  TableRow operator[](size_t row) const;
  TableRow back() const { return (*this)[size() - 1]; }
  char delimiter() const { return delimiter_; }

  // Returns the words of the last comment before the first row, if it has one
  // for each column. NumPy writes its header that way.
  std::vector<std::string> CommentAbove() const;

  // Returns up to 200 rows from the later half of the table, which are surely
  // data and not titles.
  std::vector<TableRow> LaterRows() const;

 private:
  struct Row {
    size_t end;  // In `cells_`.
    uint32_t line;
    bool after_gap;
    bool starts_quoted;
  };

  std::string cells_;  // Each with a NUL after it.
  std::vector<Row> rows_;
  std::string last_comment_;
  size_t width_ = 1;
  char delimiter_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_TABLES_TABLE_H_
