// The model lattice-gas: independent sets of a graph, weighted by their size.
#include "daemon/models/spins/lattice_gas.h"

#include <algorithm>
#include <cmath>

#include "daemon/catalog/elimination.h"
#include "daemon/catalog/site_model.h"
#include "daemon/catalog/statistics.h"
#include "daemon/versions/protobuf.h"
#include "entropy/draws/continuous.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

Sites GasSites(const GraphInput& input, double fugacity) {
  models::SiteLaw law{
      2,
      input.Build(),
      {},
      [](uint32_t a, uint32_t b) { return a + b == 2 ? -HUGE_VAL : 0; },
      0};
  for (uint32_t site = 0; site < input.vertices(); ++site)
    law.fields.insert(law.fields.end(), {0, entropy::PortableLog(fugacity)});
  return {std::move(law)};
}

double Occupied(SiteModel::State state) {
  return static_cast<double>(std::ranges::count(state, 1));
}

// Along the path the fugacity goes as t^2, which keeps the slope's variance
// finite at 0.
SiteModel GasSiteModel(const GraphInput& input, double fugacity) {
  const auto log_weight = [fugacity,
                           graph = input.Build()](SiteModel::State state) {
    for (const Edge& edge : graph.edges) {
      if (state[edge.from] + state[edge.to] == 2) return -HUGE_VAL;
    }
    return Occupied(state) > 0 ? Occupied(state) * std::log(fugacity) : 0;
  };
  return {
      {0, 1},
      log_weight,
      std::bind_front(GasSites, input, fugacity),
      {"fugacity", [fugacity](double t) { return fugacity * t * t; },
       [](SiteModel::State state, double t) { return 2 * Occupied(state) / t; },
       0},
      {},
      LeastTableWork(input, 2)};
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::LatticeGas& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input,
                      GraphInput::Check(message, {.loops = false}));
  Recipe recipe = input.StartRecipe(Levels("occupied", {0, 1}));
  recipe.statistics = [] {
    return Statistics{
        {"occupied"},
        [](const v1::Sample& sample, entropy::BitStream& /*bits*/) {
          return std::vector{Occupied(versions::SpanOf(sample.values()))};
        }};
  };
  recipe.site_model = std::bind_front(GasSiteModel, input, message.fugacity());
  const Build chain = [input, fugacity = message.fugacity()] {
    return ByCftp(
        models::LatticeGas(input.Build(), fugacity),
        {"heat-bath",
         "lower fugacity (on a square grid the critical value is 3.8)"},
        kCopyState);
  };
  const bool is_named = !message.method().empty();
  RO_ASSIGN_OR_RETURN(
      recipe.build,
      Choose(message.method(),
             {{"heat-bath", Candidate::kChain, chain},
              ByElimination(
                  is_named, input, 2,
                  std::bind_front(GasSites, input, message.fugacity()))}));
  return recipe;
}

}  // namespace readonce::catalog
