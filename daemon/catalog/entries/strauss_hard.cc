#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/point_methods.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::StraussHard& message) {
  RO_ASSIGN_OR_RETURN(const PointInput input, CheckPointInput(message));
  if (message.hard_radius() > message.radius()) {
    return Invalid("hard_radius", "`hard_radius` must be from 0 to `radius`, ",
                   message.radius(), "; got ", message.hard_radius());
  }
  return PairRecipe(input,
                    models::StraussHard(message.gamma(), message.radius(),
                                        message.hard_radius()),
                    message.radius(), "lower beta or the radii, raise gamma");
}

}  // namespace readonce::catalog
