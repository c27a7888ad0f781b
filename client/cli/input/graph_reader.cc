#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "client/cli/input/readers.h"
#include "client/cli/input/table.h"
#include "entropy/formats/lines.h"

namespace readonce::cli {
namespace {

// pandas writes whole numbers as 3.0 in a table that also has weights.
std::optional<uint32_t> IndexIn(const std::string& cell) {
  const std::optional<double> number = NumberIn(cell);
  if (!number || *number < 0 || *number >= 0x1p32 ||
      *number != static_cast<uint32_t>(*number))
    return std::nullopt;
  return static_cast<uint32_t>(*number);
}

bool HasIndices(const TableRow& row) {
  return IndexIn(row.cells[0]) &&
         (row.cells.size() < 2 || row.cells[1].empty() ||
          IndexIn(row.cells[1]));
}

size_t FilledCells(const TableRow& row) {
  return std::count_if(row.cells.begin(), row.cells.end(),
                       [](const std::string& cell) { return !cell.empty(); });
}

// The column at which `row` names the two ends of an edge, if it is such a
// header.
std::optional<size_t> EndsNamedAt(const TableRow& row) {
  const std::set<std::pair<std::string, std::string>> usual = {
      {"from", "to"},
      {"source", "target"},
      {"src", "dst"},
      {"node1", "node2"},
      {"vertex1", "vertex2"},
      {"u", "v"},
      {"i", "j"},
      {"v1", "v2"}};
  for (size_t i = 0; i + 1 < row.cells.size(); ++i) {
    if (usual.contains({absl::AsciiStrToLower(row.cells[i]),
                        absl::AsciiStrToLower(row.cells[i + 1])}))
      return i;
  }
  if (row.cells.size() > 2 && row.cells[0].empty())
    return 1;  // As R and pandas write it.
  return std::nullopt;
}

// Drops the titles, the header, and any columns before the edges' own. A row is
// dropped only if it is made of words that name no vertex further down.
void KeepEdges(std::vector<TableRow>& rows) {
  constexpr size_t kMostTitles = 3;
  const auto is_words = [&](size_t index) {
    const std::vector<std::string>& cells = rows[index].cells;
    const auto names_vertex = [&](const std::string& cell) {
      return !cell.empty() &&
             std::any_of(rows.begin() + static_cast<ptrdiff_t>(index) + 1,
                         rows.end(), [&](const TableRow& row) {
                           return std::count(row.cells.begin(), row.cells.end(),
                                             cell) > 0;
                         });
    };
    return (cells[0].empty() && cells.size() > 2) ||
           (!NumberIn(cells[0]) && !entropy::IsSpreadsheetError(cells[0]) &&
            std::none_of(
                cells.begin(),
                cells.begin() + std::min<ptrdiff_t>(2, std::ssize(cells)),
                names_vertex));
  };
  size_t first = 0;
  size_t skipped_columns = 0;
  for (size_t i = 0; i + 1 < rows.size() && i <= kMostTitles && is_words(i);
       ++i) {
    const TableRow& row = rows[i];
    if (const std::optional<size_t> column = EndsNamedAt(row)) {
      first = i + 1;
      // R's write.table leaves out the corner of the header, and quotes its row
      // numbers.
      const bool cornerless =
          rows[first].cells.size() == row.cells.size() + 1 &&
          rows[first].cells[0] == "1" && rows[first].starts_quoted;
      skipped_columns = *column + (cornerless ? 1 : 0);
      break;
    }
    // Among names, a pair of words may be an edge. Before numbers it cannot.
    const bool wordy = FilledCells(row) > 3 ||
                       (FilledCells(row) == 3 &&
                        std::none_of(row.cells[2].begin(), row.cells[2].end(),
                                     absl::ascii_isdigit) &&
                        !IsMissing(row.cells[2]) && row.cells[2] != "{}");
    if ((wordy && first == i) ||
        (std::all_of(rows.begin() + static_cast<ptrdiff_t>(i) + 1, rows.end(),
                     HasIndices) &&
         (row.cells.size() != rows.back().cells.size() ||
          row.cells.size() < 2 || !IndexIn(row.cells[1])))) {
      first = i + 1;
    }
  }
  rows.erase(rows.begin(), rows.begin() + static_cast<ptrdiff_t>(first));
  for (TableRow& row : rows) {
    row.cells.erase(
        row.cells.begin(),
        row.cells.begin() + static_cast<ptrdiff_t>(std::min(
                                skipped_columns, row.cells.size() - 1)));
  }
}

}  // namespace

absl::StatusOr<v1::Graph> ReadGraph(const std::string& text) {
  if (text.starts_with("%%MatrixMarket")) {
    return absl::InvalidArgumentError(
        "this is a matrix, not a list of edges; for ising, give it as "
        "--weights");
  }
  std::vector<TableRow> rows = ParseTable(text);
  KeepEdges(rows);
  if (rows.empty())
    return absl::InvalidArgumentError(
        "it lists no edge or vertex; write a line 'u v [weight]' for each "
        "edge");
  // One bad cell among numbers is a mistake, not a reason to take them all for
  // names.
  const bool named = 2 * std::count_if(rows.begin(), rows.end(), HasIndices) <
                     std::ssize(rows);

  v1::Graph graph;
  std::map<std::string, uint32_t> numbers;
  for (TableRow& row : rows) {
    std::vector<std::string>& cells = row.cells;
    if (cells.size() == 3 && cells[2] == "{}")
      cells.pop_back();  // As networkx writes no weight.
    if (std::all_of(cells.begin() + 1, cells.end(),
                    [](const std::string& cell) { return cell.empty(); }))
      cells.resize(1);
    if (cells.size() > 3)
      return row.Error(
          "an edge is 'u v [weight]', but this has more columns; for a matrix, "
          "use --weights");
    std::vector<uint32_t> ends;
    for (const std::string& cell :
         std::span(cells).first(std::min<size_t>(cells.size(), 2))) {
      if (cell.empty() || cell == "NA" || entropy::IsSpreadsheetError(cell) ||
          (!named && !IndexIn(cell)) ||
          (named && NumberIn(cell) && !IndexIn(cell))) {
        return row.Error(
            "'" + cell +
            "' is not a vertex; use whole numbers from 0, or names throughout");
      }
      if (named && numbers.emplace(cell, graph.names_size()).second)
        graph.add_names(cell);
      ends.push_back(named ? numbers[cell] : *IndexIn(cell));
      graph.set_vertices(std::max(graph.vertices(), ends.back() + 1));
    }
    if (ends.size() < 2) continue;
    const std::optional<double> weight =
        cells.size() == 3 ? NumberIn(cells[2]) : 1;
    if (!weight)
      return row.Error("the weight '" + cells[2] + "' is not a number");
    graph.add_u(ends[0]);
    graph.add_v(ends[1]);
    graph.add_weight(*weight);
    graph.add_line(row.line);
  }
  return graph;
}

}  // namespace readonce::cli
