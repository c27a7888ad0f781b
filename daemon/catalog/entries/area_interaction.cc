#include "daemon/models/points/area_interaction.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/point_methods.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

models::PointProcess ProcessOf(const v1::AreaInteraction& message,
                               const models::Region::Shape& shape) {
  if (message.eta() == 1 || message.radius() == 0) return {};
  // With eta = 0, no two discs overlap.
  if (message.eta() == 0)
    return {.pairs = {models::Hardcore(2 * message.radius())}};
  return {.term = std::make_shared<models::AreaInteraction>(
              message.eta(), message.radius(), shape)};
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::AreaInteraction& message) {
  RO_ASSIGN_OR_RETURN(const PointInput input, CheckPointInput(message));
  const models::Region::Shape& shape = input.region->shape();
  if (shape.dimensions != 2)
    return Invalid("window",
                   "`window` must be 2-D, since this model measures areas");
  const double reach = 2 * message.radius();
  if (message.eta() == 0 && shape.periodic &&
      std::min(shape.box.side(0), shape.box.side(1)) < reach) {
    return Invalid(
        "eta",
        "`eta` 0 leaves no room for a point, since on so small a torus a disc "
        "overlaps itself; raise eta");
  }
  RO_ASSIGN_OR_RETURN(
      PointFamily family,
      FamilyOf(input, ProcessOf(message, shape),
               {.advice = "lower beta or radius, bring eta closer to 1"}));
  return PointRecipe(input, std::move(family), reach);
}

}  // namespace readonce::catalog
