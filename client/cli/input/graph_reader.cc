#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "client/cli/input/readers.h"
#include "client/cli/input/table.h"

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

bool IsEdgeHeader(const TableRow& row) {
  const std::set<std::pair<std::string, std::string>> usual = {
      {"from", "to"},     {"source", "target"},   {"src", "dst"},
      {"node1", "node2"}, {"vertex1", "vertex2"}, {"u", "v"}};
  return row.cells.size() >= 2 &&
         (row.cells[0].empty() ||
          usual.contains({absl::AsciiStrToLower(row.cells[0]),
                          absl::AsciiStrToLower(row.cells[1])}) ||
          (row.cells.size() >= 3 && !IsMissing(row.cells.back()) &&
           !NumberIn(row.cells.back()) && row.cells.back() != "{}"));
}

// Drops the titles, the header, and R's or pandas's column of row numbers.
void KeepEdges(std::vector<TableRow>& rows) {
  constexpr size_t kMostTitles = 8;
  size_t first = 0;
  for (size_t i = 0;
       i < std::min(rows.size(), kMostTitles) && !HasIndices(rows[i]); ++i) {
    if (IsEdgeHeader(rows[i])) first = i + 1;
    if (IsEdgeHeader(rows[i]) &&
        rows[i].cells.size() == rows.back().cells.size())
      break;
  }
  if (first > 0 && rows[first - 1].cells[0].empty()) {
    for (TableRow& row : std::span(rows).subspan(first)) {
      if (row.cells.size() > 1) row.cells.erase(row.cells.begin());
    }
  }
  // If the vertices are numbers, whatever comes before them is a title.
  const auto numbered = std::find_if(
      rows.begin() + static_cast<ptrdiff_t>(first), rows.end(), HasIndices);
  const auto has_number = [](const TableRow& row) {
    return IndexIn(row.cells[0]) ||
           (row.cells.size() > 1 && IndexIn(row.cells[1]) &&
            row.cells.size() < 4);
  };
  if (numbered != rows.end() &&
      numbered - rows.begin() <= static_cast<ptrdiff_t>(first) + 2 &&
      std::all_of(numbered, rows.end(), HasIndices) &&
      std::none_of(rows.begin() + static_cast<ptrdiff_t>(first), numbered,
                   has_number)) {
    first = numbered - rows.begin();
  }
  rows.erase(rows.begin(), rows.begin() + static_cast<ptrdiff_t>(first));
}

}  // namespace

absl::StatusOr<v1::Graph> ReadGraph(const std::string& text) {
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
      if (cell.empty() || cell == "NA" || (!named && !IndexIn(cell)) ||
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
