// Checks a factor graph's message, and reduces the model to the levels that the
// evidence and the tables' zeros leave open.
#ifndef READONCE_DAEMON_CATALOG_FACTOR_INPUT_H_
#define READONCE_DAEMON_CATALOG_FACTOR_INPUT_H_

#include <map>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/elimination.h"
#include "daemon/catalog/graph_input.h"
#include "daemon/catalog/input_rules/uai.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

struct FactorInput : Factors {
  // This has the variables and their names, but no edges.
  GraphInput variables;
  // The level of each variable that is observed.
  std::map<uint32_t, int32_t> clamps = {};
  Remarks remarks = {};
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<FactorInput> CheckFactorGraph(const v1::FactorGraph& message);

// Rules out each level for which some table has no positive entry, given the
// levels that are still open, and repeats. Returns the law of the variables
// that are left a choice, or an error if one is left no level. The law may have
// no allowed state even so.
absl::StatusOr<Sites> FactorSites(const FactorInput& input);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_FACTOR_INPUT_H_
