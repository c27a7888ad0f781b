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
  double hard_core = 0;  // No two points are closer.
  // Whether the expected time a sample is infinite.
  bool unbounded = false;
};

// Adds what all point processes have: a beta or a count, and clipping. Two
// points interact when they are closer than `reach`.
absl::StatusOr<Recipe> PointRecipe(const PointInput& input, PointFamily family,
                                   double reach);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_RECIPE_H_
