// The model alternating-sign: uniform alternating-sign matrices, by a chain on
// their height functions.
#include "daemon/catalog/layouts.h"
#include "daemon/catalog/method.h"
#include "daemon/models/lattices/height_function.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::AlternatingSign& message) {
  const uint32_t size = message.size();
  const auto encode = [size](const models::HeightFunction& model,
                             const auto& state, entropy::BitStream& /*bits*/,
                             v1::Sample& sample) {
    for (uint32_t row = 0; row < size; ++row) {
      for (uint32_t column = 0; column < size; ++column)
        sample.add_values(
            models::AlternatingSignEntry(model, state, row, column));
    }
  };
  return ArrayRecipe({size, size}, Levels("entry", {-1, 0, 1}), [=] {
    return ByCftp(models::AlternatingSigns(size), {"glauber", "lower size"},
                  encode);
  });
}

}  // namespace readonce::catalog
