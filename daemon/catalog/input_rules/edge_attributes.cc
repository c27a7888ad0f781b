#include "daemon/catalog/input_rules/edge_attributes.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "daemon/catalog/input_rules/edge_columns.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

absl::Status CopyWeights(const v1::Column& column, v1::Graph& graph,
                         Remarks& remarks) {
  graph.clear_weight();
  int unweighted = 0;
  for (int edge = 0; edge < graph.u_size(); ++edge) {
    double weight = IsText(column) ? NAN : column.numbers(edge);
    if (IsText(column) && !column.texts(edge).empty() &&
        !absl::SimpleAtod(column.texts(edge), &weight))
      return Invalid("graph", "`graph`: the ", column.name(), " of edge ",
                     edge + 1, " is not a number: '", column.texts(edge), "'");
    unweighted += std::isnan(weight) ? 1 : 0;
    graph.add_weight(std::isnan(weight) ? 1 : weight);
  }
  if (unweighted > 0)
    remarks.Warn("`graph`: ", unweighted, " edge(s) have no ", column.name(),
                 ", and are given 1");
  return absl::OkStatus();
}

// Returns for each edge whether it is undirected. The result is empty unless
// some attribute gives directions: `directed`, as in GraphML, or Gephi's
// `Type`.
absl::StatusOr<std::vector<bool>> TwoWayEdges(const v1::Graph& graph) {
  for (const v1::Column& column : graph.attributes()) {
    if (!MayGiveDirections(column.name())) continue;
    // Only a column named `directed` may use true and false. One named `type`
    // could hold something else, such as kinds of road.
    const bool is_truth = BareName(column.name()) == "directed";
    std::vector<bool> two_way;
    int unclear = -1;
    for (int edge = 0; edge < graph.u_size(); ++edge) {
      const std::string text = TextAt(column, edge);
      if (IsOneOf(text, {"undirected", "mutual"}) ||
          (is_truth && IsOneOf(text, {"0", "false", "no"}))) {
        two_way.push_back(true);
      } else if (IsOneOf(text, {"directed"}) ||
                 (is_truth && IsOneOf(text, {"1", "true", "yes"}))) {
        two_way.push_back(false);
      } else {
        unclear = edge;
      }
    }
    if (unclear < 0) return two_way;
    if (is_truth || !two_way.empty())
      return Invalid("graph", "`graph`: the column ", column.name(),
                     " gives directions, but for edge ", unclear + 1,
                     " it has '", TextAt(column, unclear),
                     "'; write directed or undirected");
  }
  return std::vector<bool>();
}

}  // namespace

absl::Status TakeWeights(v1::Graph& graph, Remarks& remarks) {
  RO_ASSIGN_OR_RETURN(const int rows, CountRows("graph", graph.attributes()));
  if (!graph.attributes().empty() && rows != graph.u_size())
    return Invalid("graph",
                   "`graph`: each attribute needs a value for each edge");
  const std::string chosen = graph.edge_weight();
  graph.clear_edge_weight();
  if (chosen == "none") {
    graph.clear_weight();
    return absl::OkStatus();
  }
  std::vector<std::string> others;
  for (const v1::Column& column : graph.attributes()) {
    if (column.name() == (chosen.empty() ? "weight" : chosen))
      return CopyWeights(column, graph, remarks);
    if (!column.numbers().empty() && !IsNoWeight(column.name()))
      others.push_back(column.name());
  }
  if (!chosen.empty())
    return Invalid(
        "edge_weight", "`edge_weight`: the edges have no attribute ", chosen,
        others.empty() ? "; to pick a table's column, give `edge_columns`"
                       : "; they have " + SomeOf(others));
  if (!others.empty() && graph.weight().empty())
    remarks.Warn(
        "`graph`: no attribute is named weight, so every weight is 1, and ",
        SomeOf(others), " is not used; give `edge_weight` ", others[0],
        ", or none");
  return absl::OkStatus();
}

bool MayGiveDirections(const std::string& name) {
  return IsOneOf(name, {"directed", "type", "edgetype"});
}

absl::Status ApplyDirections(bool directed, v1::Graph& graph,
                             Remarks& remarks) {
  const int edges = graph.u_size();
  std::vector<bool> two_way(edges, true);
  if (!graph.undirected()) {
    RO_ASSIGN_OR_RETURN(two_way, TwoWayEdges(graph));
  }
  const auto count = std::count(two_way.begin(), two_way.end(), true);
  if (!directed) {
    if ((graph.one_way() || !two_way.empty()) && count < edges &&
        !graph.merge_directions())
      remarks.Warn("`graph`: its edges have directions, which are ignored");
    return absl::OkStatus();
  }
  const bool has_lines = graph.line_size() == edges;
  for (int i = 0; i < std::ssize(two_way); ++i) {
    if (!two_way[i] || graph.u(i) == graph.v(i)) continue;
    graph.add_u(graph.v(i));
    graph.add_v(graph.u(i));
    if (!graph.weight().empty()) graph.add_weight(graph.weight(i));
    if (has_lines) graph.add_line(graph.line(i));
  }
  if (count > 0 && count == edges)
    remarks.Warn(
        "`graph` is undirected, so with `directed` each edge leads both ways");
  return absl::OkStatus();
}

}  // namespace readonce::catalog
