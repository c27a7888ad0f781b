// One entry for each model. Each field has passed CheckParameters; an entry
// checks what depends on several.
#ifndef READONCE_DAEMON_CATALOG_ENTRIES_H_
#define READONCE_DAEMON_CATALOG_ENTRIES_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/sampler.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Strauss& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Hardcore& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Ising& message);
absl::StatusOr<Recipe> RecipeFor(const v1::StraussHard& message);
absl::StatusOr<Recipe> RecipeFor(const v1::DiggleGratton& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Dgs& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Penttinen& message);
absl::StatusOr<Recipe> RecipeFor(const v1::AreaInteraction& message);
absl::StatusOr<Recipe> RecipeFor(const v1::WidomRowlinson& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Potts& message);
absl::StatusOr<Recipe> RecipeFor(const v1::RandomCluster& message);
absl::StatusOr<Recipe> RecipeFor(const v1::LatticeGas& message);
absl::StatusOr<Recipe> RecipeFor(const v1::SpanningTree& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Autonormal& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Autogamma& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Permutation& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Lozenge& message);
absl::StatusOr<Recipe> RecipeFor(const v1::AlternatingSign& message);
absl::StatusOr<Recipe> RecipeFor(const v1::Markov& message);
absl::StatusOr<Recipe> RecipeFor(const v1::DeadLeaves& message);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_ENTRIES_H_
