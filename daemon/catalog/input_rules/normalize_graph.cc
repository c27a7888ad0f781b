#include "daemon/catalog/input_rules/normalize_graph.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "daemon/catalog/input_rules/edge_attributes.h"
#include "daemon/catalog/input_rules/edge_columns.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/normalize_matrix.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

std::string NameOfVertex(const v1::Graph& graph, uint32_t vertex) {
  return std::cmp_less(vertex, graph.names_size()) ? graph.names(vertex)
                                                   : absl::StrCat(vertex);
}

absl::Status TakeAdjacency(v1::Graph& graph, Remarks& remarks) {
  v1::Matrix matrix = std::move(*graph.mutable_adjacency());
  graph.clear_adjacency();
  RO_RETURN_IF_ERROR(
      Normalize("graph", v1::Parameter::TABLE_SQUARE, matrix, remarks));
  if (ZeroGaps(matrix))
    remarks.Warn("`graph`: an entry that is missing is taken as no edge");
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("graph", matrix));
  RO_RETURN_IF_ERROR(view.CheckSquare());
  graph.set_vertices(matrix.rows());
  graph.set_numbering("0");
  if (!matrix.names().empty()) *graph.mutable_names() = matrix.names();
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, weight] = view[i];
    if (weight == 0) continue;
    graph.add_u(row);
    graph.add_v(column);
    graph.add_weight(weight);
    if (const int line = view.dense() ? static_cast<int>(row) : i;
        line < matrix.line_size())
      graph.add_line(matrix.line(line));
  }
  return absl::OkStatus();
}

bool HoldsVertexNumbers(const v1::Column& column) {
  return column.texts().empty() &&
         std::all_of(column.numbers().begin(), column.numbers().end(),
                     [](double n) { return n >= 0 && n < 0x1p32; });
}

// Whether the columns form an unnamed, symmetric 2 by 2 table with zeros on its
// diagonal.
bool IsTwoByTwoMatrix(const v1::Graph& graph) {
  const Columns& table = graph.columns();
  return table.size() == 2 && table[0].numbers_size() == 2 &&
         table[1].numbers_size() == 2 && graph.edge_columns().empty() &&
         ArePlaceholders(HeaderOf(table)) && table[0].numbers(0) == 0 &&
         table[1].numbers(1) == 0 && table[0].numbers(1) == table[1].numbers(0);
}

// Moves the columns to `adjacency`, if that is what they are.
void RecogniseMatrix(v1::Graph& graph, Remarks& remarks) {
  const auto& table = graph.columns();
  for (const v1::Column& column : table) {
    if (column.numbers_size() != table.size()) return;
  }
  const std::vector<std::string> header = HeaderOf(table);
  const auto at = [&](int row, int column) {
    return table[column].numbers(row);
  };
  if (!graph.edge_columns().empty() ||
      (NamesEdgeEnds(header) && !ArePlaceholders(header)) ||
      !IsAdjacencyMatrix(table.size(), at, remarks))
    return;
  v1::Matrix& matrix = *graph.mutable_adjacency();
  matrix.set_rows(table.size());
  matrix.set_columns(table.size());
  for (int i = 0; i < table.size() * table.size(); ++i)
    matrix.add_values(at(i / table.size(), i % table.size()));
  matrix.mutable_column_names()->Assign(header.begin(), header.end());
  graph.clear_columns();
}

absl::Status TakeColumns(bool directed, v1::Graph& graph, Remarks& remarks) {
  const auto table = std::move(*graph.mutable_columns());
  graph.clear_columns();
  RO_ASSIGN_OR_RETURN(const int rows, CountRows("graph", table));
  const std::vector<std::string> header = HeaderOf(table);

  // A column of text may still be the weights, since R's cbind() of names and
  // weights makes them all text.
  std::vector<bool> may_be_weights;
  for (const v1::Column& column : table) {
    may_be_weights.push_back(
        std::ranges::all_of(column.texts(), [](const std::string& text) {
          double number = 0;
          return absl::SimpleAtod(text, &number);
        }));
    if (MayGiveDirections(column.name())) *graph.add_attributes() = column;
  }
  // `edge_weight` may name a column, as it may an attribute.
  const auto chosen = std::ranges::find(header, graph.edge_weight());
  const bool is_chosen =
      graph.edge_weight() == "none" ||
      (!graph.edge_weight().empty() && chosen != header.end());
  RO_ASSIGN_OR_RETURN(
      const EdgeColumns at,
      FindEdgeColumns(
          header, is_chosen ? std::vector<bool>(header.size()) : may_be_weights,
          graph.edge_columns(), directed, remarks));
  // This index lies beyond the last column if there are no weights.
  const size_t weights =
      is_chosen ? chosen - header.begin() : at.weight.value_or(header.size());
  const bool has_weights = weights < header.size();
  if (is_chosen && has_weights) graph.clear_edge_weight();
  for (size_t i = 0; i < header.size() && !has_weights && !is_chosen &&
                     graph.edge_columns().empty();
       ++i) {
    if (i != at.from && i != at.to && !IsNoWeight(header[i]) &&
        std::ranges::any_of(table[i].texts(), [](const std::string& text) {
          return absl::ascii_isdigit(text[0]);
        }))
      remarks.Warn("`graph`: every weight is 1, since the column ", header[i],
                   " is not all numbers");
  }
  if (has_weights && !may_be_weights[weights])
    return Invalid("graph", "`graph`: the column ", header[weights],
                   " must hold numbers");
  if (has_weights) {
    *graph.mutable_weight() = table[weights].numbers();
    for (const std::string& text : table[weights].texts()) {
      if (double weight = 0; absl::SimpleAtod(text, &weight))
        graph.add_weight(weight);
    }
  }

  const bool named =
      !HoldsVertexNumbers(table[at.from]) || !HoldsVertexNumbers(table[at.to]);
  std::unordered_map<std::string, uint32_t> numbers;
  for (int row = 0; row < rows; ++row) {
    for (const auto& [end, list] : {std::pair(at.from, graph.mutable_u()),
                                    std::pair(at.to, graph.mutable_v())}) {
      const bool is_text = IsText(table[end]);
      const double number = is_text ? 0 : table[end].numbers(row);
      if (number != std::floor(number) ||
          (is_text && table[end].texts(row).empty()))
        return Invalid("graph", "`graph`: in row ", row + 1, ", the column ",
                       header[end], " has no whole number or name");
      if (!named) {
        list->Add(static_cast<uint32_t>(number));
        continue;
      }
      const auto [entry, is_new] = numbers.emplace(
          is_text ? table[end].texts(row) : absl::StrFormat("%.0f", number),
          numbers.size());
      if (is_new) graph.add_names(entry->first);
      list->Add(entry->second);
    }
  }
  return absl::OkStatus();
}

// Merges vertices whose names are the same text in different Unicode forms.
// Names that differ in case stay separate vertices, with a warning.
void NormalizeNames(v1::Graph& graph, Remarks& remarks) {
  if (std::ranges::all_of(graph.names(), [](const std::string& name) {
        return FoldedName(name) == name && !name.ends_with('.');
      }))
    return;
  const std::vector<std::string> old = ListOf(graph.names());
  graph.clear_names();
  std::vector<uint32_t> moved_to;
  std::unordered_map<std::string, uint32_t> by_normal(old.size());
  std::unordered_map<std::string, uint32_t> by_folded(old.size());
  std::string alike;
  for (uint32_t i = 0; i < old.size(); ++i) {
    const auto entry = by_normal.emplace(NormalName(old[i]), i).first;
    const bool is_respelt = old[entry->second] != old[i];
    moved_to.push_back(is_respelt ? moved_to[entry->second]
                                  : graph.names_size());
    if (is_respelt) continue;
    graph.add_names(entry->first);
    const uint32_t twin =
        by_folded.emplace(absl::StripSuffix(FoldedName(old[i]), "."), i)
            .first->second;
    if (alike.empty() && old[twin] != old[i])
      alike = absl::StrCat("'", old[twin], "' and '", old[i], "'");
  }
  if (!alike.empty())
    remarks.Warn("`graph`: ", alike,
                 " differ only in case, spacing or a full stop, and are "
                 "two vertices; if they are one, spell them alike");
  if (std::cmp_equal(graph.names_size(), old.size())) return;
  if (graph.vertices() == old.size()) graph.set_vertices(graph.names_size());
  for (auto* list :
       {graph.mutable_u(), graph.mutable_v(), graph.mutable_lone()}) {
    for (uint32_t& vertex : *list)
      vertex = vertex < old.size() ? moved_to[vertex] : vertex;
  }
}

void KeepEdges(const std::vector<bool>& kept, v1::Graph& graph) {
  const auto filter = [&](auto& list) {
    int size = 0;
    for (int i = 0; i < list.size() && i < std::ssize(kept); ++i) {
      if (kept[i]) list[size++] = list[i];
    }
    list.Truncate(size);
  };
  filter(*graph.mutable_u());
  filter(*graph.mutable_v());
  filter(*graph.mutable_weight());
  filter(*graph.mutable_line());
}

// Removes the reverse copies of edges that are listed both ways: between each
// pair of vertices, only the edges that run in the same direction as the first
// are kept. Returns whether some pairs were listed both ways and others only
// one way.
absl::StatusOr<bool> MergeDirections(v1::Graph& graph) {
  std::vector<std::pair<uint64_t, int>> by_pair;
  for (int i = 0; i < graph.u_size(); ++i) {
    const uint64_t low = std::min(graph.u(i), graph.v(i));
    const uint64_t high = std::max(graph.u(i), graph.v(i));
    if (low != high) by_pair.emplace_back(low << 32 | high, i);
  }
  std::sort(by_pair.begin(), by_pair.end());
  std::vector<bool> kept(graph.u_size(), true);
  bool any_both_ways = false;
  bool any_one_way = false;
  for (auto edge = by_pair.begin(); edge != by_pair.end();) {
    const auto [pair, first] = *edge;
    double forth = 0;
    double back = 0;
    int reverse = -1;
    for (; edge != by_pair.end() && edge->first == pair; ++edge) {
      const int i = edge->second;
      kept[i] = graph.u(i) == graph.u(first);
      (kept[i] ? forth : back) += graph.weight().empty() ? 1 : graph.weight(i);
      if (!kept[i]) reverse = i;
    }
    (reverse < 0 ? any_one_way : any_both_ways) = true;
    // The tolerance allows for rounding in weights that were computed.
    if (reverse >= 0 && !(std::abs(forth - back) <= 1e-12 * std::abs(forth))) {
      return InvalidAt("graph", graph.line(), reverse, "the edge from ",
                       NameOfVertex(graph, graph.u(reverse)), " to ",
                       NameOfVertex(graph, graph.v(reverse)), " has weight ",
                       back, ", but the other way it has ", forth,
                       "; make the weights symmetric");
    }
  }
  KeepEdges(kept, graph);
  return any_both_ways && any_one_way;
}

}  // namespace

absl::Status Normalize(bool directed, v1::Graph& graph, Remarks& remarks) {
  if (int{graph.has_adjacency()} + int{!graph.columns().empty()} +
          int{!graph.u().empty()} >
      1)
    return Invalid("graph", "`graph` must give its edges in one form alone");
  if (graph.merge_directions() && directed)
    return Invalid("merge_directions",
                   "give `merge_directions` or `directed`, but not both");
  if (!graph.edge_columns().empty() && graph.columns().empty())
    return Invalid("edge_columns",
                   "`edge_columns` is for a table of edges; for a network's "
                   "weights, give `edge_weight`");
  if (IsTwoByTwoMatrix(graph) && !directed && !graph.merge_directions())
    return Invalid("graph",
                   "`graph` could be an adjacency matrix, or one edge listed "
                   "twice; name its rows and columns, or give `edge_columns`");
  RecogniseMatrix(graph, remarks);
  const bool is_matrix = graph.has_adjacency();
  if (is_matrix) RO_RETURN_IF_ERROR(TakeAdjacency(graph, remarks));
  if (!graph.columns().empty())
    RO_RETURN_IF_ERROR(TakeColumns(directed, graph, remarks));
  if (graph.v_size() != graph.u_size() ||
      (!graph.weight().empty() && graph.weight_size() != graph.u_size())) {
    return Invalid(
        "graph", "`graph`: u, v and weight must have one entry for each edge");
  }
  RO_RETURN_IF_ERROR(TakeWeights(graph, remarks));
  NormalizeNames(graph, remarks);
  if (!is_matrix) RO_RETURN_IF_ERROR(ApplyDirections(directed, graph, remarks));
  if (graph.merge_directions() || (is_matrix && !directed)) {
    RO_ASSIGN_OR_RETURN(const bool is_lopsided, MergeDirections(graph));
    if (is_lopsided && !graph.merge_directions())
      remarks.Warn(
          "`graph` is not symmetric; two vertices are joined if either one "
          "lists the other");
  }
  graph.clear_attributes();
  graph.clear_one_way();
  graph.clear_merge_directions();
  graph.clear_undirected();
  graph.clear_edge_columns();
  return absl::OkStatus();
}

}  // namespace readonce::catalog
