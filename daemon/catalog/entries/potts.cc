#include <vector>

#include "daemon/catalog/inputs.h"
#include "daemon/catalog/method.h"
#include "daemon/models/spins/random_cluster.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Potts& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input, GraphInput::Check(message, {}));
  Recipe recipe = input.StartRecipe(Integers("colour", 0, message.colors() - 1,
                                             v1::Drawing::KIND_SITES,
                                             v1::Drawing::SCALE_CATEGORIES));
  recipe.build = [input, beta = message.beta(), colours = message.colors()] {
    return ByCftp(
        models::RandomCluster(models::Scaled(input.Build(), beta), colours),
        {"random-cluster",
         "move away from the critical point, use fewer sites"},
        [colours](const models::RandomCluster& model,
                  const std::vector<uint8_t>& state, entropy::BitStream& bits,
                  v1::Sample& sample) {
          kCopyState(model, model.Colour(state, colours, bits), bits, sample);
        });
  };
  return recipe;
}

}  // namespace readonce::catalog
