#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/point_methods.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::DiggleGratton& message) {
  RO_ASSIGN_OR_RETURN(const PointInput input, CheckPointInput(message));
  if (message.delta() > message.rho()) {
    return Invalid("delta", "`delta` must be from 0 to `rho`, ", message.rho(),
                   "; got ", message.delta());
  }
  return PairRecipe(
      input,
      models::DiggleGratton(message.delta(), message.rho(), message.kappa()),
      message.rho(), "lower beta, rho or kappa");
}

}  // namespace readonce::catalog
