#include "daemon/models/points/widom_rowlinson.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_methods.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

constexpr const char* kFewerOrSmallerDiscs = "lower beta or radius";

std::unique_ptr<Planner> ByAlternatingMarks(
    const models::PointProcess& process) {
  return ByCftp(
      models::WidomRowlinson(process.region, process.beta, process.range()),
      {"gibbs", kFewerOrSmallerDiscs},
      [dimensions = process.region->shape().dimensions](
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
  const models::PairInteraction like = models::NoInteraction();
  const models::PairInteraction unlike = models::Hardcore(message.radius());
  RO_ASSIGN_OR_RETURN(
      const PointFamily family,
      FamilyOf(input, {.pairs = {like, unlike, unlike, like}, .marks = 2},
               {.couple = ByAlternatingMarks,
                .coupling_factor = 2,
                .advice = kFewerOrSmallerDiscs}));
  RO_ASSIGN_OR_RETURN(Recipe recipe,
                      PointRecipe(input, family, message.radius()));
  recipe.layout.set_marked(true);
  return recipe;
}

}  // namespace readonce::catalog
