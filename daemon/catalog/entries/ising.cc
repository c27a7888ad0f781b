#include <algorithm>
#include <memory>
#include <vector>

#include "daemon/catalog/choices.h"
#include "daemon/catalog/ising_input.h"
#include "daemon/catalog/method.h"
#include "daemon/models/spins/grid_ising.h"
#include "daemon/models/spins/network_ising.h"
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
  return {"heat-bath",
          "bring beta closer to 0 (on a grid the critical value is 0.44), use "
          "fewer sites"};
}

std::unique_ptr<Planner> ByNetworkHeatBath(const SharedIsing& input) {
  FreeSpins spins(input->graph.Build(), input->parameters);
  models::NetworkIsing model(spins.couplings(), spins.fields());
  return ByCftp(std::move(model), HeatBathInfo(),
                [spins = std::move(spins)](
                    const auto& /*model*/, const std::vector<uint8_t>& state,
                    entropy::BitStream& /*bits*/, v1::Sample& sample) {
                  spins.Respond([&](size_t i) { return state[i] != 0; },
                                ValuesOf(sample, spins.all_nodes()));
                });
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
  FreeSpins spins(input->graph.Build(), input->parameters);
  const FreeSpins::Bonds bonds = spins.AsBonds();
  return ByCftp(
      models::RandomCluster(bonds.graph, 2, bonds.has_ghost),
      {"random-cluster",
       "move beta away from its critical value, use fewer sites"},
      [spins = std::move(spins), up = bonds.colour_0_is_up](
          const models::RandomCluster& model, const std::vector<uint8_t>& state,
          entropy::BitStream& bits, v1::Sample& sample) {
        const std::vector<uint32_t> colours = model.Colour(state, 2, bits);
        spins.Respond([&](size_t i) { return (colours[i] == 0) == up; },
                      ValuesOf(sample, spins.all_nodes()));
      });
}

absl::StatusOr<Build> ChooseChains(const SharedIsing& input,
                                   const std::string& method, Recipe& recipe) {
  const GraphInput& graph = input->graph;
  const models::IsingParameters& parameters = input->parameters;
  const bool large = graph.vertices() > kMostSitesForGraphs;
  const bool plain_grid = graph.grid() && parameters.thresholds.empty() &&
                          parameters.clamps.empty() &&
                          parameters.responses == std::array<int32_t, 2>{-1, 1};
  const bool ferromagnet =
      graph.grid() && (plain_grid || large)
          ? plain_grid && parameters.beta >= 0
          : FreeSpins(graph.Build(), parameters).IsFerromagnet();
  const Contender clusters{
      std::bind_front(ByClusters, input),
      kLeastWorkPerBond * static_cast<double>(graph.edges())};
  if (method == "random-cluster") {
    if (ferromagnet) return clusters.build;
    return Invalid(
        "method",
        "`method` random-cluster needs couplings of at least 0, and fields of "
        "one sign; use heat-bath");
  }
  if (plain_grid && large) {
    recipe.shared_bytes = kPackedSharedBytesPerSite * graph.vertices() +
                          kPackedSharedBytesPerRow * graph.grid()->rows;
    recipe.lane_bytes = kPackedLaneBytesPerSite * graph.vertices();
    return Build(std::bind_front(ByGridHeatBath, input));
  }
  const Build heat_bath = std::bind_front(
      plain_grid ? ByGridHeatBathOrThrifty : ByNetworkHeatBath, input);
  if (!ferromagnet || method == "heat-bath") return heat_bath;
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
  const auto [low, high] = std::minmax(input->parameters.responses[0],
                                       input->parameters.responses[1]);
  Recipe recipe = input->graph.StartRecipe(Levels("spin", {low, high}));
  recipe.notes = input->notes;
  RO_ASSIGN_OR_RETURN(recipe.build,
                      ChooseChains(input, message.method(), recipe));
  return recipe;
}

}  // namespace readonce::catalog
