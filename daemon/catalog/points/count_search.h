// Finds the beta at which a given number of points is cheapest to get.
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

// A point process given its number of points.
struct CountProblem {
  BuildAtBeta at_beta;
  int points = 0;
  double beta = 0;
  // If set, the law does not depend on beta. Then `beta` is only where a search
  // starts, and it stays below this.
  std::optional<double> most_beta;
  bool wants_blocks = false;
};

// What pseudorandom samples at one beta showed.
struct CountChoice {
  double beta = 0;
  std::shared_ptr<Planner> planner;
  double mean = 0;  // Of the number of points.
  // The share of draws that have the number wanted. 0 if it is out of reach.
  double acceptance = 0;
  double work_per_draw = 0;

  double cost() const { return work_per_draw / acceptance; }
};

// The cheapest beta that it finds. Spends no entropy.
absl::StatusOr<CountChoice> SearchBeta(const CountProblem& problem,
                                       double budget, entropy::Waiter& waiter);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_COUNT_SEARCH_H_
