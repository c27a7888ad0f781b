#include "daemon/models/fields/autonormal.h"
#include "daemon/catalog/inputs.h"
#include "daemon/catalog/method.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Autonormal& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input, GraphInput::Check(message, {}));
  RO_RETURN_IF_ERROR(input.CheckConnected());
  Recipe recipe = input.StartRecipe(Reals("height"));
  recipe.build = [input] {
    return ByCftp(models::Autonormal(input.Build()),
                  {"gibbs", "use fewer vertices"}, kCopyState);
  };
  return recipe;
}

}  // namespace readonce::catalog
