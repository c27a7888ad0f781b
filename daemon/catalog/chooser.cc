// The search is best first. Each candidate has a floor: a cost that it is not
// expected to beat. The one with the lowest floor gets a trial with a limited
// budget, which either shows its cost or raises its floor. The search ends when
// no floor is below the best cost that is known. Since floors rise by a
// constant factor, a hopeless method wastes about as much as the winner takes.
#include "daemon/catalog/chooser.h"

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/refusals.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Where bits are scarce, each counts as this much work, as it would from a
// device that gives a million a second.
constexpr double kWorkAScarceBit = 1000;
// A first sample should not wait for tables that only an endless stream repays.
constexpr double kMostRepayingSamples = 1e7;
// A trusted formula is right to within about this factor.
constexpr double kFormulaError = 2.5;
// To check a formula by a trial takes a few samples and a millisecond. That
// repays only a request with at least this many samples and this much work.
constexpr double kSamplesThatRepayATrial = 32;
constexpr double kWorkThatRepaysATrial = 2e7;
// A trial may take this share of what the whole request costs by its rival.
constexpr double kTrialShare = 1.0 / 8;
// Pilots are noisy, so a plan gives way only to one that costs this share of
// it.
constexpr double kClearGain = 0.85;
// A failed trial raises a floor by this factor at least, or to the best cost.
constexpr double kGrowth = 4;

// The cost of a method is the work of the whole request, with any scarce bits,
// divided by its number of samples.
class Costs {
 public:
  explicit Costs(const PlanOptions& options)
      : samples_(std::min(static_cast<double>(options.samples),
                          kMostRepayingSamples)),
        scarce_bits_(options.scarce_bits) {}

  double samples() const { return samples_; }

  double Of(Candidate::Kind kind, double work, double bits,
            double setup) const {
    // A lane's first block yields no sample, and its pilot spends no bits.
    const double blocks = kind == Candidate::kChain ? 1 + 1 / samples_ : 1;
    return work * Overhead(kind) + setup / samples_ +
           (scarce_bits_ ? kWorkAScarceBit * bits * blocks : 0);
  }

  // The budget that a trial needs in order to show a cost below `cost`.
  double BudgetToBeat(Candidate::Kind kind, double cost) const {
    if (kind == Candidate::kTables) return cost * samples_;
    // One run of a pilot may be twice as long as is typical.
    return cost * std::min(2 / Overhead(kind), kTrialShare * samples_);
  }

 private:
  // For n samples a chain also runs a first block, and a pilot of sqrt(n) runs.
  double Overhead(Candidate::Kind kind) const {
    return kind == Candidate::kChain ? 1 + (1 + std::sqrt(samples_)) / samples_
                                     : 1;
  }

  double samples_;
  bool scarce_bits_;
};

// How one candidate stands in one search.
struct Entrant {
  size_t index;
  Candidate::Kind kind;
  Forecast forecast;
  double floor = 0;
};

class Chooser final : public Planner {
 public:
  explicit Chooser(std::vector<Candidate> candidates)
      : candidates_(std::move(candidates)) {
    for (const Candidate& candidate : candidates_)
      planners_.emplace_back(candidate.build);
  }

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    const Costs costs(options);
    std::vector<Entrant> left = EntrantsFor(options, costs);
    std::vector<absl::Status> refusals(candidates_.size());
    std::optional<Plan> best;
    double best_cost = HUGE_VAL;
    while (!left.empty()) {
      std::ranges::stable_sort(left, {}, &Entrant::floor);
      Entrant& next = left.front();
      if (best && next.floor >= best_cost) break;

      // The cost that this trial is to show it to be below.
      double aim = best_cost;
      if (!next.forecast.trusted && left.size() > 1)
        aim = std::min(aim, std::max(kGrowth * next.floor, left[1].floor));
      // With no rival there is nothing to save by giving up early.
      const bool is_alone =
          left.size() == 1 && std::ranges::all_of(refusals, &absl::Status::ok);
      const double most =
          is_alone && !best ? options.budget
                            : std::min(options.budget, next.forecast.patience);
      const double budget = std::min(costs.BudgetToBeat(next.kind, aim), most);

      absl::StatusOr<Plan> plan = Try(next, budget, options, waiter);
      if (plan.ok()) {
        const double cost = costs.Of(next.kind, plan->work_per_sample,
                                     plan->bits_per_sample, plan->setup_work);
        // Scarce bits can leave a near tie between very unequal amounts of
        // work.
        if (!best || cost < kClearGain * best_cost ||
            (kClearGain * cost < best_cost &&
             2 * plan->work_per_sample < best->work_per_sample)) {
          best = *std::move(plan);
          best_cost = cost;
        }
      } else if (absl::IsOutOfRange(plan.status()) && budget < most) {
        next.floor = aim;
        continue;
      } else if (absl::IsOutOfRange(plan.status()) ||
                 absl::IsResourceExhausted(plan.status())) {
        refusals[next.index] = budget < options.budget
                                   ? OnAShare(plan.status(), budget)
                                   : plan.status();
      } else {
        return plan.status();
      }
      left.erase(left.begin());
    }
    if (best) return *std::move(best);
    return Joined(refusals);
  }

 private:
  std::vector<Entrant> EntrantsFor(const PlanOptions& options,
                                   const Costs& costs) const {
    const bool chains_only = options.wants_blocks &&
                             std::ranges::count(candidates_, Candidate::kChain,
                                                &Candidate::kind) > 0;
    std::vector<Entrant> entrants;
    double least_trusted = HUGE_VAL;
    for (size_t i = 0; i < candidates_.size(); ++i) {
      const Candidate& candidate = candidates_[i];
      if (chains_only && candidate.kind != Candidate::kChain) continue;
      const Forecast forecast = candidate.forecast(options);
      entrants.push_back({i, candidate.kind, forecast});
      if (forecast.trusted)
        least_trusted = std::min(least_trusted, forecast.work);
    }
    // Where a trial repays, a formula gets the benefit of the doubt. Elsewhere
    // it must promise a clear gain over a plan that is already made.
    const bool repays =
        costs.samples() >= kSamplesThatRepayATrial &&
        costs.samples() * least_trusted >= kWorkThatRepaysATrial;
    for (auto& [index, kind, forecast, floor] : entrants) {
      if (forecast.last_resort) {
        floor = HUGE_VAL;
      } else if (forecast.trusted) {
        floor = costs.Of(kind, forecast.work, forecast.bits, 0) *
                (repays ? 1 / kFormulaError : kFormulaError);
      } else {
        // It rises by a factor, so it must not be 0.
        floor = costs.Of(kind, forecast.least_work, 0,
                         std::max(forecast.least_setup, 1.0));
      }
    }
    return entrants;
  }

  // The entrant's plan for the request, if a trial passes within `budget`.
  absl::StatusOr<Plan> Try(const Entrant& entrant, double budget,
                           const PlanOptions& options,
                           entropy::Waiter& waiter) {
    Planner& planner = planners_[entrant.index].Get();
    if (budget < options.budget) {
      RO_RETURN_IF_ERROR(planner
                             .Prepare({.budget = budget,
                                       .scarce_bits = options.scarce_bits,
                                       .advise = false,
                                       .table_bytes = options.table_bytes},
                                      waiter)
                             .status());
    }
    return planner.Prepare(options, waiter);
  }

  const std::vector<Candidate> candidates_;
  std::deque<OnDemand<Planner>> planners_;
};

}  // namespace

absl::Status Declined(const std::string& method, const std::string& objection) {
  return Invalid("method", "`method` ", method, " ", objection,
                 "; leave out `method`");
}

absl::StatusOr<Build> Choose(const std::string& method,
                             std::vector<Candidate> candidates) {
  for (const Candidate& candidate : candidates) {
    if (candidate.name == method && !candidate.objection.empty())
      return Declined(method, candidate.objection);
  }
  std::erase_if(candidates, [&](const Candidate& candidate) {
    return method.empty()
               ? candidate.only_if_named || !candidate.objection.empty()
               : candidate.name != method;
  });
  if (candidates.empty())
    return absl::InternalError("bug: the model has no such method");
  return std::bind_front(NewChooser, std::move(candidates));
}

std::unique_ptr<Planner> NewChooser(std::vector<Candidate> candidates) {
  if (candidates.size() == 1) return candidates.front().build();
  return std::make_unique<Chooser>(std::move(candidates));
}

}  // namespace readonce::catalog
