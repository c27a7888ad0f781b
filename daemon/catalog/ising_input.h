// Checks the Ising model's message and converts it to a graph and parameters.
// The graph may come as a `grid`, a `graph` or a matrix of `weights`.
#ifndef READONCE_DAEMON_CATALOG_ISING_INPUT_H_
#define READONCE_DAEMON_CATALOG_ISING_INPUT_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/graph_input.h"
#include "daemon/models/spins/free_spins.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

struct IsingInput {
  GraphInput graph;
  models::IsingParameters parameters;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<IsingInput> CheckIsing(const v1::Ising& message);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_ISING_INPUT_H_
