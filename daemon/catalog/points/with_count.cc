#include "daemon/catalog/points/with_count.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <optional>
#include <utility>

#include "absl/strings/str_format.h"
#include "daemon/catalog/failure.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

class WithCount final : public Planner {
 public:
  explicit WithCount(CountProblem problem) : problem_(std::move(problem)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    RO_ASSIGN_OR_RETURN(const CountChoice best, Best(options, waiter));
    if (!(best.cost() <= options.budget)) return Refusal(best);
    PlanOptions for_draws = options;
    for_draws.samples = static_cast<uint64_t>(std::min(
        static_cast<double>(options.samples) / best.acceptance, kCountless));
    RO_ASSIGN_OR_RETURN(Plan plan, best.planner->Prepare(for_draws, waiter));
    plan.points = problem_.points;
    plan.max_draws = std::max(kPatience / best.acceptance,
                              options.budget / best.work_per_draw);
    for (double* cost : {&plan.work_per_sample, &plan.steps_per_sample,
                         &plan.bits_per_sample, &plan.seconds_per_sample}) {
      *cost /= best.acceptance;
    }
    if (problem_.points > 0 || !problem_.most_beta) {
      plan.notes.push_back(absl::StrFormat(
          "at beta %.4g, about one sample in %.0f has exactly %d point%s",
          best.beta, 1 / best.acceptance, problem_.points,
          problem_.points == 1 ? "" : "s"));
    }
    return plan;
  }

 private:
  absl::Status Refusal(const CountChoice& best) const {
    const std::string remedy =
        problem_.most_beta && best.mean > problem_.points
            ? absl::StrFormat(
                  "the mean count leaps past that as beta rises, to %.4g; "
                  "weaken the clustering",
                  best.mean)
        : problem_.most_beta
            ? absl::StrFormat(
                  "the densest samples within reach have %.4g on average; ask "
                  "for about `points` %.0f or fewer, lower the radius",
                  best.mean, std::floor(best.mean))
            : absl::StrFormat(
                  "at `beta` %.4g there are %.4g on average; %s `beta`, ask "
                  "for about `points` %.0f",
                  best.beta, best.mean,
                  best.mean < problem_.points ? "raise" : "lower", best.mean);
    return Fail(v1::Failure::REASON_BUDGET_SPENT, "points", "exactly ",
                problem_.points,
                " points are too rare for the work budget: ", remedy,
                problem_.names_method ? ", leave out `method`" : "",
                ", or raise `budget`. No entropy was spent");
  }

  absl::StatusOr<CountChoice> Best(const PlanOptions& options,
                                   entropy::Waiter& waiter) {
    const std::pair key(options.budget, options.wants_blocks);
    {
      const std::lock_guard lock(mutex_);
      if (best_ && best_key_ == key) return *best_;
    }
    CountProblem problem = problem_;
    problem.wants_blocks = options.wants_blocks;
    RO_ASSIGN_OR_RETURN(const CountChoice best,
                        SearchBeta(problem, options.budget, waiter));
    const std::lock_guard lock(mutex_);
    best_key_ = key;
    return best_.emplace(best);
  }

  const CountProblem problem_;
  std::mutex mutex_;
  std::optional<CountChoice> best_;
  std::pair<double, bool> best_key_;
};

}  // namespace

std::unique_ptr<Planner> NewWithCount(CountProblem problem) {
  return std::make_unique<WithCount>(std::move(problem));
}

}  // namespace readonce::catalog
