#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/points/point_input.h"
#include "daemon/catalog/points/point_recipe.h"

namespace readonce::catalog {

// By the method that `input` names, or else by the cheapest. With
// `may_be_direct`, the model offers that method.
absl::StatusOr<PointFamily> FamilyOf(const PointInput& input,
                                     bool may_be_direct);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_METHODS_H_
