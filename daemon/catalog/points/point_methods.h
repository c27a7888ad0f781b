// The methods for point processes, and the choice among them.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "daemon/catalog/points/point_recipe.h"
#include "daemon/models/points/pair_interaction.h"

namespace readonce::catalog {

// In each, `advice` says what to change if the chain does not coalesce.

// Any locally stable interaction, by the sweep.
PointFamily SweepFamily(
    const PointInput& input,
    const std::shared_ptr<const models::Interaction>& interaction,
    const std::string& advice);

// A pair interaction, by the method that `input` names.
PointFamily PairFamily(const PointInput& input,
                       const models::PairInteraction& interaction,
                       const std::string& advice);

// One penalty for all close pairs, which allows two short cuts.
absl::StatusOr<Recipe> StraussRecipe(const PointInput& input, double gamma,
                                     double radius, const std::string& advice);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_
