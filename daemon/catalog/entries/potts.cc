// The model potts: colours on a graph, where neighbours tend to agree or to
// differ.
#include <algorithm>
#include <cmath>
#include <vector>

#include "daemon/catalog/elimination.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/catalog/potts_input.h"
#include "daemon/catalog/site_model.h"
#include "daemon/catalog/statistics.h"
#include "daemon/models/spins/network_ising.h"
#include "daemon/models/spins/random_cluster.h"
#include "daemon/models/spins/set_heat_bath.h"
#include "daemon/models/spins/signed_clusters.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using SharedPotts = std::shared_ptr<const PottsInput>;

// Whether the couplings are at least 0, and there are no fields. Clamps that
// all have one colour are then one more site, the ghost.
bool IsFerromagnet(const PottsInput& input) {
  const auto differ = [](const auto& one, const auto& next) {
    return one.second != next.second;
  };
  if (!input.fields.empty() ||
      std::ranges::adjacent_find(input.clamps, differ) != input.clamps.end())
    return false;
  if (input.graph.grid()) return input.beta >= 0;
  return std::ranges::all_of(input.Couplings().edges,
                             [](const Edge& edge) { return edge.weight >= 0; });
}

// Two colours are spins, whose bond is (1 + s s') / 2.
Graph SpinCouplings(Graph graph) {
  for (Edge& edge : graph.edges) edge.weight /= 2;
  return graph;
}

// Whether two colours that are free become a ferromagnet by a change of signs.
bool HasSignedClusters(const PottsInput& input) {
  if (input.colours != 2 || !input.fields.empty() || !input.clamps.empty())
    return false;
  return input.graph.grid()
             ? input.graph.grid()->IsBipartite()
             : models::SignedClusters::Of(input.Couplings(), {}).has_value();
}

Method::Info ClusterInfo() {
  return {"random-cluster",
          "move away from the critical point, use fewer sites"};
}

std::unique_ptr<Planner> BySignedClusters(const SharedPotts& input) {
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the recipe has checked.
  auto clusters =
      models::SignedClusters::Of(SpinCouplings(input->Couplings()), {}).value();
  models::RandomCluster chain = clusters.TakeChain(input->graph.grid());
  return ByCftp(
      std::move(chain), ClusterInfo(),
      [clusters = std::move(clusters), sites = input->graph.vertices()](
          const models::RandomCluster& model, const std::vector<uint8_t>& state,
          entropy::BitStream& bits, v1::Sample& sample) {
        clusters.Colour(model, state, ValuesOf(sample, sites), bits);
      });
}

std::unique_ptr<Planner> ByColouredClusters(const SharedPotts& input) {
  Graph graph = input->Couplings();
  const uint32_t ghost = graph.vertices;
  if (!input->clamps.empty()) ++graph.vertices;
  for (Edge& edge : graph.edges) {
    if (input->clamps.contains(edge.from)) edge.from = ghost;
    if (input->clamps.contains(edge.to)) edge.to = ghost;
  }
  std::erase_if(graph.edges,
                [](const Edge& edge) { return edge.from == edge.to; });
  return ByCftp(
      models::RandomCluster(graph, input->colours, !input->clamps.empty(),
                            input->graph.grid()),
      ClusterInfo(),
      [input, ghost](const models::RandomCluster& model,
                     const std::vector<uint8_t>& state,
                     entropy::BitStream& bits, v1::Sample& sample) {
        const std::vector<uint32_t> colours =
            model.Colour(state, input->colours, bits);
        // The ghost's cluster has colour 0, so all colours are shifted to suit
        // it.
        const uint32_t shift =
            input->clamps.empty() ? 0 : input->clamps.begin()->second;
        const std::span<int32_t> values = ValuesOf(sample, ghost);
        for (uint32_t site = 0; site < ghost; ++site)
          values[site] =
              static_cast<int32_t>((colours[site] + shift) % input->colours);
        for (const auto& [site, colour] : input->clamps) values[site] = colour;
      });
}

std::unique_ptr<Planner> ByPottsHeatBath(const SharedPotts& input) {
  const Method::Info info{"heat-bath",
                          input->beta == -HUGE_VAL
                              ? "use more `colors`, use fewer sites"
                              : "bring beta closer to 0, use fewer sites"};
  Sites sites = PottsSites(*input);
  models::SiteLaw& law = sites.law;
  const auto encode = EncoderOf(sites, input->graph.vertices());
  if (law.levels != 2 || input->beta == -HUGE_VAL ||
      std::ranges::count(law.fields, -HUGE_VAL) > 0)
    return ByCftp(models::SetHeatBath(std::move(law)), info, encode);
  // Spins have tighter bounds.
  std::vector<double> fields(law.graph.vertices);
  for (uint32_t site = 0; site < fields.size(); ++site)
    fields[site] = (law.field(site, 1) - law.field(site, 0)) / 2;
  return ByCftp(models::NetworkIsing(SpinCouplings(std::move(law.graph)),
                                     std::move(fields)),
                info, encode);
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

// Returns log Z at a beta of 0.
double IndependentLogPartition(const PottsInput& input) {
  if (input.fields.empty())
    return static_cast<double>(input.graph.vertices() - input.clamps.size()) *
           std::log(input.colours);
  double total = 0;
  for (uint32_t site = 0; site < input.graph.vertices(); ++site) {
    auto fields = std::span(input.fields)
                      .subspan(size_t{site} * input.colours, input.colours);
    if (input.clamps.contains(site))
      fields = fields.subspan(input.clamps.at(site), 1);
    const double highest = std::ranges::max(fields);
    double sum = 0;
    for (const double field : fields) sum += std::exp(field - highest);
    total += highest + std::log(sum);
  }
  return total;
}

SiteModel PottsSiteModel(const SharedPotts& input) {
  const auto slope = [graph =
                          std::make_shared<const Graph>(input->Couplings())](
                         SiteModel::State state, double /*t*/) {
    return Agreement(*graph, state);
  };
  const auto log_weight = [input, slope](SiteModel::State state) {
    for (const auto& [site, colour] : input->clamps) {
      if (state[site] != colour) return -HUGE_VAL;
    }
    double sum = slope(state, 1);
    for (uint32_t site = 0; site < state.size(); ++site)
      sum += input->field(site, state[site]);
    return sum;
  };
  SiteModel model{SiteModel::Range(0, input->colours), log_weight,
                  [input] { return PottsSites(*input); }};
  if (std::isfinite(input->beta))
    model.path = {"beta", [beta = input->beta](double t) { return beta * t; },
                  slope, IndependentLogPartition(*input)};
  if (input->clamps.empty() && input->beta != 0)
    model.least_work = LeastTableWork(input->graph, input->colours);
  return model;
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
  const bool is_ferromagnet = IsFerromagnet(*input);
  const bool has_clusters = is_ferromagnet || HasSignedClusters(*input);
  if (!input->fields.empty() || !input->clamps.empty())
    recipe.shared_bytes +=
        3.0 * sizeof(double) * input->colours * input->graph.vertices();
  if (!is_ferromagnet || message.method() == "heat-bath") {
    recipe.lane_bytes += models::SetHeatBath::BytesASite(input->colours) *
                             input->graph.vertices() +
                         64.0 * input->colours;
  }
  if (has_clusters) input->graph.AllowForClusters(recipe);
  const bool is_named = !message.method().empty();
  RO_ASSIGN_OR_RETURN(
      recipe.build,
      Choose(
          message.method(),
          {{.name = "random-cluster",
            .build = std::bind_front(
                is_ferromagnet ? ByColouredClusters : BySignedClusters, input),
            .objection = has_clusters
                             ? ""
                             : "needs couplings of at least 0, no `fields`, "
                               "and at most one colour in `clamp`"},
           {.name = "heat-bath",
            .build = std::bind_front(ByPottsHeatBath, input),
            .only_if_named = is_ferromagnet},
           ByElimination(
               is_named, input->graph, input->colours,
               [input] { return PottsSites(*input); },
               input->clamps.empty())}));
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
