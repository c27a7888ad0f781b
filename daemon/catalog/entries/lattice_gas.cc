// The model lattice-gas: independent sets of a graph, weighted by their size.
#include "daemon/models/spins/lattice_gas.h"

#include <cmath>

#include "daemon/catalog/elimination.h"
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

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::LatticeGas& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input,
                      GraphInput::Check(message, {.loops = false}));
  Recipe recipe = input.StartRecipe(Levels("occupied", {0, 1}));
  const Build chain = [input, fugacity = message.fugacity()] {
    return ByCftp(models::LatticeGas(input.Build(), fugacity),
                  {"heat-bath",
                   "lower fugacity (on a 2-D grid the critical value is 3.8)"},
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
