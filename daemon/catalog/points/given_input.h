#ifndef READONCE_DAEMON_CATALOG_POINTS_GIVEN_INPUT_H_
#define READONCE_DAEMON_CATALOG_POINTS_GIVEN_INPUT_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/models/points/point_process.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// A table of points for `process`: its columns x, y, z and mark if it names
// them, and else as many of those as apply, in that order. Null if it has no
// row. Errors are INVALID_ARGUMENT.
absl::StatusOr<std::shared_ptr<const models::GivenPoints>> CheckGiven(
    const v1::Matrix& table, const models::PointProcess& process,
    const std::vector<std::string>& type_names,
    std::vector<std::string>& warnings);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_GIVEN_INPUT_H_
