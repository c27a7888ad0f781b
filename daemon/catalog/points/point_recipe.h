// The recipe of any point process: its limits and memory, and its planner,
// which is the chooser's with any fixed count and any clipping wrapped round
// it.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_RECIPE_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_RECIPE_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"
#include "daemon/catalog/points/point_input.h"
#include "daemon/catalog/points/point_memory.h"

namespace readonce::catalog {

absl::StatusOr<Recipe> PointRecipe(const PointFields& fields);
absl::StatusOr<Recipe> PointRecipe(const PointInput& input);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_RECIPE_H_
