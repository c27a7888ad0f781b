#include "daemon/catalog/ising_input.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_join.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

absl::StatusOr<GraphInput> CheckWeights(const v1::Matrix& weights,
                                        std::vector<std::string>& notes) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("weights", weights));
  RO_ASSIGN_OR_RETURN(models::Graph graph, view.ToGraph());
  std::map<std::pair<uint32_t, uint32_t>, double> entries;
  for (const auto& [row, column, value] : graph.edges)
    entries[{row, column}] += value;
  const auto at = [&](uint32_t row, uint32_t column) {
    const auto entry = entries.find({row, column});
    return entry == entries.end() ? 0 : entry->second;
  };
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, value] = view[i];
    // Allows for the last digits of a matrix that was computed.
    if (value != 0 && std::abs(at(row, column) - at(column, row)) >
                          1e-12 * (1 + std::abs(value))) {
      return view.InvalidEntry(i, "the matrix must be symmetric, but entry (",
                               row, ", ", column, ") is ", at(row, column),
                               " and entry (", column, ", ", row, ") is ",
                               at(column, row), ", counting from 0");
    }
  }
  if (std::any_of(
          graph.edges.begin(), graph.edges.end(),
          [](const models::Edge& edge) { return edge.from == edge.to; })) {
    notes.emplace_back("the diagonal of the weights is ignored");
  }
  std::erase_if(graph.edges,
                [](const models::Edge& edge) { return edge.from >= edge.to; });
  return GraphInput("weights", std::move(graph), weights.names());
}

// If both lists have names, the thresholds may come in any order.
absl::StatusOr<std::vector<double>> CheckThresholds(
    const v1::Matrix& thresholds, const GraphInput& graph) {
  const uint32_t nodes = graph.vertices();
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("thresholds", thresholds));
  if (!view.dense() || static_cast<uint32_t>(view.size()) != nodes) {
    return Invalid("thresholds",
                   "`thresholds` must have one number for each of the ", nodes,
                   " nodes; got ", view.size());
  }
  std::vector<double> values(thresholds.values().begin(),
                             thresholds.values().end());
  std::map<std::string, double> by_name;
  for (int i = 0; i < thresholds.names_size(); ++i)
    by_name[thresholds.names(i)] = values[i];
  const auto is_named = [&](const std::string& name) {
    return by_name.contains(name);
  };
  const auto& names = graph.names();
  if (by_name.size() < nodes ||
      std::none_of(names.begin(), names.end(), is_named))
    return values;
  if (const auto missing =
          std::find_if_not(names.begin(), names.end(), is_named);
      missing != names.end()) {
    return Invalid("thresholds", "`thresholds` has no entry named ", *missing);
  }
  for (uint32_t node = 0; node < nodes; ++node)
    values[node] = by_name[names[node]];
  return values;
}

absl::Status CheckResponses(const v1::Ising& message, uint32_t nodes,
                            models::IsingParameters& parameters) {
  if (!message.responses().empty())
    parameters.responses = {message.responses(0), message.responses(1)};
  if (parameters.responses[0] == parameters.responses[1])
    return Invalid("responses", "`responses` must be two different values");
  for (const v1::Clamp& clamp : message.clamp()) {
    if (clamp.node() >= nodes) {
      return Invalid("clamp", "`clamp`: a node must be from 0 to ", nodes - 1,
                     "; got ", clamp.node());
    }
    if (clamp.value() != parameters.responses[0] &&
        clamp.value() != parameters.responses[1]) {
      return Invalid("clamp", "`clamp`: a value must be one of the responses, ",
                     absl::StrJoin(parameters.responses, " or "), "; got ",
                     clamp.value());
    }
    if (parameters.clamps.emplace(clamp.node(), clamp.value()).first->second !=
        clamp.value()) {
      return Invalid("clamp", "`clamp`: node ", clamp.node(),
                     " is given both values");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<IsingInput> CheckIsing(const v1::Ising& message) {
  if ((message.has_weights() ? 1 : 0) + (message.has_graph() ? 1 : 0) +
          (message.grid().empty() ? 0 : 1) !=
      1) {
    return Invalid("grid", "give one of `grid`, `graph` and `weights`");
  }
  if (message.has_weights() && message.periodic())
    return Invalid("periodic", "`periodic` goes only with `grid`");
  if (!message.has_weights() && !message.has_beta()) {
    return Invalid("beta",
                   "`beta` is required: a finite number from -1e+06 to 1e+06");
  }
  std::vector<std::string> notes;
  RO_ASSIGN_OR_RETURN(
      GraphInput graph,
      message.has_weights()
          ? CheckWeights(message.weights(), notes)
          : GraphInput::Check(message, {.negative_weights = true}));
  models::IsingParameters parameters{message.has_beta() ? message.beta() : 1,
                                     message.field()};
  RO_RETURN_IF_ERROR(CheckResponses(message, graph.vertices(), parameters));
  if (message.has_thresholds()) {
    RO_ASSIGN_OR_RETURN(parameters.thresholds,
                        CheckThresholds(message.thresholds(), graph));
  }
  return IsingInput{std::move(graph), std::move(parameters), std::move(notes)};
}

}  // namespace readonce::catalog
