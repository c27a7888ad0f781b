#include "daemon/catalog/points/point_methods.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Hardcore& message) {
  RO_ASSIGN_OR_RETURN(const PointInput input, CheckPointInput(message));
  return StraussRecipe(input, 0, message.radius(), "lower beta or radius");
}

}  // namespace readonce::catalog
