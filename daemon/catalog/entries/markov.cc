#include <algorithm>
#include <cmath>

#include "daemon/catalog/elimination.h"
#include "daemon/models/graphs/markov_chain.h"
#include "daemon/models/graphs/stationary_law.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Enough for 0.33 three times.
constexpr double kRoundedSum = 0.0201;
constexpr double kExactSum = 1e-9;

double WorstError(const std::vector<double>& sums) {
  double worst = 0;
  for (const double sum : sums) worst = std::max(worst, std::abs(sum - 1));
  return worst;
}

absl::StatusOr<models::Graph> CheckTransitions(
    const v1::Matrix& matrix, std::vector<std::string>& warnings) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("matrix", matrix));
  RO_ASSIGN_OR_RETURN(models::Graph graph, view.ToGraph());
  std::vector<double> rows(graph.vertices);
  std::vector<double> columns(graph.vertices);
  std::vector<int> entry_of_row(graph.vertices, -1);
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, value] = view[i];
    if (value < 0)
      return view.InvalidEntry(i, "a probability must be at least 0; got ",
                               value);
    rows[row] += value;
    columns[column] += value;
    entry_of_row[row] = i;
  }
  for (uint32_t row = 0; row < graph.vertices; ++row) {
    if (std::abs(rows[row] - 1) <= kRoundedSum) continue;
    return view.InvalidEntry(entry_of_row[row], "row ", row,
                             " (counting from 0) sums to ", rows[row],
                             ", not 1",
                             WorstError(columns) <= kRoundedSum
                                 ? "; the columns do, so transpose the matrix"
                                 : "");
  }
  if (WorstError(rows) > kExactSum && WorstError(columns) <= kExactSum) {
    return Invalid(
        "matrix",
        "`matrix`: the columns sum to 1, but the rows do not (one is "
        "off by ",
        WorstError(rows),
        "); transpose it, so that each row is a state's next step");
  }
  if (WorstError(rows) > kExactSum) {
    warnings.push_back(absl::StrCat("rows sum to 1 only within ",
                                    WorstError(rows),
                                    ", so each was rescaled"));
  }
  for (models::Edge& edge : graph.edges) edge.weight /= rows[edge.from];
  return graph;
}

TableLayout LayOutStationaryLaw(
    const std::shared_ptr<const models::Graph>& transitions,
    const std::shared_ptr<const models::FillPattern>& pattern) {
  const double most_bits = std::log2(transitions->vertices);
  return {models::StarMesh::BytesOf(*pattern),
          models::StarMesh::WorkOf(*pattern), 10 + 6 * most_bits, most_bits,
          [=](entropy::BitStream& bits) -> DrawFromTables {
            const models::Adjacency arcs(
                *transitions, models::Adjacency::Direction::kForwards);
            return [law = models::StationaryLaw(
                        arcs, models::StarMesh(*pattern), bits)](
                       entropy::BitStream& bits, v1::Sample& sample) {
              sample.add_values(static_cast<int32_t>(law.Draw(bits)));
            };
          }};
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Markov& message) {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  RO_ASSIGN_OR_RETURN(models::Graph transitions,
                      CheckTransitions(message.matrix(), warnings));
  const models::Adjacency backwards(transitions,
                                    models::Adjacency::Direction::kBackwards);
  const models::Adjacency forwards(transitions,
                                   models::Adjacency::Direction::kForwards);
  const GraphInput input("matrix", std::move(transitions),
                         message.matrix().names());

  const uint32_t closed = backwards.FindOrigin();
  if (const std::optional<uint32_t> apart = backwards.FindUnreachable(closed)) {
    return Invalid("matrix",
                   "`matrix` has several closed classes, so no one stationary "
                   "law: states ",
                   input.NameOf(closed), " and ", input.NameOf(*apart),
                   " cannot reach each other; sample each class by itself");
  }
  std::vector<bool> in_class(input.vertices());
  forwards.MarkReachable(closed, in_class);
  std::vector<uint32_t> recurrent;
  for (uint32_t state = 0; state < input.vertices(); ++state) {
    if (in_class[state]) recurrent.push_back(state);
  }
  if (recurrent.size() < input.vertices()) {
    notes.push_back(absl::StrCat(input.vertices() - recurrent.size(),
                                 " state(s) are transient, and never occur"));
  }

  Recipe recipe = input.StartRecipe(
      Integers("state", 0, input.vertices() - 1, v1::Drawing::KIND_STATE));
  recipe.layout.set_shape(0, 1);
  recipe.layout.clear_names();
  recipe.layout.add_names("state");
  // The bounds, a twin's, and scratch space.
  recipe.lane_bytes = 3.0 * sizeof(uint32_t) * input.vertices();
  recipe.notes = notes;
  recipe.warnings = warnings;
  recipe.layout.mutable_value_names()->Add(input.names().begin(),
                                           input.names().end());
  const Build chain = [input, recurrent] {
    return ByCftp(
        models::MarkovChain(input.Build(), recurrent),
        {"coalescing-walks", "the chain mixes too slowly: merge states"},
        [](const auto& /*model*/, uint32_t state, entropy::BitStream& /*bits*/,
           v1::Sample& sample) {
          sample.add_values(static_cast<int32_t>(state));
        });
  };
  recipe.build = DirectOr(chain, message.method(), input,
                          {"merge states", models::StarMesh::kBytesAnEntry, 10,
                           LayOutStationaryLaw});
  return recipe;
}

}  // namespace readonce::catalog
