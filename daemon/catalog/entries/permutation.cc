// The model permutation: uniform permutations, or Mallows's law.
#include "daemon/models/lattices/permutation.h"

#include "daemon/catalog/chooser.h"
#include "daemon/catalog/layouts.h"
#include "daemon/catalog/method.h"
#include "daemon/models/lattices/direct_permutation.h"
#include "entropy/status_macros.h"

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
  // The chain is never the cheaper. It is there for requests that want blocks.
  RO_ASSIGN_OR_RETURN(
      const Build build,
      Choose(message.method(), {{"direct", Candidate::kDirect, direct},
                                {"sort-or-reverse", Candidate::kChain, chain,
                                 [](const PlanOptions&) {
                                   return Forecast{.last_resort = true};
                                 }}}));
  return ArrayRecipe(
      {size}, Integers("value", 0, size - 1, v1::Drawing::KIND_PERMUTATION),
      build);
}

}  // namespace readonce::catalog
