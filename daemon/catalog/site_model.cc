#include "daemon/catalog/site_model.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "daemon/catalog/failure.h"
#include "daemon/models/elimination/site_tables.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// The marginals take about as much work and memory again as the tables.
constexpr double kSolvingOverTables = 2;

// The log weight that `law` gives to the state with every site at level 0.
double WeightOfLowest(const models::SiteLaw& law) {
  double sum = 0;
  for (uint32_t site = 0; site < law.graph.vertices; ++site)
    sum += law.field(site, 0);
  for (const Edge& edge : law.graph.edges) sum += edge.weight * law.bond(0, 0);
  return sum;
}

}  // namespace

absl::Status SolveExactly(const SiteModel& model, uint32_t sites, double budget,
                          const std::function<absl::Status(double)>& reserve,
                          entropy::Waiter& waiter,
                          v1::SolveResponse& solution) {
  Sites free = model.sites();
  models::SiteLaw& law = free.law;
  // A site that is held fixed has the same value in both of these states.
  const auto state_at = [&](int32_t level) {
    std::vector<int32_t> state(sites, level);
    if (free.finish) free.finish(state);
    return state;
  };
  const std::vector<int32_t> lowest = state_at(0);
  const std::vector<int32_t> highest =
      state_at(static_cast<int32_t>(law.levels) - 1);
  // The law leaves out the terms that no free site changes, and TrimFields()
  // takes off each site's highest field.
  double left_out = model.log_weight(lowest) - WeightOfLowest(law);
  for (size_t i = 0; i < law.fields.size(); i += law.levels)
    left_out += std::ranges::max(std::span(law.fields).subspan(i, law.levels));

  models::SiteTables::Solution found;
  if (law.levels == 1) {
    left_out = model.log_weight(lowest);
  } else {
    if (!models::TrimFields(law))
      return Fail(
          v1::Failure::REASON_BEYOND_LIMIT, "beta",
          "elimination needs couplings that sum to at most 1e15 in size");
    absl::Status verdict = Fail(
        v1::Failure::REASON_BUDGET_SPENT, "budget",
        absl::StrFormat(
            "the graph is too wide to eliminate within the work budget of %g",
            budget));
    const absl::Status charged =
        WithoutBits(budget, waiter, [&](entropy::BitStream& bits) {
          // No entry of a table takes less than a unit of work.
          const auto order = models::FindSiteOrder(law.graph, law.levels,
                                                   budget / law.levels, bits);
          if (!order) return;
          const models::SiteTables::Cost cost =
              models::SiteTables::CostOf(*order, law.levels);
          if (kSolvingOverTables * cost.work > budget) return;
          verdict = reserve(kSolvingOverTables * cost.bytes);
          bits.LimitWork(HUGE_VAL);
          if (verdict.ok())
            found = models::SiteTables(law, *order, bits).Solve(*order, bits);
        });
    if (!absl::IsOutOfRange(charged)) RO_RETURN_IF_ERROR(charged);
    RO_RETURN_IF_ERROR(verdict);
  }

  solution.set_log_partition(found.log_partition + left_out);
  solution.mutable_levels()->Add(model.values.begin(), model.values.end());
  auto next = found.marginals.begin();
  for (uint32_t site = 0; site < sites; ++site) {
    for (const int32_t value : model.values)
      solution.add_marginals(lowest[site] != highest[site]
                                 ? *next++
                                 : (value == lowest[site] ? 1 : 0));
  }
  return absl::OkStatus();
}

}  // namespace readonce::catalog
