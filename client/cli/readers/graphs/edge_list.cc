// Reads a graph from a table with a row for each edge. graph_reader.h declares
// ReadEdgeList().

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "client/cli/readers/graphs/edge_rows.h"
#include "client/cli/readers/graphs/graph_reader.h"
#include "client/cli/readers/graphs/vertex_names.h"
#include "client/cli/readers/tables/cells.h"
#include "daemon/catalog/input_rules/edge_attributes.h"
#include "daemon/catalog/input_rules/edge_columns.h"
#include "entropy/formats/lines.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using catalog::EdgeColumns;

bool IsCode(absl::string_view cell) {
  return AreDigits(absl::StripPrefix(cell, "-"));
}

// A cell such as $5 counts, so that it is refused as a weight, and not passed
// over as a word would be.
bool MayBeNumber(absl::string_view cell) {
  return NumberIn(cell) ||
         (!IsWord(cell) && std::ranges::any_of(cell, absl::ascii_isdigit));
}

// Whether the weights all look like Unix times from 1985 to 2033, as in SNAP's
// temporal networks.
bool AreTimes(const google::protobuf::RepeatedField<double>& weights) {
  return !weights.empty() && std::ranges::all_of(weights, [](double weight) {
    return weight > 5e8 && weight < 2e9;
  });
}

// The weight in a dict such as {'weight': np.float64(2.5), 'colour': 'red'}.
absl::string_view WeightInDict(absl::string_view dict) {
  const size_t key = std::min(dict.find("'weight':"), dict.find("\"weight\":"));
  if (key == absl::string_view::npos) return "1";
  dict.remove_prefix(key + sizeof("'weight':") - 1);
  dict = absl::StripAsciiWhitespace(dict.substr(0, dict.find_first_of(",}")));
  if (absl::StartsWith(dict, "np.") && absl::ConsumeSuffix(&dict, ")"))
    dict.remove_prefix(dict.find('(') + 1);
  return dict;
}

absl::StatusOr<EdgeColumns> ColumnsOf(const Table& table, const EdgeRows& rows,
                                      const GraphOptions& options,
                                      Remarks& remarks) {
  const std::string& chosen = options.edge_columns;
  if (rows.header.empty() && chosen.empty()) return EdgeColumns{0, 1, 2};
  std::vector<std::string> header = rows.header;
  // With no header, --edge-columns counts from 1.
  while (rows.header.empty() && header.size() < table.back().cells.size())
    header.push_back(absl::StrCat(header.size() + 1));
  std::vector<bool> numeric(header.size());
  for (const TableRow& row : table.LaterRows()) {
    for (size_t column = 0;
         column < header.size() && row.line >= table[rows.first].line; ++column)
      numeric[column] = numeric[column] || MayBeNumber(row.CellAt(column));
  }
  return catalog::FindEdgeColumns(header, numeric, chosen, options.directed,
                                  remarks);
}

// Whether the vertices are given by names and not by numbers. One bad cell
// among numbers is a mistake, not a reason to take them all for names. But
// numbers that are too long, or padded with zeros, are names.
bool HasNames(const Table& table, size_t first, const EdgeColumns& at,
              const std::string& numbering, Remarks& remarks) {
  size_t numbered_rows = 0;
  uint32_t lowest = UINT32_MAX;
  absl::string_view padded;
  absl::string_view too_long;
  for (size_t index = first; index < table.size(); ++index) {
    const TableRow row = table[index];
    bool is_numbered = true;
    for (const absl::string_view cell :
         {row.CellAt(at.from), row.CellAt(at.to)}) {
      const std::optional<uint32_t> number = VertexNumberIn(cell);
      is_numbered &= cell.empty() || number;
      lowest = std::min(lowest, number.value_or(lowest));
      if (!number && IsCode(cell) && cell[0] != '-') too_long = cell;
      if (cell.size() > 1 && cell[0] == '0' && IsCode(cell)) padded = cell;
    }
    numbered_rows += is_numbered ? 1 : 0;
  }
  const size_t rows = table.size() - first;
  if (numbering == "names") return numbered_rows < rows || !padded.empty();
  if (!numbering.empty()) return false;
  if (const absl::string_view code =
          lowest > 1 && too_long.empty() ? padded : too_long;
      !code.empty()) {
    remarks.Warn("numbers such as ", code,
                 " are taken as names; say so with `numbering` names");
    return true;
  }
  return 2 * numbered_rows < rows;
}

absl::Status TooWide(const TableRow& row, const EdgeRows& rows) {
  if (!rows.header.empty())
    return row.Error(
        "this row has more cells than the header; put quotes around "
        "a name with the delimiter in it");
  return row.Error(
      "an edge is 'u v [weight]', but this has more columns; put quotes around "
      "a "
      "name with spaces, or pick columns as in `edge_columns` 1,2,3. A list of "
      "each "
      "vertex's neighbours must be named *.adjlist");
}

}  // namespace

absl::StatusOr<v1::Graph> ReadEdgeList(const Table& table,
                                       const GraphOptions& options,
                                       Remarks& remarks) {
  RO_ASSIGN_OR_RETURN(const EdgeRows rows,
                      FindEdgeRows(table, options.edge_columns, remarks));
  RO_ASSIGN_OR_RETURN(const EdgeColumns at,
                      ColumnsOf(table, rows, options, remarks));
  const bool named =
      HasNames(table, rows.first, at, options.numbering, remarks);
  const size_t most_cells = !rows.header.empty() ? rows.header.size()
                            : options.edge_columns.empty()
                                ? 3
                                : table.back().cells.size();
  v1::Graph graph;
  VertexNamer namer(graph);
  const auto vertex_in =
      [&](absl::string_view cell) -> std::optional<uint32_t> {
    if (!named) return VertexNumberIn(cell);
    const bool is_doubtful =
        cell == "NA" || entropy::IsSpreadsheetError(cell) ||
        (PlainNumberIn(cell) && !IsCode(cell) && !VertexNumberIn(cell));
    if (cell.empty() || (is_doubtful && options.numbering != "names"))
      return std::nullopt;
    return namer.Add(cell);
  };
  std::vector<size_t> directions;
  for (size_t column = 0; column < rows.header.size(); ++column) {
    if (!catalog::MayGiveDirections(rows.header[column])) continue;
    directions.push_back(column);
    graph.add_attributes()->set_name(rows.header[column]);
  }
  const auto most_edges = static_cast<int>(table.size() - rows.first);
  for (auto* list :
       {graph.mutable_u(), graph.mutable_v(), graph.mutable_line()})
    list->Reserve(most_edges);
  graph.mutable_weight()->Reserve(most_edges);
  DecimalMarks decimals;
  for (size_t index = rows.first; index < table.size(); ++index) {
    const TableRow row = table[index];
    if (constexpr size_t kAhead = 8; named && index + kAhead < table.size()) {
      const TableRow later = table[index + kAhead];
      for (const size_t end : {at.from, at.to}) namer.Expect(later.CellAt(end));
    }
    if (row.cells.size() > most_cells &&
        std::any_of(row.cells.begin() + most_cells, row.cells.end(),
                    [](absl::string_view cell) { return !cell.empty(); }))
      return TooWide(row, rows);
    absl::string_view weight = at.weight ? row.CellAt(*at.weight) : "";
    const bool is_lone = row.CellAt(at.to).empty() && weight.empty();
    for (const auto& [column, list] :
         {std::pair(at.from,
                    is_lone ? graph.mutable_lone() : graph.mutable_u()),
          std::pair(at.to, graph.mutable_v())}) {
      const std::optional<uint32_t> vertex = vertex_in(row.CellAt(column));
      if (!vertex)
        return row.Error("'", row.CellAt(column),
                         "' is not a vertex; use whole numbers "
                         "or names throughout, or give `numbering` names");
      list->Add(*vertex);
      if (is_lone) break;
    }
    if (is_lone) continue;
    if (!at.weight || *at.weight >= row.cells.size()) weight = "1";
    if (absl::StartsWith(weight, "{")) weight = WeightInDict(weight);
    const std::optional<double> number = NumberIn(weight);
    if (!number)
      return row.Error("the weight: ", NotANumber(weight),
                       table.delimiter() == ' '
                           ? ", or put quotes around a name with spaces"
                           : "");
    decimals.Add(weight, row.line);
    graph.add_weight(*number);
    graph.add_line(row.line);
    for (int i = 0; i < graph.attributes_size(); ++i)
      graph.mutable_attributes(i)->add_texts(
          std::string(row.CellAt(directions[i])));
  }
  RO_RETURN_IF_ERROR(decimals.Judge(remarks));
  if (rows.header.empty() && AreTimes(graph.weight()))
    remarks.Warn(
        "its third column is taken as the weights, but looks like "
        "times; for no weights, give `edge_columns` 1,2");
  return graph;
}

}  // namespace readonce::cli
