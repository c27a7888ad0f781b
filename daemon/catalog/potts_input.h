// Checks the Potts model's message, and reduces its law to the sites that are
// free, that is, not clamped.
#ifndef READONCE_DAEMON_CATALOG_POTTS_INPUT_H_
#define READONCE_DAEMON_CATALOG_POTTS_INPUT_H_

#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/elimination.h"
#include "daemon/catalog/graph_input.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

struct PottsInput {
  GraphInput graph;
  uint32_t colours;
  // At minus infinity no edge's weight is negative, and neighbours must differ.
  double beta;
  // By site, and then by colour. Empty if all are 0.
  std::vector<double> fields = {};
  std::map<uint32_t, int32_t> clamps = {};
  std::vector<std::string> warnings = {};

  double field(uint32_t site, uint32_t colour) const {
    return fields.empty() ? 0 : fields[size_t{site} * colours + colour];
  }
  // Returns the edges that have an effect, with their weights times beta.
  Graph Couplings() const;
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<PottsInput> CheckPotts(const v1::Potts& message);

// Returns the law of the free sites, in whose fields their clamped neighbours
// are counted. With only one colour, no site is free.
Sites PottsSites(const PottsInput& input);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POTTS_INPUT_H_
