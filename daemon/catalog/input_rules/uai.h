// Parses the UAI inference competitions' formats for a model and its evidence.
// Every error is INVALID_ARGUMENT, and gives the line.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_UAI_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_UAI_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "daemon/models/elimination/site_law.h"

namespace readonce::catalog {

// A variable may have this many levels.
inline constexpr uint32_t kMostLevels = 1'000'000;

// A factor graph as its user states it. A table may have no variable.
struct Factors {
  std::vector<uint32_t> levels;  // By variable.
  std::vector<models::SiteLaw::Table> tables;
};

absl::StatusOr<Factors> ParseUai(absl::string_view text, Remarks& remarks);

// Returns each observed variable with its level.
absl::StatusOr<std::vector<std::pair<uint32_t, uint32_t>>> ParseEvidence(
    absl::string_view text, const std::vector<uint32_t>& levels);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_UAI_H_
