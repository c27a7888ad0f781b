#include "daemon/models/points/widom_rowlinson.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_recipe.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

std::unique_ptr<Planner> ByAlternatingMarks(
    const std::shared_ptr<const models::Region>& region, double radius,
    double beta) {
  return ByCftp(
      models::WidomRowlinson(region, beta, radius),
      {"gibbs", "lower beta or radius"},
      [dimensions = region->shape().dimensions](
          const auto& /*model*/, const models::WidomRowlinson::State& state,
          entropy::BitStream& /*bits*/, v1::Sample& sample) {
        for (const uint32_t mark : {0, 1}) {
          AddSites(state[mark], dimensions, sample);
          sample.mutable_mark()->Resize(sample.x_size(), mark);
        }
      });
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::WidomRowlinson& message) {
  RO_ASSIGN_OR_RETURN(const PointInput input, CheckPointInput(message));
  const PointFamily family{
      .at_beta =
          std::bind_front(ByAlternatingMarks, input.region, message.radius()),
      .rate_per_beta = 2};  // For the two marks.
  RO_ASSIGN_OR_RETURN(Recipe recipe,
                      PointRecipe(input, family, message.radius()));
  recipe.layout.set_marked(true);
  return recipe;
}

}  // namespace readonce::catalog
