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
    case v1::Model::kStraussHard:
      return RecipeFor(model.strauss_hard());
    case v1::Model::kDiggleGratton:
      return RecipeFor(model.diggle_gratton());
    case v1::Model::kDgs:
      return RecipeFor(model.dgs());
    case v1::Model::kPenttinen:
      return RecipeFor(model.penttinen());
    case v1::Model::kAreaInteraction:
      return RecipeFor(model.area_interaction());
    case v1::Model::kWidomRowlinson:
      return RecipeFor(model.widom_rowlinson());
    case v1::Model::kPotts:
      return RecipeFor(model.potts());
    case v1::Model::kRandomCluster:
      return RecipeFor(model.random_cluster());
    case v1::Model::kLatticeGas:
      return RecipeFor(model.lattice_gas());
    case v1::Model::kSpanningTree:
      return RecipeFor(model.spanning_tree());
    case v1::Model::kAutonormal:
      return RecipeFor(model.autonormal());
    case v1::Model::kAutogamma:
      return RecipeFor(model.autogamma());
    case v1::Model::kPermutation:
      return RecipeFor(model.permutation());
    case v1::Model::kLozenge:
      return RecipeFor(model.lozenge());
    case v1::Model::kAlternatingSign:
      return RecipeFor(model.alternating_sign());
    case v1::Model::kMarkov:
      return RecipeFor(model.markov());
    case v1::Model::kDeadLeaves:
      return RecipeFor(model.dead_leaves());
    case v1::Model::KIND_NOT_SET:
      break;
  }
  return absl::InvalidArgumentError(
      "model is required; 'readonce models' lists them");
}

}  // namespace readonce::catalog
