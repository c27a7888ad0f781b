#include "daemon/catalog/cftp_sampler.h"
#include "daemon/catalog/entries.h"
#include "daemon/catalog/inputs.h"
#include "daemon/models/lattices/dead_leaves.h"
#include "daemon/models/lattices/height_function.h"
#include "daemon/models/lattices/permutation.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::HeightFunction;

Recipe ArrayRecipe(std::initializer_list<uint32_t> shape, int32_t min_value,
                   uint32_t max_value, Build build) {
  Recipe recipe;
  double size = 1;
  for (const uint32_t side : shape) {
    recipe.layout.add_shape(side);
    size *= side;
  }
  recipe.layout.set_min_value(min_value);
  recipe.layout.set_max_value(static_cast<int32_t>(max_value));
  recipe.shared_bytes = 5 * size;
  recipe.lane_bytes = 32 * size;
  recipe.build = std::move(build);
  return recipe;
}

// `entry(model, state, row, column)` gives the matrix.
template <typename Entry>
auto MatrixEncoder(uint32_t rows, uint32_t columns, Entry entry) {
  return [=](const HeightFunction& model, const HeightFunction::State& state,
             entropy::BitStream& /*bits*/, v1::Sample& sample) {
    for (uint32_t row = 0; row < rows; ++row) {
      for (uint32_t column = 0; column < columns; ++column)
        sample.add_values(entry(model, state, row, column));
    }
  };
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Lozenge& message) {
  const uint32_t a = message.sides(0);
  const uint32_t b = message.sides(1);
  const uint32_t c = message.sides(2);
  return ArrayRecipe({a, b}, 0, c, [=, q = message.has_q() ? message.q() : 1] {
    return NewCftpSampler(
        models::Lozenges(a, b, c, q), {"glauber", "shorten the sides"},
        MatrixEncoder(a, b,
                      [](const HeightFunction& model, const auto& state,
                         uint32_t row, uint32_t column) {
                        return model.Height(state, row + 1, column + 1);
                      }));
  });
}

absl::StatusOr<Recipe> RecipeFor(const v1::AlternatingSign& message) {
  const uint32_t size = message.size();
  return ArrayRecipe({size, size}, -1, 1, [size] {
    return NewCftpSampler(
        models::AlternatingSigns(size), {"glauber", "lower size"},
        MatrixEncoder(size, size, models::AlternatingSignEntry));
  });
}

absl::StatusOr<Recipe> RecipeFor(const v1::Permutation& message) {
  const uint32_t size = message.size();
  return ArrayRecipe(
      {size}, 0, size - 1, [size, q = message.has_q() ? message.q() : 1] {
        return NewCftpSampler(
            models::Permutation(size, q),
            {"sort-or-reverse", "lower size, move q away from 1"}, kCopyState);
      });
}

absl::StatusOr<Recipe> RecipeFor(const v1::DeadLeaves& message) {
  RO_ASSIGN_OR_RETURN(const models::GridShape grid,
                      CheckGrid(message.grid(), /*periodic=*/false));
  const uint32_t pixels = grid.rows * grid.columns;
  return ArrayRecipe(
      {grid.rows, grid.columns}, 0, pixels - 1, [=, radius = message.radius()] {
        return NewDirectSampler(
            {"into-the-past", "use a smaller grid or a larger radius"},
            [pixels,
             model = models::DeadLeaves(grid.rows, grid.columns, radius)](
                entropy::BitStream& bits, v1::Sample& sample) {
              model.Draw(ValuesOf(sample, pixels), bits);
            });
      });
}

}  // namespace readonce::catalog
