// The model dead-leaves: a mosaic of discs that fall on one another.
#include "daemon/models/lattices/dead_leaves.h"
#include "daemon/catalog/graph_input.h"
#include "daemon/catalog/method.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::DeadLeaves& message) {
  const auto grid = GridShape::Of(message.grid());
  RO_RETURN_IF_ERROR(CheckGrid(grid));
  const auto pixels = static_cast<uint32_t>(grid.sites());
  return ArrayRecipe(
      grid.sides(),
      Integers("leaf", 0, pixels - 1, v1::Drawing::KIND_SITES,
               v1::Drawing::SCALE_IDENTITIES),
      [=, radius = message.radius()] {
        return ByDirectDraws(
            {"into-the-past", "use a smaller grid or a larger radius"},
            [pixels, model = models::DeadLeaves(grid, radius)](
                entropy::BitStream& bits, v1::Sample& sample) {
              model.Draw(ValuesOf(sample, pixels), bits);
            });
      });
}

}  // namespace readonce::catalog
