// A model with a level at each site of a graph, as Solve() sees it, and its
// exact solution by elimination.
#ifndef READONCE_DAEMON_CATALOG_SITE_MODEL_H_
#define READONCE_DAEMON_CATALOG_SITE_MODEL_H_

#include <functional>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "daemon/catalog/elimination.h"

namespace readonce::catalog {

struct SiteModel {
  using State = std::span<const int32_t>;

  static std::vector<int32_t> Range(int32_t first, uint32_t count) {
    std::vector<int32_t> values(count);
    std::iota(values.begin(), values.end(), first);
    return values;
  }

  // What a site may hold in a sample, in rising order.
  std::vector<int32_t> values;
  // A state's term in Z, as the model's law writes it. It is minus infinity for
  // a state that cannot occur.
  std::function<double(State)> log_weight;
  std::function<Sites()> sites = nullptr;

  // A path of models from one whose sites are independent, at t = 0, to this
  // one, at t = 1. Along it log Z rises by the integral of the mean slope.
  struct Path {
    // This is the one parameter that varies. It is empty if there is no path.
    std::string field = {};
    std::function<double(double t)> parameter = nullptr;
    // The derivative of the state's log weight in t.
    std::function<double(State, double t)> slope = nullptr;
    double first_log_partition = 0;
  };
  Path path = {};

  // A model whose states are only counted has these in place of `sites`, and
  // gets no marginals. The first whose tables fit gives the count.
  std::vector<TableMethod> counters = {};
  // A smaller budget is refused without a search.
  double least_work = 0;
};

// Sets log Z, the levels and the marginals. `reserve` is told the tables' bytes
// before they are allocated, and may refuse. The search for a layout holds up
// to `most_bytes`. A model that is too wide gives OUT_OF_RANGE or
// RESOURCE_EXHAUSTED.
absl::Status SolveExactly(const SiteModel& model, uint32_t sites, double budget,
                          double most_bytes,
                          const std::function<absl::Status(double)>& reserve,
                          entropy::Waiter& waiter, v1::SolveResponse& solution);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_SITE_MODEL_H_
