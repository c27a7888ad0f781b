#include "client/cli/readers/graphs/edge_rows.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/readers/tables/cells.h"
#include "client/cli/readers/tables/table_body.h"
#include "daemon/catalog/input_rules/edge_columns.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

constexpr size_t kMostRowsAboveEdges = 16;

// The rows at the top, which begin with a word or an empty corner.
class TopRows {
 public:
  explicit TopRows(const Table& table) : table_(table) {
    for (; size_ + 1 < table.size() && size_ < kMostRowsAboveEdges; ++size_) {
      const TableRow row = table[size_];
      if (!row.cells[0].empty() && !IsWord(row.cells[0])) break;
      for (const absl::string_view cell : row.cells) {
        if (IsWord(cell)) last_row_with_[cell] = size_;
      }
    }
  }

  size_t size() const { return size_; }

  // Returns one of the row's words that comes again further down, or an empty
  // text.
  absl::string_view Recurring(size_t row) const {
    if (!std::exchange(has_read_on_, true)) ReadOn();
    for (const absl::string_view cell : table_[row].cells) {
      if (const auto word = last_row_with_.find(cell);
          word != last_row_with_.end() && word->second > row)
        return cell;
    }
    return "";
  }

 private:
  // This goes through the whole table, so it waits until it is needed.
  void ReadOn() const {
    for (size_t row = size_; row < table_.size(); ++row) {
      for (const absl::string_view cell : table_[row].cells) {
        if (const auto word = last_row_with_.find(cell);
            word != last_row_with_.end())
          word->second = row;
      }
    }
  }

  const Table& table_;
  size_t size_ = 0;
  mutable bool has_read_on_ = false;
  mutable absl::flat_hash_map<absl::string_view, size_t> last_row_with_;
};

// Whether the row has too many cells for an edge, or a word where an edge has
// its weight.
bool IsWordy(const TableRow& row) {
  if (row.cells.size() < 3) return false;
  const absl::string_view third = row.cells[2];
  return row.FilledCells() > 3 ||
         (IsWord(third) && third[0] != '{' && !absl::ascii_isdigit(third[0]));
}

// Whether the row may be a mistyped edge among numbered vertices, such as "O 1
// 0.5" with a letter O.
bool MayBeDamagedEdge(const TableRow& row) {
  return row.cells.size() > 1 && VertexNumberIn(row.cells[1]) && !IsWordy(row);
}

bool HasOnlyWords(const TableRow& row) {
  return std::ranges::all_of(row.cells, [](absl::string_view cell) {
    return cell.empty() || IsWord(cell);
  });
}

// Whether the cells name an edge's ends as `chosen` does, or if that is empty,
// in a usual way.
bool NamesEnds(const std::vector<std::string>& cells,
               const std::string& chosen) {
  Remarks unsaid;
  return chosen.empty() ? catalog::NamesEdgeEnds(cells)
                        : catalog::FindEdgeColumns(cells, {}, chosen,
                                                   /*directed=*/false, unsaid)
                              .ok();
}

// Finds a row that is surely the header: it names the ends, or it starts with
// an empty cell, as R and pandas write it.
std::optional<size_t> SureHeader(const Table& table, const TopRows& top,
                                 const std::string& chosen) {
  for (size_t index = 0; index < top.size(); ++index) {
    const TableRow row = table[index];
    const std::vector<std::string> texts = row.Texts();
    const bool names_ends =
        NamesEnds(texts, chosen) &&
        (!chosen.empty() ||
         (HasOnlyWords(row) && (IsWordy(row) || top.Recurring(index).empty())));
    // Blanks cut a title such as "Roads from a to b" into words.
    const size_t below = table[index + 1].cells.size();
    if ((names_ends && (texts.size() <= std::max<size_t>(below, 3) ||
                        table.delimiter() != ' ')) ||
        (texts[0].empty() && texts.size() > 2))
      return index;
    if (row.FilledCells() > 1 && !IsWordy(row) &&
        row.FilledCells() == table.back().FilledCells())
      break;
  }
  return std::nullopt;
}

// Passes over the rows that cannot be edges. The last is a header if it fits.
absl::StatusOr<EdgeRows> BelowTitles(const Table& table, const TopRows& top,
                                     Remarks& remarks) {
  const std::vector<TableRow> later = table.LaterRows();
  const bool numbered = std::ranges::all_of(later, [](const TableRow& row) {
    return VertexNumberIn(row.cells[0]) &&
           (row.FilledCells() < 2 || VertexNumberIn(row.cells[1]));
  });
  const size_t width = table.back().cells.size();
  EdgeRows rows;
  for (; rows.first < top.size(); ++rows.first) {
    const TableRow row = table[rows.first];
    const bool fits = row.cells.size() == width && row.FilledCells() == width;
    const bool is_title = numbered ? !MayBeDamagedEdge(row) : IsWordy(row);
    if (!is_title || !rows.header.empty()) break;
    const bool is_header = fits && HasOnlyWords(row) &&
                           (numbered || !IsWordy(table.back()) ||
                            top.Recurring(rows.first).empty());
    if (is_header) {
      rows.header = row.Texts();
    } else if (const absl::string_view name = top.Recurring(rows.first);
               !name.empty() && !numbered) {
      return row.Error(
          "this could be a title or an edge, since ", name,
          " comes again; put # before a title, and quotes around a "
          "name with spaces");
    } else if (numbered) {
      NoteTitle(row, remarks);
    } else {
      remarks.Warn("line ", row.line,
                   " is taken as a title; if it is an edge, put quotes "
                   "around a name with spaces");
    }
  }
  if (rows.header.empty() && rows.first < top.size() &&
      table[rows.first].FilledCells() == 1 && top.Recurring(rows.first).empty())
    remarks.Warn("line ", table[rows.first].line,
                 " is taken as a vertex with no edge; if it is a title, "
                 "put # before it");
  return rows;
}

// Handles two odd cases: pandas' default header 0,1,2, and R's quoted row
// numbers with no header above them.
void FindUnusualHeader(const Table& table, EdgeRows& rows, Remarks& remarks) {
  if (rows.first + 1 == table.size()) return;
  const TableRow top = table[rows.first];
  const TableRow last = table.back();
  if (table.delimiter() == ',' && top.cells.size() > 1 &&
      catalog::CountFrom(0, top.Texts())) {
    if (IsWord(last.cells[0]) && IsWord(table[rows.first + 1].cells[0])) {
      remarks.Warn("line ", top.line, " is taken as pandas' header");
      ++rows.first;
    } else if (top.cells.size() == 3 &&
               absl::StrContains(last.cells.back(), '.')) {
      remarks.Warn("line ", top.line,
                   " is taken as an edge; if it is pandas' header, make it "
                   "source,target,weight");
    }
  } else if (top.starts_quoted && top.cells.size() > 2 && table.size() > 2 &&
             catalog::CountFrom(1, TableBody{table, rows.first}.Column(0))) {
    remarks.Warn(
        "its first column is taken as R's row numbers; if it is "
        "not, give `edge_columns` 1,2,3");
    rows.header = {"", "from", "to", "weight"};
  }
}

// Some lists begin with the counts of their vertices and edges.
void PassOverCounts(const Table& table, EdgeRows& rows, Remarks& remarks) {
  if (rows.first + 2 >= table.size()) return;
  const TableRow one = table[rows.first];
  const TableRow two = table[rows.first + 1];
  const std::optional<uint32_t> vertices = VertexNumberIn(one.cells[0]);
  const size_t left = table.size() - rows.first;
  const bool is_lone = one.FilledCells() == 1;
  const bool in_two_lines = is_lone && two.FilledCells() == 1;
  const size_t lines = in_two_lines ? 2 : 1;
  if (!vertices ||
      ((in_two_lines || !is_lone) &&
       VertexNumberIn(in_two_lines ? two.cells[0] : one.cells.back()) !=
           left - lines))
    return;
  uint32_t highest = 0;
  for (size_t index = rows.first + lines; index < table.size(); ++index) {
    const TableRow row = table[index];
    if (row.FilledCells() < 2) return;
    for (const int end : {0, 1})
      highest = std::max(highest, VertexNumberIn(row.cells[end]).value_or(0));
  }
  if (highest > *vertices || (!in_two_lines && highest + 1 < *vertices)) return;
  if (in_two_lines && highest + 1 >= *vertices) {
    remarks.Warn("lines ", one.line, " and ", two.line,
                 " are taken as the counts of vertices and edges");
    rows.first += 2;
  } else {
    remarks.Warn(
        "line ", one.line, " is taken as ", is_lone ? "a vertex" : "an edge",
        ", but could give the counts of vertices and edges; if it does, put # "
        "before it");
  }
}

}  // namespace

std::optional<uint32_t> VertexNumberIn(absl::string_view cell) {
  const char* const end = cell.data() + cell.size();
  uint32_t plain = 0;
  if (const auto read = std::from_chars(cell.data(), end, plain);
      read.ec == std::errc() && read.ptr == end)
    return plain;
  // 1,000 is not 1.
  if (absl::EndsWith(cell, ",000")) return std::nullopt;
  const std::optional<double> number = PlainNumberIn(cell);
  if (!number || *number < 0 || *number >= 0x1p32 ||
      *number != static_cast<uint32_t>(*number))
    return std::nullopt;
  return static_cast<uint32_t>(*number);
}

absl::StatusOr<EdgeRows> FindEdgeRows(const Table& table,
                                      const std::string& chosen,
                                      Remarks& remarks) {
  const TopRows top(table);
  EdgeRows rows;
  if (const std::optional<size_t> header = SureHeader(table, top, chosen)) {
    for (size_t title = 0; title < *header; ++title)
      NoteTitle(table[title], remarks);
    rows = {*header + 1, table[*header].Texts()};
  } else if (NamesEnds(table.CommentAbove(), chosen)) {
    // NumPy, SNAP and STRING write the header as a comment.
    rows.header = table.CommentAbove();
  } else {
    RO_ASSIGN_OR_RETURN(rows, BelowTitles(table, top, remarks));
  }
  if (rows.header.empty()) {
    if (chosen.empty()) FindUnusualHeader(table, rows, remarks);
    if (rows.header.empty()) PassOverCounts(table, rows, remarks);
    return rows;
  }
  const TableRow below = table[rows.first];
  if (below.cells.size() == rows.header.size() + 1 && below.starts_quoted &&
      VertexNumberIn(below.cells[0]) &&
      (below.cells[0] == "1" || rows.header.size() > 2)) {
    // R's write.table leaves out the corner, and quotes its row numbers.
    rows.header.emplace(rows.header.begin());
  } else if (rows.header.size() == 2) {
    rows.header.emplace_back("weight");
  }
  return rows;
}

}  // namespace readonce::cli
