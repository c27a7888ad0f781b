// The methods for point processes.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "daemon/catalog/points/point_choice.h"
#include "daemon/catalog/points/point_recipe.h"
#include "daemon/models/points/point_process.h"

namespace readonce::catalog {

// In each, `advice` says what to change if the model is too dear. The region
// and the beta of a `process` are filled in later.

// By the method that `input` names, or else by the cheapest of the sweep and
// stitching. `methods.couple` takes the sweep's place if it is given.
absl::StatusOr<PointFamily> FamilyOf(const PointInput& input,
                                     models::PointProcess process,
                                     PointMethods methods);

// The same, and the paper's own chains.
absl::StatusOr<Recipe> PairRecipe(const PointInput& input,
                                  const models::PairInteraction& interaction,
                                  double reach, const std::string& advice);

// One penalty for all close pairs, which allows a short cut.
absl::StatusOr<Recipe> StraussRecipe(const PointInput& input, double gamma,
                                     double radius, const std::string& advice);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_
