#include "daemon/models/lattices/permutation.h"

#include "daemon/catalog/chooser.h"
#include "daemon/catalog/layouts.h"
#include "daemon/catalog/method.h"
#include "daemon/models/lattices/direct_permutation.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Permutation& message) {
  const uint32_t size = message.size();
  const double q = message.has_q() ? message.q() : 1;
  const Build chain = [=] {
    return ByCftp(models::Permutation(size, q),
                  {"sort-or-reverse",
                   "leave out `method`, lower size, move q away from 1"},
                  kCopyState);
  };
  const Build direct = [=] {
    return ByDirectDraws({"direct", "lower size"},
                         [size, model = models::DirectPermutation(size, q)](
                             entropy::BitStream& bits, v1::Sample& sample) {
                           model.Draw(ValuesOf(sample, size), bits);
                         });
  };
  return ArrayRecipe(
      {size}, Integers("value", 0, size - 1, v1::Drawing::KIND_PERMUTATION),
      message.method().empty()
          ? std::bind_front(NewByBlocks, direct, chain)
          : (message.method() == "direct" ? direct : chain));
}

}  // namespace readonce::catalog
