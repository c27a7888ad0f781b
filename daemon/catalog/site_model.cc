#include "daemon/catalog/site_model.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "daemon/catalog/failure.h"
#include "daemon/models/elimination/site_tables.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// The marginals take about as much work and memory again as the tables.
constexpr double kSolvingOverTables = 2;

using Reserve = std::function<absl::Status(double)>;

// Runs `work`, which returns whether the tables fit in the budget.
absl::Status WithinBudget(
    double budget, entropy::Waiter& waiter,
    const std::function<bool(entropy::BitStream&)>& work) {
  bool fits = false;
  absl::Status status = WithoutBits(
      budget, waiter, [&](entropy::BitStream& bits) { fits = work(bits); });
  if (status.ok() ? fits : !absl::IsOutOfRange(status)) return status;
  return Fail(
      v1::Failure::REASON_BUDGET_SPENT, "budget",
      absl::StrFormat(
          "the graph is too wide to eliminate within the work budget of %g",
          budget));
}

// Once the tables' memory is granted, they are built whatever they cost.
void Commit(const Reserve& reserve, double bytes, entropy::BitStream& bits) {
  if (absl::Status status = reserve(bytes); !status.ok())
    throw entropy::Interrupted(std::move(status));
  bits.LimitWork(HUGE_VAL);
}

absl::Status Count(const SiteModel& model, double budget, double most_bytes,
                   const Reserve& reserve, entropy::Waiter& waiter,
                   v1::SolveResponse& solution) {
  absl::Status status;
  for (const TableMethod& method : model.counters) {
    status = WithinBudget(budget, waiter, [&](entropy::BitStream& bits) {
      if (method.least_work > budget) return false;
      const std::optional<TableLayout> layout =
          method.lay_out(most_bytes, bits);
      if (!layout || layout->work > budget) return false;
      Commit(reserve, layout->bytes, bits);
      solution.set_log_partition(layout->count(bits));
      return true;
    });
    if (!absl::IsOutOfRange(status) && !absl::IsResourceExhausted(status))
      break;
  }
  return status;
}

}  // namespace

absl::Status SolveExactly(const SiteModel& model, uint32_t sites, double budget,
                          double most_bytes, const Reserve& reserve,
                          entropy::Waiter& waiter,
                          v1::SolveResponse& solution) {
  if (!model.counters.empty())
    return Count(model, budget, most_bytes, reserve, waiter, solution);
  RO_RETURN_IF_ERROR(
      WithinBudget(budget, waiter, [&](entropy::BitStream& /*bits*/) {
        return model.least_work <= budget;
      }));
  const size_t width = model.values.size();
  RO_RETURN_IF_ERROR(reserve(16.0 * sites * static_cast<double>(width)));
  Sites free = model.sites();
  models::SiteLaw& law = free.law;
  // TrimFields() takes off each site's highest field.
  for (size_t i = 0; i < law.fields.size(); i += law.levels)
    free.left_out +=
        std::ranges::max(std::span(law.fields).subspan(i, law.levels));
  if (!models::TrimFields(law))
    return Fail(v1::Failure::REASON_BEYOND_LIMIT, "beta",
                "elimination needs couplings that sum to at most 1e15 in size");
  models::SiteTables::Solution found;
  RO_RETURN_IF_ERROR(
      WithinBudget(budget, waiter, [&](entropy::BitStream& bits) {
        // No entry of a table takes less than a unit of work.
        const auto order = models::FindSiteOrder(
            law, budget / (law.own_levels.empty() ? law.levels : 2), bits);
        if (!order) return false;
        const models::SiteTables::Cost cost =
            models::SiteTables::CostOf(*order);
        if (kSolvingOverTables * cost.work > budget) return false;
        Commit(reserve, kSolvingOverTables * cost.bytes, bits);
        found = models::SiteTables(law, *order, bits).Solve(*order, bits);
        return true;
      }));

  solution.set_log_partition(found.log_partition + free.left_out);
  solution.mutable_levels()->Add(model.values.begin(), model.values.end());
  versions::Resize(*solution.mutable_marginals(),
                   static_cast<int>(sites * width));
  // This is the sample in which each free site has that level, or its highest.
  const auto state_at = [&](uint32_t level) {
    std::vector<int32_t> state(sites);
    for (uint32_t site = 0; site < law.graph.vertices; ++site)
      state[site] =
          static_cast<int32_t>(std::min(level, law.levels_of(site) - 1));
    if (free.finish) free.finish(state);
    return state;
  };
  // A site that is held fixed has the same value in both of these.
  const std::vector<int32_t> lowest = state_at(0);
  const std::vector<int32_t> second = state_at(1);
  for (uint32_t level = 0; level < law.levels; ++level) {
    const std::vector<int32_t> state = state_at(level);
    auto next = found.marginals.begin();
    for (uint32_t site = 0; site < sites; ++site) {
      const std::vector<double>* const own =
          lowest[site] != second[site] ? &*next++ : nullptr;
      if (own != nullptr && level >= own->size()) continue;
      const size_t column =
          std::ranges::lower_bound(model.values, state[site]) -
          model.values.begin();
      solution.set_marginals(static_cast<int>(site * width + column),
                             own != nullptr ? (*own)[level] : 1);
    }
  }
  return absl::OkStatus();
}

}  // namespace readonce::catalog
