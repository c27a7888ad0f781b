// One entry for each model. Each field has passed CheckParameters; an entry
// checks what depends on several.
#ifndef READONCE_DAEMON_CATALOG_ENTRIES_H_
#define READONCE_DAEMON_CATALOG_ENTRIES_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/sampler.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> RecipeFor(const v1::Strauss& strauss);
absl::StatusOr<Recipe> RecipeFor(const v1::Hardcore& hardcore);
absl::StatusOr<Recipe> RecipeFor(const v1::Ising& ising);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_ENTRIES_H_
