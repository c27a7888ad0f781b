// Divides a hard core's polygon into strata, and gives each its count of
// points.
#ifndef READONCE_DAEMON_CATALOG_POINTS_STRATA_INPUT_H_
#define READONCE_DAEMON_CATALOG_POINTS_STRATA_INPUT_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

struct Strata {
  std::vector<uint32_t> of_part;  // The stratum of each part of the polygon.
  // The strata's names. The list is empty if each stratum is a feature known
  // only by its number.
  std::vector<std::string> names;
  std::vector<uint32_t> counts;
  std::vector<std::string> warnings;

  // Names a stratum for a message, as in "stratum wood" or "feature 3".
  std::string Title(size_t stratum) const;
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<Strata> CheckStrata(const v1::Hardcore& message);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_STRATA_INPUT_H_
