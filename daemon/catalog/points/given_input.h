// Checks `given`, the table of fixed points on which a point process is
// conditioned.
#ifndef READONCE_DAEMON_CATALOG_POINTS_GIVEN_INPUT_H_
#define READONCE_DAEMON_CATALOG_POINTS_GIVEN_INPUT_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/models/points/point_process.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Reads the given points for `process`. If the table has a column named x, its
// columns x, y, z and mark are found by name. Otherwise as many of those as
// apply are taken in that order. Returns null if the table has no rows. Errors
// are INVALID_ARGUMENT.
absl::StatusOr<std::shared_ptr<const models::GivenPoints>> CheckGiven(
    const v1::Matrix& table, const models::PointProcess& process,
    const std::vector<std::string>& type_names,
    std::vector<std::string>& warnings);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_GIVEN_INPUT_H_
