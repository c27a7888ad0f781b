#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_RECIPE_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_RECIPE_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"
#include "daemon/catalog/points/count_search.h"
#include "daemon/catalog/points/point_input.h"
#include "daemon/catalog/points/point_memory.h"

namespace readonce::catalog {

// A point process and its method, but for its beta.
struct PointFamily {
  BuildAtBeta at_beta;
  double rate_per_beta = 1;  // Of its proposals.
  double bytes_per_proposal = kSweepBytesPerProposal;
  // Whether the expected time a sample is infinite.
  bool unbounded = false;
};

// Of any point process, from its message.
absl::StatusOr<Recipe> PointRecipe(const PointFields& fields);
// With `may_be_direct`, the model offers the method direct.
absl::StatusOr<Recipe> PointRecipe(const PointInput& input, bool may_be_direct);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_RECIPE_H_
