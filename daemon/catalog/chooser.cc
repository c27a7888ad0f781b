#include "daemon/catalog/chooser.h"

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

class Cheapest final : public Planner {
 public:
  explicit Cheapest(std::vector<Contender> contenders) {
    for (Contender& contender : contenders) {
      least_work_.push_back(contender.least_work);
      planners_.emplace_back(std::move(contender.build));
    }
  }

  // A race in heats with a rising budget, so that a hopeless chain costs about
  // as much as the winner and not the whole budget.
  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    for (const double share : {1.0 / 4096, 1.0 / 256, 1.0 / 16, 1.0}) {
      PlanOptions heat;
      heat.budget = share * options.budget;
      heat.scarce_bits = options.scarce_bits;
      heat.advise = false;
      std::optional<size_t> winner;
      double cost = 0;
      for (size_t i = 0; i < planners_.size(); ++i) {
        if (least_work_[i] > heat.budget) continue;
        const absl::StatusOr<Plan> plan =
            planners_[i].Get().Prepare(heat, waiter);
        if (absl::IsOutOfRange(plan.status())) continue;
        RO_RETURN_IF_ERROR(plan.status());
        const double own_cost =
            options.scarce_bits ? plan->bits_per_sample : plan->work_per_sample;
        if (winner && own_cost >= cost) continue;
        winner = i;
        cost = own_cost;
        if (!options.scarce_bits) heat.budget = std::min(heat.budget, cost);
      }
      if (winner) return planners_[*winner].Get().Prepare(options, waiter);
    }
    return planners_.front().Get().Prepare(options,
                                           waiter);  // For its refusal.
  }

 private:
  std::deque<OnDemand> planners_;
  std::vector<double> least_work_;
};

class ByOption final : public Planner {
 public:
  ByOption(bool PlanOptions::*option, Build if_unset, Build if_set)
      : option_(option),
        if_unset_(std::move(if_unset)),
        if_set_(std::move(if_set)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    return (options.*option_ ? if_set_ : if_unset_)
        .Get()
        .Prepare(options, waiter);
  }

 private:
  bool PlanOptions::*const option_;
  OnDemand if_unset_;
  OnDemand if_set_;
};

}  // namespace

std::unique_ptr<Planner> NewCheapest(std::vector<Contender> contenders) {
  if (contenders.size() == 1) return contenders.front().build();
  return std::make_unique<Cheapest>(std::move(contenders));
}

std::unique_ptr<Planner> NewBySource(Build fast, Build thrifty) {
  return std::make_unique<ByOption>(&PlanOptions::scarce_bits, std::move(fast),
                                    std::move(thrifty));
}

std::unique_ptr<Planner> NewByBlocks(Build direct, Build chain) {
  return std::make_unique<ByOption>(&PlanOptions::wants_blocks,
                                    std::move(direct), std::move(chain));
}

}  // namespace readonce::catalog
