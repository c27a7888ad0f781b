// The recipe for a hard-core process with a fixed number of points in each
// stratum of its polygon.
#ifndef READONCE_DAEMON_CATALOG_POINTS_STRATA_RECIPE_H_
#define READONCE_DAEMON_CATALOG_POINTS_STRATA_RECIPE_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

inline bool HasStrata(const v1::Hardcore& message) {
  return message.per_feature() || !message.strata().empty() ||
         message.has_counts();
}

absl::StatusOr<Recipe> StrataRecipe(const v1::Hardcore& message);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_STRATA_RECIPE_H_
