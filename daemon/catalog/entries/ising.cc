// The model ising: spins on a grid or a network, and the methods that suit each
// case.
#include <algorithm>
#include <memory>
#include <vector>

#include "daemon/catalog/chooser.h"
#include "daemon/catalog/elimination.h"
#include "daemon/catalog/ising_answers.h"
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
// These give its memory. Each row of an odd torus has sites on the seam, with
// tables of their own.
constexpr double kPackedSharedBytesPerSite = 6;
constexpr double kPackedSharedBytesPerRow = 128;
constexpr double kPackedLaneBytesPerSite = 10;
// One sweep of the random-cluster chain costs at least this for each edge.
constexpr double kLeastWorkPerBond = 100;

// Whether a change of signs makes plain spins on a grid a ferromagnet. Turning
// over every second spin would leave a field of both signs.
bool HasNoFrustration(const GridShape& grid,
                      const models::IsingParameters& parameters) {
  return parameters.beta >= 0 || (parameters.field == 0 && grid.IsBipartite());
}

Method::Info HeatBathInfo() {
  return {"heat-bath",
          "bring beta closer to 0 (on a square grid the critical value is "
          "0.44), use "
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

std::unique_ptr<Planner> ByNetworkHeatBath(const SharedIsing& input) {
  FreeSpins spins(*input->graph.Share(), input->parameters);
  if (!spins.HasPlainSpins())
    return ByCftp(models::OrderedSpins(spins.law(),
                                       input->parameters.ScoresOrResponses()),
                  {"heat-bath", "bring beta closer to 0, use fewer sites"},
                  LevelEncoder(spins));
  auto encoder = LevelEncoder(spins);
  std::vector<double> fields = spins.Fields();
  return ByCftp(
      models::NetworkIsing(std::move(spins).TakeCouplings(), std::move(fields)),
      HeatBathInfo(), std::move(encoder));
}

std::unique_ptr<Planner> ByGridHeatBath(const SharedIsing& input) {
  Method::Info info = HeatBathInfo();
  if (input->graph.vertices() > kMostSitesForGraphs &&
      HasNoFrustration(*input->graph.grid(), input->parameters))
    info.advice = "try `method` random-cluster, " + info.advice;
  return ByCftp(
      models::GridIsing({*input->graph.grid(), input->parameters.beta,
                         input->parameters.field}),
      info,
      [sites = input->graph.vertices()](
          const models::GridIsing& model, const models::GridIsing::State& state,
          entropy::BitStream& /*bits*/, v1::Sample& sample) {
        model.Unpack(state, ValuesOf(sample, sites));
      });
}

// On a grid the bit-sliced heat bath is the faster, and the one for networks
// spends fewer bits.
class EitherHeatBath final : public Planner {
 public:
  explicit EitherHeatBath(const SharedIsing& input)
      : fast_(std::bind_front(ByGridHeatBath, input)),
        thrifty_(std::bind_front(ByNetworkHeatBath, input)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    return (options.scarce_bits ? thrifty_ : fast_)
        .Get()
        .Prepare(options, waiter);
  }

 private:
  OnDemand<Planner> fast_;
  OnDemand<Planner> thrifty_;
};

std::unique_ptr<Planner> ByEitherHeatBath(const SharedIsing& input) {
  return std::make_unique<EitherHeatBath>(input);
}

std::unique_ptr<Planner> ByClusters(const SharedIsing& input) {
  FreeSpins spins(*input->graph.Share(), input->parameters);
  FreeSpins::Responses responses = spins.responses();
  // ChainsFor() has checked that there are clusters.
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access)
  models::SignedClusters clusters = std::move(spins).AsClusters().value();
  models::RandomCluster chain = clusters.TakeChain(input->graph.grid());
  return ByCftp(
      std::move(chain),
      {"random-cluster",
       "move beta away from its critical value, use fewer sites"},
      [responses = std::move(responses), clusters = std::move(clusters)](
          const models::RandomCluster& model, const std::vector<uint8_t>& state,
          entropy::BitStream& bits, v1::Sample& sample) {
        const std::span<int32_t> values =
            ValuesOf(sample, responses.all_nodes());
        clusters.Colour(model, state, values, bits);
        responses.Fill(values);
      });
}

// The chains that suit this model. It lowers the recipe's memory where only the
// bit-sliced one can be chosen.
std::vector<Candidate> ChainsFor(const SharedIsing& input,
                                 const std::string& method, Recipe& recipe) {
  const GraphInput& graph = input->graph;
  const models::IsingParameters& parameters = input->parameters;
  const bool large = graph.vertices() > kMostSitesForGraphs;
  const bool plain = parameters.thresholds.empty() &&
                     parameters.by_response.empty() &&
                     parameters.clamps.empty() && parameters.scores.empty() &&
                     parameters.responses == std::vector{-1, 1};
  const bool plain_grid = plain && graph.grid() && graph.grid()->layers == 0 &&
                          graph.grid()->lattice == GridShape::kSquare;
  const bool has_clusters =
      graph.grid() && (plain || large)
          ? plain && HasNoFrustration(*graph.grid(), parameters)
          : parameters.responses.size() == 2 &&
                (method.empty() || method == "random-cluster") &&
                FreeSpins(*graph.Share(), parameters).AsClusters();
  // A long strip may yet be eliminated, which takes a graph's memory.
  constexpr uint32_t kWidestStrip = 30;
  const bool only_packed =
      plain_grid && large &&
      (method == "heat-bath" ||
       (method.empty() &&
        std::min(graph.grid()->rows, graph.grid()->columns) > kWidestStrip));
  if (only_packed) {
    recipe.shared_bytes = kPackedSharedBytesPerSite * graph.vertices() +
                          kPackedSharedBytesPerRow * graph.grid()->rows;
    recipe.lane_bytes = kPackedLaneBytesPerSite * graph.vertices();
  }
  if (has_clusters && !only_packed) graph.AllowForClusters(recipe);
  const double least_work =
      kLeastWorkPerBond * static_cast<double>(graph.edges());
  const Build heat_bath = std::bind_front(only_packed  ? ByGridHeatBath
                                          : plain_grid ? ByEitherHeatBath
                                                       : ByNetworkHeatBath,
                                          input);
  return {{"heat-bath", Candidate::kChain, heat_bath},
          {.name = "random-cluster",
           .build = std::bind_front(ByClusters, input),
           .forecast =
               [least_work](const PlanOptions&) {
                 return Forecast{.least_work = least_work};
               },
           .objection = has_clusters
                            ? ""
                            : "needs two responses, and couplings and fields "
                              "that a change of signs makes all positive",
           .only_if_named = large && graph.grid()}};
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
  recipe.statistics =
      std::bind_front(IsingStatistics, input, message.has_weights());
  if (message.has_weights())
    recipe.answer_bytes += NetworkStatisticsBytes(*input);
  recipe.site_model = std::bind_front(IsingSiteModel, input);
  recipe.notes = input->notes;
  recipe.warnings.insert(recipe.warnings.end(), input->warnings.begin(),
                         input->warnings.end());
  std::vector<Candidate> candidates =
      ChainsFor(input, message.method(), recipe);
  candidates.push_back(ByElimination(!message.method().empty(), input->graph,
                                     levels, std::bind_front(IsingSites, input),
                                     input->parameters.clamps.empty()));
  RO_ASSIGN_OR_RETURN(recipe.build,
                      Choose(message.method(), std::move(candidates)));
  return recipe;
}

}  // namespace readonce::catalog
