// The model potts: colours on a graph, where neighbours tend to agree or to
// differ.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "daemon/catalog/elimination.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/catalog/site_model.h"
#include "daemon/catalog/statistics.h"
#include "daemon/models/spins/network_ising.h"
#include "daemon/models/spins/random_cluster.h"
#include "daemon/models/spins/set_heat_bath.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

struct PottsInput {
  GraphInput graph;
  uint32_t colours;
  double beta;
  std::vector<double>
      fields;  // By site, and then by colour. Empty if all are 0.
  std::vector<std::string> warnings = {};
};
using SharedPotts = std::shared_ptr<const PottsInput>;

// Less a row too many that numbers the colours, as pandas writes it.
v1::Matrix WithoutHeader(v1::Matrix table, uint32_t sites) {
  const auto width = static_cast<int>(table.columns());
  bool has_header = table.rows() == sites + 1 && table.names().empty();
  for (int column = 0; column < width; ++column)
    has_header &= table.values(column) == column;
  if (!has_header) return table;
  table.set_rows(sites);
  table.mutable_values()->erase(table.values().begin(),
                                table.values().begin() + width);
  return table;
}

absl::StatusOr<PottsInput> CheckPotts(const v1::Potts& message) {
  RO_ASSIGN_OR_RETURN(GraphInput graph,
                      GraphInput::Check(message, {.negative_weights = true}));
  PottsInput input{std::move(graph), message.colors(), message.beta(), {}};
  if (!message.has_fields()) {
    if (message.has_colors()) return input;
    return Invalid("colors",
                   "`colors` is required: a whole number from 1 to 1000000; or "
                   "give `fields`");
  }
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("fields", message.fields()));
  const v1::Matrix fields =
      view.dense() ? WithoutHeader(message.fields(), input.graph.vertices())
                   : message.fields();
  if (!message.has_colors()) input.colours = fields.columns();
  if (!view.dense() || fields.rows() != input.graph.vertices() ||
      fields.columns() != input.colours) {
    return Invalid("fields", "`fields` must have a row for each of the ",
                   input.graph.vertices(),
                   " sites, and in it a number for each ",
                   message.has_colors()
                       ? absl::StrCat("of the ", input.colours, " colours")
                       : "colour",
                   "; got ", fields.rows(), " rows of ", fields.columns());
  }
  RO_RETURN_IF_ERROR(
      input.graph.CheckShape("fields", ShapeOf(fields), {input.colours}));
  RO_ASSIGN_OR_RETURN(
      input.fields, input.graph.RowsByVertex("fields", fields, input.warnings));
  if (std::all_of(input.fields.begin(), input.fields.end(),
                  [](double field) { return field == 0; }))
    input.fields.clear();
  return input;
}

models::SiteLaw PottsLaw(const PottsInput& input) {
  Graph graph = input.graph.Build();
  std::erase_if(graph.edges,
                [](const Edge& edge) { return edge.from == edge.to; });
  for (Edge& edge : graph.edges) edge.weight *= input.beta;
  return {input.colours, std::move(graph), input.fields,
          [](uint32_t a, uint32_t b) { return a == b ? 1.0 : 0.0; }};
}

bool HasClusters(const PottsInput& input) {
  if (!input.fields.empty()) return false;
  if (input.graph.grid()) return input.beta >= 0;
  const std::vector<Edge> edges = PottsLaw(input).graph.edges;
  return std::all_of(edges.begin(), edges.end(),
                     [](const Edge& edge) { return edge.weight >= 0; });
}

std::unique_ptr<Planner> ByColouredClusters(const SharedPotts& input) {
  return ByCftp(
      models::RandomCluster(PottsLaw(*input).graph, input->colours),
      {"random-cluster", "move away from the critical point, use fewer sites"},
      [colours = input->colours](const models::RandomCluster& model,
                                 const std::vector<uint8_t>& state,
                                 entropy::BitStream& bits, v1::Sample& sample) {
        kCopyState(model, model.Colour(state, colours, bits), bits, sample);
      });
}

std::unique_ptr<Planner> ByPottsHeatBath(const SharedPotts& input) {
  const Method::Info info{"heat-bath",
                          "bring beta closer to 0, use fewer sites"};
  models::SiteLaw law = PottsLaw(*input);
  if (law.levels != 2)
    return ByCftp(models::SetHeatBath(std::move(law)), info, kCopyState);
  // Two colours are spins, whose bounds are tighter. Their bond is (1 + s s')
  // / 2.
  for (Edge& edge : law.graph.edges) edge.weight /= 2;
  std::vector<double> fields(law.graph.vertices);
  for (uint32_t site = 0; site < fields.size(); ++site)
    fields[site] = (law.field(site, 1) - law.field(site, 0)) / 2;
  return ByCftp(models::NetworkIsing(law.graph, std::move(fields)), info,
                kCopyState);
}

// The weight of the edges whose ends agree.
double Agreement(const Graph& graph, SiteModel::State state) {
  double sum = 0;
  for (const auto& [u, v, weight] : graph.edges)
    sum += u != v && state[u] == state[v] ? weight : 0;
  return sum;
}

Statistics PottsStatistics(const SharedPotts& input) {
  std::vector<std::string> names = {"bonds"};
  for (uint32_t colour = 0; colour < input->colours; ++colour)
    names.push_back(absl::StrCat("colour.", colour));
  return {names, [size = names.size(), graph = input->graph.Build()](
                     const v1::Sample& sample, entropy::BitStream& bits) {
            std::vector<double> values(size);
            values[0] = Agreement(graph, versions::SpanOf(sample.values()));
            for (const int32_t colour : sample.values()) ++values[1 + colour];
            bits.Charge(2 * static_cast<double>(graph.edges.size() + size));
            return values;
          }};
}

SiteModel PottsSiteModel(const SharedPotts& input) {
  const uint32_t colours = input->colours;
  const auto slope = [beta = input->beta, graph = std::make_shared<const Graph>(
                                              input->graph.Build())](
                         SiteModel::State state, double /*t*/) {
    return beta * Agreement(*graph, state);
  };
  const auto log_weight = [input, slope](SiteModel::State state) {
    double sum = slope(state, 1);
    for (size_t site = 0; !input->fields.empty() && site < state.size(); ++site)
      sum += input->fields[site * input->colours + state[site]];
    return sum;
  };
  double independent =
      input->fields.empty() ? input->graph.vertices() * std::log(colours) : 0;
  for (size_t i = 0; i < input->fields.size(); i += colours) {
    const auto fields = std::span(input->fields).subspan(i, colours);
    const double highest = std::ranges::max(fields);
    double sum = 0;
    for (const double field : fields) sum += std::exp(field - highest);
    independent += highest + std::log(sum);
  }
  std::vector<int32_t> values(colours);
  std::iota(values.begin(), values.end(), 0);
  return {values,
          log_weight,
          [input] { return Sites{PottsLaw(*input)}; },
          {"beta", [beta = input->beta](double t) { return beta * t; }, slope,
           independent}};
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Potts& message) {
  RO_ASSIGN_OR_RETURN(PottsInput checked, CheckPotts(message));
  const auto input = std::make_shared<const PottsInput>(std::move(checked));
  Recipe recipe = input->graph.StartRecipe(
      Integers("colour", 0, input->colours - 1, v1::Drawing::KIND_SITES,
               v1::Drawing::SCALE_CATEGORIES));
  recipe.warnings.insert(recipe.warnings.end(), input->warnings.begin(),
                         input->warnings.end());
  if (const std::vector<std::string> colours =
          ListOf(message.fields().column_names());
      !ArePlaceholders(colours))
    recipe.notes.push_back(
        "the colours count from 0 in the order of the columns: " +
        SomeOf(colours));
  recipe.statistics = std::bind_front(PottsStatistics, input);
  recipe.site_model = std::bind_front(PottsSiteModel, input);
  const bool has_clusters = HasClusters(*input);
  if (!has_clusters || message.method() == "heat-bath") {
    recipe.shared_bytes +=
        3.0 * sizeof(double) * static_cast<double>(input->fields.size());
    recipe.lane_bytes += models::SetHeatBath::BytesASite(input->colours) *
                             input->graph.vertices() +
                         64.0 * input->colours;
  }
  const bool is_named = !message.method().empty();
  RO_ASSIGN_OR_RETURN(
      recipe.build,
      Choose(message.method(),
             {{.name = "random-cluster",
               .build = std::bind_front(ByColouredClusters, input),
               .objection =
                   has_clusters
                       ? ""
                       : "needs couplings of at least 0, and no `fields`"},
              {.name = "heat-bath",
               .build = std::bind_front(ByPottsHeatBath, input),
               .only_if_named = has_clusters},
              ByElimination(is_named, input->graph, input->colours,
                            [input] { return Sites{PottsLaw(*input)}; })}));
  if (input->colours == 1) {
    // There is one state, and nothing to eliminate.
    recipe.build = [sites = input->graph.vertices(),
                    name = message.method().empty() ? "elimination"
                                                    : message.method()] {
      return ByDirectDraws(
          {name, "use fewer sites"},
          [sites](entropy::BitStream& bits, v1::Sample& sample) {
            bits.Charge(50.0 + sites);
            ValuesOf(sample, sites);
          });
    };
  }
  return recipe;
}

}  // namespace readonce::catalog
