#include "daemon/models/lattices/permutation.h"
#include "daemon/catalog/layouts.h"
#include "daemon/catalog/method.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Permutation& message) {
  const uint32_t size = message.size();
  return ArrayRecipe(
      {size}, Integers("value", 0, size - 1, v1::Drawing::KIND_PERMUTATION),
      [size, q = message.has_q() ? message.q() : 1] {
        return ByCftp(models::Permutation(size, q),
                      {"sort-or-reverse", "lower size, move q away from 1"},
                      kCopyState);
      });
}

}  // namespace readonce::catalog
