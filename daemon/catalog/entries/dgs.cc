#include "daemon/catalog/points/point_methods.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Dgs& message) {
  RO_ASSIGN_OR_RETURN(const PointInput input, CheckPointInput(message));
  return PairRecipe(input, models::DiggleGatesStibbard(message.rho()),
                    message.rho(), "lower beta or rho");
}

}  // namespace readonce::catalog
