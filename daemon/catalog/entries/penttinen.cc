#include "daemon/catalog/points/point_methods.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Penttinen& message) {
  RO_ASSIGN_OR_RETURN(const PointInput input, CheckPointInput(message));
  return PairRecipe(input, models::Penttinen(message.gamma(), message.radius()),
                    2 * message.radius(), "lower beta or radius, raise gamma");
}

}  // namespace readonce::catalog
