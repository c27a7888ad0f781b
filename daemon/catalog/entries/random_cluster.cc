// The model random-cluster: the Fortuin-Kasteleyn law on a graph's edges.
#include <cmath>

#include "daemon/catalog/graph_input.h"
#include "daemon/catalog/method.h"
#include "daemon/models/spins/random_cluster.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::RandomCluster& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input, GraphInput::Check(message, {}));
  Recipe recipe =
      input.StartRecipe(Integers("edge", 0, 1, v1::Drawing::KIND_EDGES));
  input.AllowForClusters(recipe);
  recipe.layout.clear_names();
  recipe.layout.clear_shape();
  recipe.layout.add_shape(static_cast<uint32_t>(input.edges()));
  recipe.build = [input, p = message.p(), q = message.q()] {
    return ByCftp(models::RandomCluster(Scaled(input.Build(), -std::log1p(-p)),
                                        q, /*has_ghost=*/false, input.grid()),
                  {"random-cluster",
                   "move away from the critical point, use fewer sites"},
                  kCopyState);
  };
  return recipe;
}

}  // namespace readonce::catalog
