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

// A point process given its number of points, when beta does not affect its
// law.
struct CountProblem {
  BuildAtBeta at_beta;
  int points = 0;
  double beta = 0;
  // If set, `beta` is only where a search starts, and it stays below this.
  std::optional<double> most_beta;
};

// What pseudorandom samples at one beta showed.
struct CountTrial {
  double beta = 0;
  std::shared_ptr<Planner> planner;
  // Of the number of points.
  double mean = 0;
  double variance = 0;
  // The share of draws that have the number wanted.
  double acceptance = 0;
  double work_per_draw = 0;

  double cost() const { return work_per_draw / acceptance; }
};

// The cheapest beta that it finds. Spends no entropy.
absl::StatusOr<CountTrial> SearchBeta(const CountProblem& problem,
                                      double budget, entropy::Waiter& waiter);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_COUNT_SEARCH_H_
