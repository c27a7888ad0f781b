#include "daemon/models/spins/lattice_gas.h"
#include "daemon/catalog/inputs.h"
#include "daemon/catalog/method.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::LatticeGas& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input,
                      GraphInput::Check(message, {.loops = false}));
  Recipe recipe = input.StartRecipe(Levels("occupied", {0, 1}));
  recipe.build = [input, fugacity = message.fugacity()] {
    return ByCftp(
        models::LatticeGas(input.Build(), fugacity),
        {"heat-bath", "lower fugacity (on a grid the critical value is 3.8)"},
        kCopyState);
  };
  return recipe;
}

}  // namespace readonce::catalog
