#include "daemon/catalog/catalog.h"

#include "daemon/catalog/entries.h"
#include "daemon/catalog/parameters.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> Check(const v1::Model& model) {
  RO_RETURN_IF_ERROR(CheckParameters(model));
  switch (model.kind_case()) {
    case v1::Model::kStrauss:
      return RecipeFor(model.strauss());
    case v1::Model::kHardcore:
      return RecipeFor(model.hardcore());
    case v1::Model::kIsing:
      return RecipeFor(model.ising());
    case v1::Model::KIND_NOT_SET:
      break;
  }
  return absl::InvalidArgumentError(
      "model is required; 'readonce models' lists them");
}

}  // namespace readonce::catalog
