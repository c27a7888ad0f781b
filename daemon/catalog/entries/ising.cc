#include <algorithm>
#include <memory>
#include <vector>

#include "daemon/catalog/chooser.h"
#include "daemon/catalog/elimination.h"
#include "daemon/catalog/ising_input.h"
#include "daemon/catalog/method.h"
#include "daemon/models/spins/grid_ising.h"
#include "daemon/models/spins/network_ising.h"
#include "daemon/models/spins/ordered_spins.h"
#include "daemon/models/spins/random_cluster.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::FreeSpins;
using SharedIsing = std::shared_ptr<const IsingInput>;

// On a larger grid only the bit-sliced heat bath is tried unasked.
constexpr uint32_t kMostSitesForGraphs = 1 << 21;
// Its memory. Each row of an odd torus has sites on the seam, with tables of
// their own.
constexpr double kPackedSharedBytesPerSite = 6;
constexpr double kPackedSharedBytesPerRow = 128;
constexpr double kPackedLaneBytesPerSite = 10;
// One sweep of the random-cluster chain costs at least this for each edge.
constexpr double kLeastWorkPerBond = 100;
// From just below the critical 0.4407, clusters are the likelier winner.
constexpr double kNearlyCriticalBeta = 0.435;

Method::Info HeatBathInfo() {
  return {
      "heat-bath",
      "bring beta closer to 0 (on a 2-D grid the critical value is 0.44), use "
      "fewer sites"};
}

// An encoder for a state that is the free spins' levels.
auto LevelEncoder(const FreeSpins& spins) {
  return [responses = spins.responses()](
             const auto& /*model*/, const auto& state,
             entropy::BitStream& /*bits*/, v1::Sample& sample) {
    const std::span<int32_t> values = ValuesOf(sample, responses.all_nodes());
    std::copy(state.begin(), state.end(), values.begin());
    responses.Fill(values);
  };
}

Sites SitesOf(const SharedIsing& input) {
  const FreeSpins spins(input->graph.Build(), input->parameters);
  return {spins.law(),
          std::bind_front(&FreeSpins::Responses::Fill, spins.responses())};
}

std::unique_ptr<Planner> ByNetworkHeatBath(const SharedIsing& input) {
  const FreeSpins spins(input->graph.Build(), input->parameters);
  if (!spins.HasPlainSpins())
    return ByCftp(models::OrderedSpins(spins.law(),
                                       input->parameters.ScoresOrResponses()),
                  {"heat-bath", "bring beta closer to 0, use fewer sites"},
                  LevelEncoder(spins));
  return ByCftp(models::NetworkIsing(spins.Couplings(), spins.Fields()),
                HeatBathInfo(), LevelEncoder(spins));
}

std::unique_ptr<Planner> ByGridHeatBath(const SharedIsing& input) {
  return ByCftp(
      models::GridIsing({*input->graph.grid(), input->parameters.beta,
                         input->parameters.field}),
      HeatBathInfo(),
      [sites = input->graph.vertices()](
          const models::GridIsing& model, const models::GridIsing::State& state,
          entropy::BitStream& /*bits*/, v1::Sample& sample) {
        model.Unpack(state, ValuesOf(sample, sites));
      });
}

std::unique_ptr<Planner> ByGridHeatBathOrThrifty(const SharedIsing& input) {
  return NewBySource(std::bind_front(ByGridHeatBath, input),
                     std::bind_front(ByNetworkHeatBath, input));
}

std::unique_ptr<Planner> ByClusters(const SharedIsing& input) {
  const FreeSpins spins(input->graph.Build(), input->parameters);
  const FreeSpins::Bonds bonds = spins.AsBonds();
  return ByCftp(
      models::RandomCluster(bonds.graph, 2, bonds.has_ghost),
      {"random-cluster",
       "move beta away from its critical value, use fewer sites"},
      [responses = spins.responses(), free = spins.law().graph.vertices,
       up = bonds.colour_0_is_up](
          const models::RandomCluster& model, const std::vector<uint8_t>& state,
          entropy::BitStream& bits, v1::Sample& sample) {
        const std::vector<uint32_t> colours = model.Colour(state, 2, bits);
        const std::span<int32_t> values =
            ValuesOf(sample, responses.all_nodes());
        for (uint32_t i = 0; i < free; ++i)
          values[i] = (colours[i] == 0) == up ? 1 : 0;
        responses.Fill(values);
      });
}

absl::StatusOr<Build> ChooseChains(const SharedIsing& input,
                                   const std::string& method, Recipe& recipe) {
  const GraphInput& graph = input->graph;
  const models::IsingParameters& parameters = input->parameters;
  if (method == "elimination") return Build();
  const bool large = graph.vertices() > kMostSitesForGraphs;
  const bool plain = parameters.thresholds.empty() &&
                     parameters.clamps.empty() && parameters.scores.empty() &&
                     parameters.responses == std::vector{-1, 1};
  const bool plain_grid = plain && graph.grid() && graph.grid()->layers == 0;
  const bool ferromagnet =
      graph.grid() && (plain || large)
          ? plain && parameters.beta >= 0
          : parameters.responses.size() == 2 &&
                FreeSpins(graph.Build(), parameters).IsFerromagnet();
  const Contender clusters{
      std::bind_front(ByClusters, input),
      kLeastWorkPerBond * static_cast<double>(graph.edges())};
  if (method == "random-cluster") {
    if (ferromagnet) return clusters.build;
    return Invalid(
        "method",
        "`method` random-cluster needs couplings of at least 0, fields of "
        "one sign, and two responses; leave out `method`");
  }
  // A long strip may yet be eliminated, which takes a graph's memory.
  constexpr uint32_t kWidestStrip = 30;
  if (plain_grid && large &&
      (!method.empty() ||
       std::min(graph.grid()->rows, graph.grid()->columns) > kWidestStrip)) {
    recipe.shared_bytes = kPackedSharedBytesPerSite * graph.vertices() +
                          kPackedSharedBytesPerRow * graph.grid()->rows;
    recipe.lane_bytes = kPackedLaneBytesPerSite * graph.vertices();
    return Build(std::bind_front(ByGridHeatBath, input));
  }
  const Build heat_bath = std::bind_front(
      plain_grid ? ByGridHeatBathOrThrifty : ByNetworkHeatBath, input);
  if (!ferromagnet || (large && graph.grid()) || method == "heat-bath")
    return heat_bath;
  std::vector<Contender> contenders = {{heat_bath}, clusters};
  if (plain_grid && parameters.field == 0 &&
      parameters.beta > kNearlyCriticalBeta)
    std::swap(contenders[0], contenders[1]);
  return Build(std::bind_front(NewCheapest, contenders));
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Ising& message) {
  RO_ASSIGN_OR_RETURN(IsingInput checked, CheckIsing(message));
  const auto input = std::make_shared<const IsingInput>(std::move(checked));
  const std::vector<int32_t>& responses = input->parameters.responses;
  const auto levels = static_cast<uint32_t>(responses.size());
  Recipe recipe = input->graph.StartRecipe(Levels("spin", responses));
  // A field for each level, in the model and while it is built.
  recipe.shared_bytes +=
      2.0 * sizeof(double) * (levels - 2) * input->graph.vertices();
  recipe.notes = input->notes;
  recipe.warnings.insert(recipe.warnings.end(), input->warnings.begin(),
                         input->warnings.end());
  RO_ASSIGN_OR_RETURN(Build chains,
                      ChooseChains(input, message.method(), recipe));
  recipe.build = EliminationOr(
      std::move(chains), message.method(), input->graph, levels,
      std::bind_front(SitesOf, input), input->parameters.clamps.empty());
  return recipe;
}

}  // namespace readonce::catalog
