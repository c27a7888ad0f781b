// The way into the catalog: from a model's message to a checked Recipe.
#ifndef READONCE_DAEMON_CATALOG_CATALOG_H_
#define READONCE_DAEMON_CATALOG_CATALOG_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

// Checks a model's message, quickly and without building the model. An error is
// INVALID_ARGUMENT.
absl::StatusOr<Recipe> Check(const v1::Model& model);

// The last step of Check(), for a model that has been through Normalize().
absl::StatusOr<Recipe> CheckNormalized(const v1::Model& model);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_CATALOG_H_
