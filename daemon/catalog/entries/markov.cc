// The model markov: the stationary law of the user's own matrix of transitions.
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

// The sums of a matrix's rows and columns.
struct Margins {
  explicit Margins(const MatrixView& view, uint32_t states)
      : rows(states), columns(states), entry_of_row(states, -1) {
    for (int i = 0; i < view.size(); ++i) {
      const auto [row, column, value] = view[i];
      rows[row] += value;
      columns[column] += value;
      entry_of_row[row] = i;
    }
  }

  std::vector<double> rows;
  std::vector<double> columns;
  std::vector<int> entry_of_row;  // Any one, for its line in an error.
};

absl::Status CheckProbabilities(const MatrixView& view, const Margins& sums,
                                std::vector<std::string>& warnings) {
  for (uint32_t row = 0; row < sums.rows.size(); ++row) {
    if (std::abs(sums.rows[row] - 1) <= kRoundedSum) continue;
    return view.InvalidEntry(
        sums.entry_of_row[row], "row ", row, " (counting from 0) sums to ",
        sums.rows[row], ", not 1",
        WorstError(sums.columns) <= kRoundedSum
            ? "; the columns do, so transpose the matrix"
            : "; if these are counts of transitions, give `entries` counts, "
              "and if rates, `entries` rates");
  }
  const double error = WorstError(sums.rows);
  if (error > kExactSum && WorstError(sums.columns) <= kExactSum) {
    return Invalid(
        "matrix",
        "`matrix`: the columns sum to 1, but the rows do not (one is off by ",
        error, "); transpose it, so that each row is a state's next step");
  }
  if (error > kExactSum)
    warnings.push_back(absl::StrCat("rows sum to 1 only within ", error,
                                    ", so each was rescaled"));
  return absl::OkStatus();
}

// A chain in continuous time with rates Q has the stationary law of the chain
// I + Q / c, for any c that is no less than each state's rate of leaving.
absl::Status Uniformise(const MatrixView& view, const Margins& sums,
                        Graph& chain, std::vector<std::string>& warnings) {
  std::erase_if(chain.edges,
                [](const Edge& edge) { return edge.from == edge.to; });
  std::vector<double> leaving(chain.vertices);
  for (const Edge& edge : chain.edges) leaving[edge.from] += edge.weight;
  const bool has_diagonal = leaving != sums.rows;
  // How far the worst row and the worst column are from summing to 0, as
  // shares.
  double row_error = 0;
  double column_error = 0;
  for (uint32_t state = 0; state < chain.vertices && has_diagonal; ++state) {
    const double scale =
        std::max({leaving[state], leaving[state] - sums.rows[state], 1e-300});
    row_error = std::max(row_error, std::abs(sums.rows[state]) / scale);
    column_error =
        std::max(column_error, std::abs(sums.columns[state]) / scale);
    if (row_error > kRoundedSum)
      return view.InvalidEntry(sums.entry_of_row[state], "row ", state,
                               " (counting from 0) sums to ", sums.rows[state],
                               "; each row of rates must hold those out of its "
                               "state, and sum to 0 unless the whole diagonal "
                               "is 0. If the columns do, transpose the matrix");
  }
  if (row_error > kExactSum && column_error < row_error / 2)
    return Invalid("matrix",
                   "`matrix`: its columns come closer to summing to 0 than its "
                   "rows do; transpose it, so that each row has the rates out "
                   "of a state, or make its diagonal 0");
  if (row_error > kExactSum)
    warnings.push_back(absl::StrCat("rows sum to 0 only within a share of ",
                                    row_error,
                                    ", so the diagonal is not used"));
  const double fastest = *std::max_element(leaving.begin(), leaving.end());
  const double clock = fastest > 0 ? fastest : 1;
  for (uint32_t state = 0; state < chain.vertices; ++state) {
    if (leaving[state] < clock)
      chain.edges.push_back({state, state, clock - leaving[state]});
  }
  for (Edge& edge : chain.edges) edge.weight /= clock;
  return absl::OkStatus();
}

absl::StatusOr<Graph> CheckTransitions(const v1::Markov& message,
                                       std::vector<std::string>& warnings) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("matrix", message.matrix()));
  RO_ASSIGN_OR_RETURN(Graph graph, view.ToGraph());
  const bool has_rates = message.entries() == "rates";
  const bool has_counts = message.entries() == "counts";
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, value] = view[i];
    if (value >= 0 || (has_rates && row == column)) continue;
    return view.InvalidEntry(
        i, "a ",
        has_rates    ? "rate"
        : has_counts ? "count"
                     : "probability",
        " must be at least 0; got ", value,
        row == column ? ". If this is a rate matrix, give `entries` rates"
                      : "");
  }
  const Margins sums(view, graph.vertices);
  if (has_rates) {
    RO_RETURN_IF_ERROR(Uniformise(view, sums, graph, warnings));
    return graph;
  }
  if (!has_counts) RO_RETURN_IF_ERROR(CheckProbabilities(view, sums, warnings));
  for (uint32_t row = 0; row < graph.vertices; ++row) {
    if (sums.rows[row] > 0) continue;
    return view.InvalidEntry(sums.entry_of_row[row], "row ", row,
                             " (counting from 0) has no counts, so where that "
                             "state leads is not known; leave the state out");
  }
  for (Edge& edge : graph.edges) edge.weight /= sums.rows[edge.from];
  return graph;
}

TableLayout LayOutStationaryLaw(
    const std::shared_ptr<const Graph>& transitions,
    const std::shared_ptr<const models::FillPattern>& pattern) {
  const double most_bits = std::log2(transitions->vertices);
  return {models::StarMesh::BytesOf(*pattern),
          models::StarMesh::WorkOf(*pattern), 10 + 6 * most_bits, most_bits,
          [=](entropy::BitStream& bits) -> DrawFromTables {
            const Adjacency arcs(*transitions, Adjacency::Direction::kForwards);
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
  RO_ASSIGN_OR_RETURN(Graph transitions, CheckTransitions(message, warnings));
  const Adjacency backwards(transitions, Adjacency::Direction::kBackwards);
  const Adjacency forwards(transitions, Adjacency::Direction::kForwards);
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
  const bool is_named = !message.method().empty();
  RO_ASSIGN_OR_RETURN(
      recipe.build,
      Choose(message.method(),
             {{"coalescing-walks", Candidate::kChain, chain},
              ByStarMesh(is_named, input,
                         {"merge states", models::StarMesh::kBytesAnEntry, 10,
                          LayOutStationaryLaw})}));
  return recipe;
}

}  // namespace readonce::catalog
