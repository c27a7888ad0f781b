// Finds the beta at which samples with a given number of points are cheapest to
// get by rejection. with_count.h then does the rejection.
#ifndef READONCE_DAEMON_CATALOG_POINTS_COUNT_SEARCH_H_
#define READONCE_DAEMON_CATALOG_POINTS_COUNT_SEARCH_H_

#include <functional>
#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"

namespace readonce::catalog {

// Builds one point process at any beta.
using BuildAtBeta = std::function<std::unique_ptr<Planner>(double beta)>;

// A point process conditioned on its number of points.
struct CountProblem {
  BuildAtBeta at_beta;
  int points = 0;
  double beta = 0;
  // If this is set, the conditioned law does not depend on beta. Then `beta` is
  // only where the search starts, and the search stays below this bound.
  std::optional<double> most_beta;
  bool wants_blocks = false;
  bool names_method = false;  // Whether the request has `method`.
};

// What pseudorandom samples at one beta showed.
struct CountChoice {
  double beta = 0;
  std::shared_ptr<Planner> planner;
  double mean = 0;  // The mean number of points.
  // The share of draws that have the wanted number of points, or 0 if that
  // number is out of reach.
  double acceptance = 0;
  double work_per_draw = 0;

  double cost() const { return work_per_draw / acceptance; }
};

// Returns the cheapest beta that it finds. Without `most_beta` it only measures
// `problem.beta`. It spends no entropy.
absl::StatusOr<CountChoice> SearchBeta(const CountProblem& problem,
                                       double budget, entropy::Waiter& waiter);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_COUNT_SEARCH_H_
