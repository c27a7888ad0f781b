#include "daemon/catalog/ising_input.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_join.h"
#include "daemon/catalog/input_rules/names.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

absl::StatusOr<GraphInput> CheckWeights(const v1::Matrix& weights,
                                        std::vector<std::string>& notes) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("weights", weights));
  RO_ASSIGN_OR_RETURN(Graph graph, view.ToGraph());
  std::map<std::pair<uint32_t, uint32_t>, double> entries;
  for (const auto& [row, column, value] : graph.edges)
    entries[{row, column}] += value;
  const auto at = [&](uint32_t row, uint32_t column) {
    const auto entry = entries.find({row, column});
    return entry == entries.end() ? 0 : entry->second;
  };
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, value] = view[i];
    // The tolerance allows for rounding in a matrix that was computed.
    if (value != 0 && std::abs(at(row, column) - at(column, row)) >
                          1e-12 * (1 + std::abs(value))) {
      return view.InvalidEntry(i, "the matrix must be symmetric, but entry (",
                               row, ", ", column, ") is ", at(row, column),
                               " and entry (", column, ", ", row, ") is ",
                               at(column, row), ", counting from 0");
    }
  }
  if (std::ranges::any_of(
          graph.edges, [](const Edge& edge) { return edge.from == edge.to; })) {
    notes.emplace_back("the diagonal of the weights is ignored");
  }
  std::erase_if(graph.edges,
                [](const Edge& edge) { return edge.from >= edge.to; });
  return GraphInput("weights", std::move(graph), weights.names());
}

absl::Status CheckResponses(const v1::Ising& message, IsingInput& input) {
  std::vector<int32_t>& responses = input.parameters.responses;
  if (!message.responses().empty())
    responses.assign(message.responses().begin(), message.responses().end());
  std::sort(responses.begin(), responses.end());
  if (std::ranges::adjacent_find(responses) != responses.end())
    return Invalid("responses", "`responses` must be different values");
  std::vector<double>& scores = input.parameters.scores;
  scores.assign(message.scores().begin(), message.scores().end());
  if (!scores.empty() && (scores.size() != responses.size() ||
                          std::ranges::adjacent_find(
                              scores, std::greater_equal()) != scores.end()))
    return Invalid("scores", "`scores` must be ", responses.size(),
                   " rising numbers, one for each of the `responses`");
  RO_ASSIGN_OR_RETURN(input.parameters.clamps,
                      input.graph.FindClamps(message.clamp(), input.warnings));
  for (const auto& [node, value] : input.parameters.clamps) {
    if (!std::ranges::binary_search(responses, value)) {
      return Invalid("clamp", "`clamp`: a value must be one of the responses, ",
                     absl::StrJoin(responses, " or "), "; got ", value);
    }
  }
  return absl::OkStatus();
}

// They are a number for each node, or a row with a number for each response.
absl::Status CheckThresholds(const v1::Ising& message, IsingInput& input) {
  const v1::Matrix& table = message.thresholds();
  const std::vector<int32_t>& responses = input.parameters.responses;
  const auto levels = static_cast<uint32_t>(responses.size());
  if (!table.column_names().empty() &&
      absl::StrJoin(table.column_names(), ", ") !=
          absl::StrJoin(responses, ", "))
    return Invalid("thresholds", "`thresholds` has the columns ",
                   SomeOf(ListOf(table.column_names())),
                   "; keep one, or give one for each of the responses, ",
                   absl::StrJoin(responses, ", "));
  if (table.columns() != levels || table.rows() != input.graph.vertices()) {
    const auto thresholds =
        input.graph.ByVertex("thresholds", table, input.warnings);
    if (!thresholds.ok() && table.columns() > 1)
      return WithContext("", thresholds.status(),
                         absl::StrCat("; or give each node a row of ", levels,
                                      ", one for each response"));
    RO_ASSIGN_OR_RETURN(input.parameters.thresholds, thresholds);
    return absl::OkStatus();
  }
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("thresholds", table));
  if (!view.dense())
    return Invalid("thresholds", "`thresholds` must list every cell");
  if (table.column_names().empty() &&
      !std::ranges::is_sorted(message.responses()))
    return Invalid("responses",
                   "the columns of `thresholds` go with the responses from the "
                   "lowest up, so list `responses` in that order");
  RO_RETURN_IF_ERROR(
      input.graph.CheckShape("thresholds", ShapeOf(table), {levels}));
  RO_ASSIGN_OR_RETURN(
      input.parameters.by_response,
      input.graph.RowsByVertex("thresholds", table, input.warnings));
  input.notes.push_back(
      absl::StrCat("the columns of `thresholds` are for the responses ",
                   absl::StrJoin(responses, ", ")));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<IsingInput> CheckIsing(const v1::Ising& message) {
  if ((message.has_weights() ? 1 : 0) + (message.has_graph() ? 1 : 0) +
          (message.grid().empty() ? 0 : 1) !=
      1) {
    return Invalid("grid", "give one of `grid`, `graph` and `weights`");
  }
  RO_RETURN_IF_ERROR(CheckGridOptions(message));
  if (!message.has_weights() && !message.has_beta()) {
    return Invalid(
        "beta", "`beta` is required: a finite number from -1000000 to 1000000");
  }
  std::vector<std::string> notes;
  RO_ASSIGN_OR_RETURN(
      GraphInput graph,
      message.has_weights()
          ? CheckWeights(message.weights(), notes)
          : GraphInput::Check(message, {.negative_weights = true}));
  IsingInput input{std::move(graph),
                   {message.has_beta() ? message.beta() : 1, message.field()},
                   std::move(notes),
                   {}};
  RO_RETURN_IF_ERROR(CheckResponses(message, input));
  if (message.has_thresholds())
    RO_RETURN_IF_ERROR(CheckThresholds(message, input));
  RO_ASSIGN_OR_RETURN(
      input.parameters.deltas,
      input.graph.OneOrByVertex("delta", message.delta(), message.delta_table(),
                                input.warnings));
  return input;
}

}  // namespace readonce::catalog
