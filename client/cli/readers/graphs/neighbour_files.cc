// Reads the files that list each vertex's neighbours: GAL, GWT and networkx's
// adjacency lists. GAL and GWT call a vertex a unit. graph_reader.h declares
// the readers.

#include <set>

#include "absl/strings/numbers.h"
#include "client/cli/readers/graphs/graph_reader.h"
#include "client/cli/readers/graphs/vertex_names.h"
#include "client/cli/readers/tables/cells.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// Returns the count of units in a header, which is that count alone, or else a
// flag, the count, a file and its key. It is empty if the row is neither.
absl::string_view CountIn(const TableRow& row) {
  if (row.cells.size() == 1) return row.cells[0];
  // Some files have the flag 1. With three cells, that is a GWT's edge.
  const bool has_flag =
      row.cells[0] == "0" || (row.cells[0] == "1" && row.cells.size() > 3);
  return has_flag ? row.cells[1] : "";
}

absl::StatusOr<uint32_t> CountOfUnits(const Table& table) {
  uint32_t count = 0;
  if (table.empty() || !absl::SimpleAtoi(CountIn(table[0]), &count) ||
      count > catalog::MostVerticesFor(table.size()))
    return BadLine(1,
                   "a GAL or GWT file must begin with the count of its units");
  return count;
}

void AddArc(uint32_t from, uint32_t to, double weight, uint32_t line,
            v1::Graph& graph) {
  graph.add_u(from);
  graph.add_v(to);
  graph.add_weight(weight);
  graph.add_line(line);
}

}  // namespace

absl::StatusOr<v1::Graph> ReadGal(const Table& table) {
  RO_ASSIGN_OR_RETURN(const uint32_t units, CountOfUnits(table));
  v1::Graph graph;
  VertexNamer namer(graph);
  std::vector<std::pair<uint32_t, size_t>> lists;  // Each unit, and its row.
  for (size_t index = 1; index < table.size(); ++index) {
    const TableRow row = table[index];
    uint32_t count = 0;
    if (row.cells.size() != 2 || !absl::SimpleAtoi(row.cells[1], &count))
      return row.Error(
          "in a GAL file this must be a unit, and how many neighbours it has");
    if (namer.Find(row.cells[0]))
      return row.Error("the unit ", row.cells[0], " comes twice");
    const uint32_t unit = namer.Add(row.cells[0]);
    if (count == 0) continue;
    if (++index == table.size() || table[index].cells.size() != count)
      return row.Error("the next line must list these ", count, " neighbours");
    lists.emplace_back(unit, index);
  }
  if (std::cmp_not_equal(graph.names_size(), units))
    return BadLine(1, units, " units are announced, but ", graph.names_size(),
                   " follow");
  for (const auto& [unit, index] : lists) {
    const TableRow row = table[index];
    for (const absl::string_view cell : row.cells) {
      const std::optional<uint32_t> neighbour = namer.Find(cell);
      if (!neighbour)
        return row.Error("the neighbour ", cell, " is none of the units");
      AddArc(unit, *neighbour, 1, row.line, graph);
    }
  }
  return graph;
}

absl::StatusOr<v1::Graph> ReadGwt(const Table& table, Remarks& remarks) {
  RO_ASSIGN_OR_RETURN(const uint32_t units, CountOfUnits(table));
  v1::Graph graph;
  VertexNamer namer(graph);
  // The units come in the order of the first column.
  for (size_t index = 1; index < table.size(); ++index)
    namer.Add(table[index].cells[0]);
  bool is_weighted = false;
  for (size_t index = 1; index < table.size(); ++index) {
    const TableRow row = table[index];
    const std::optional<double> weight = NumberIn(row.cells.back());
    if (row.cells.size() != 3 || !weight)
      return row.Error("in a GWT file this must be two units and a number");
    is_weighted |= weight != 1;
    AddArc(namer.Add(row.cells[0]), namer.Add(row.cells[1]), *weight, row.line,
           graph);
  }
  if (is_weighted)
    remarks.Warn(
        "its third column is taken as the weights, though a GWT file often has "
        "distances there");
  const auto listed = static_cast<uint32_t>(graph.names_size());
  if (listed > units)
    return BadLine(1, units, " units are announced, but ", listed, " follow");
  // A GWT file leaves out units that have no neighbour. If the units are
  // numbered from 1, the gaps show which they are.
  const bool counts = std::ranges::all_of(graph.names(), [&](const auto& name) {
    uint32_t number = 0;
    return absl::SimpleAtoi(name, &number) && name[0] != '0' && number <= units;
  });
  for (uint32_t unit = 1; unit <= units && counts; ++unit)
    namer.Add(absl::StrCat(unit));
  if (!counts && listed < units)
    remarks.Warn(units - listed, " of its ", units,
                 " units have no neighbour, so no name, and are left out");
  return graph;
}

absl::StatusOr<v1::Graph> ReadAdjacencyList(const Table& table,
                                            const GraphOptions& options,
                                            Remarks& remarks) {
  v1::Graph graph;
  std::set<std::pair<uint32_t, uint32_t>> listed;
  size_t repeats = 0;
  VertexNamer namer(graph);
  for (size_t index = 0; index < table.size(); ++index)
    namer.Add(table[index].cells[0]);
  for (size_t index = 0; index < table.size(); ++index) {
    const TableRow row = table[index];
    for (size_t i = 1; i < row.cells.size(); ++i) {
      if (row.cells[i].substr(0, 1) == "{")
        return row.Error(
            "this is networkx's multiline list, which is not read here; "
            "save it with write_edgelist()");
      const uint32_t from = namer.Add(row.cells[0]);
      const uint32_t to = namer.Add(row.cells[i]);
      // As networkx reads it, two vertices that list each other have one edge.
      if (!listed.emplace(from, to).second) {
        ++repeats;
      } else if (options.directed || from == to ||
                 !listed.contains({to, from})) {
        AddArc(from, to, 1, row.line, graph);
      }
    }
  }
  if (repeats > 0)
    remarks.Warn(repeats,
                 " neighbour(s) are listed again, and count once; save a "
                 "multigraph as a list of edges");
  return graph;
}

}  // namespace readonce::cli
