// The model lozenge: lozenge tilings of a hexagon, by a chain on their height
// functions.
#include "daemon/catalog/layouts.h"
#include "daemon/catalog/method.h"
#include "daemon/models/lattices/height_function.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Lozenge& message) {
  const uint32_t a = message.sides(0);
  const uint32_t b = message.sides(1);
  const uint32_t c = message.sides(2);
  const auto encode = [a, b](const models::HeightFunction& model,
                             const auto& state, entropy::BitStream& /*bits*/,
                             v1::Sample& sample) {
    for (uint32_t row = 1; row <= a; ++row) {
      for (uint32_t column = 1; column <= b; ++column)
        sample.add_values(model.Height(state, row, column));
    }
  };
  return ArrayRecipe({a, b}, Integers("height", 0, c, v1::Drawing::KIND_CUBES),
                     [=, q = message.has_q() ? message.q() : 1] {
                       return ByCftp(models::Lozenges(a, b, c, q),
                                     {"glauber", "shorten the sides"}, encode);
                     });
}

}  // namespace readonce::catalog
