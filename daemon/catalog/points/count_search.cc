#include "daemon/catalog/points/count_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "daemon/catalog/lane.h"
#include "daemon/catalog/points/count_tally.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

constexpr int kMostTrials = 14;
// Of the budget, for one trial. A dearer draw is of no use, as many are needed.
constexpr double kTrialShare = 1.0 / 32;
constexpr double kMostTrialDraws = 48;
// A trial may take this many times the work that its pilot foresees.
constexpr double kTrialPatience = 8;
// In standard deviations. So near, acceptance is within a tenth of its best.
constexpr double kCloseEnough = 0.4;
// Of the budget, for all the trials once one has passed.
constexpr double kSearchShare = 1.0 / 4;
// Of the budget, for seeing the count itself where the trial did not.
constexpr double kConfirmingShare = 0.5;
// What making and looking at a sample takes besides the method's own work.
constexpr double kWorkADraw = 100;

// Pseudorandom samples at one beta.
class Trial {
 public:
  static absl::StatusOr<std::unique_ptr<Trial>> Start(
      const CountProblem& problem, double beta, double pilot_budget,
      entropy::Waiter& waiter) {
    std::shared_ptr<Planner> planner = problem.at_beta(beta);
    RO_ASSIGN_OR_RETURN(
        Plan plan,
        planner->Prepare({.samples = static_cast<uint64_t>(kMostTrialDraws),
                          .budget = pilot_budget,
                          .wants_blocks = problem.wants_blocks,
                          .advise = !problem.most_beta},
                         waiter));
    // The one limit is on the work of all the draws.
    plan.max_steps = cftp::Meter::kUnlimited;
    plan.max_work.reset();
    return std::make_unique<Trial>(problem.points, beta, std::move(planner),
                                   std::move(plan), waiter);
  }

  Trial(int points, double beta, std::shared_ptr<Planner> planner, Plan plan,
        entropy::Waiter& waiter)
      : beta_(beta),
        planner_(std::move(planner)),
        plan_(std::move(plan)),
        bits_(entropy::NewSeededTap("readonce count pilot"), waiter),
        lane_(plan_, bits_),
        tally_(points) {}

  double beta() const { return beta_; }
  const CountTally& tally() const { return tally_; }
  double work_per_draw() const { return plan_.work_per_sample + kWorkADraw; }
  double cost() const { return work_per_draw() / tally_.Acceptance(); }
  double work_done() const { return bits_.work(); }

  absl::Status Draw(double draws) {
    bits_.LimitWork(kTrialPatience * draws * work_per_draw());
    try {
      for (v1::Sample sample; draws >= 1; --draws) {
        lane_.Draw(sample);
        bits_.Charge(kWorkADraw);
        tally_.Add(sample.x_size());
      }
    } catch (const entropy::Interrupted& interrupted) {
      return interrupted.status();
    }
    return absl::OkStatus();
  }

  // Draws on until the acceptance is known, or known to be too small.
  absl::StatusOr<CountChoice> Confirm(double budget) {
    const double affordable = kConfirmingShare * budget / work_per_draw();
    while (!tally_.IsTelling() && tally_.draws() + 1 <= affordable &&
           !tally_.IsHopeless(affordable))
      RO_RETURN_IF_ERROR(
          Draw(std::min(tally_.draws(), affordable - tally_.draws())));
    return CountChoice{
        beta_, planner_, tally_.mean(),
        tally_.IsTelling() ? tally_.Acceptance() : tally_.HitRate(),
        work_per_draw()};
  }

 private:
  const double beta_;
  const std::shared_ptr<Planner> planner_;
  const Plan plan_;
  entropy::BitStream bits_;
  Lane lane_;
  CountTally tally_;
};

absl::StatusOr<std::unique_ptr<Trial>> TryBeta(const CountProblem& problem,
                                               double beta, double pilot_budget,
                                               double budget,
                                               entropy::Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(std::unique_ptr<Trial> trial,
                      Trial::Start(problem, beta, pilot_budget, waiter));
  RO_RETURN_IF_ERROR(trial->Draw(std::clamp(
      kTrialShare * budget / trial->work_per_draw(), 2.0, kMostTrialDraws)));
  return trial;
}

// Newton's method: the mean count's slope in log beta is the count's variance.
// A beta that is too dear becomes a ceiling.
absl::StatusOr<std::unique_ptr<Trial>> CheapestTrial(
    const CountProblem& problem, double budget, entropy::Waiter& waiter) {
  std::unique_ptr<Trial> best;
  double beta = problem.beta;
  double ceiling = *problem.most_beta;
  double last_good = 0;
  double spent = 0;
  for (int round = 0;
       round < kMostTrials && (!best || spent < kSearchShare * budget);
       ++round) {
    absl::StatusOr<std::unique_ptr<Trial>> trial =
        TryBeta(problem, beta, kTrialShare * budget, budget, waiter);
    if (absl::IsOutOfRange(trial.status()) &&
        (best || round + 1 < kMostTrials)) {
      // Each of two methods may have had a pilot.
      spent += 2 * kTrialShare * budget;
      ceiling = beta;
      beta = best ? std::sqrt(last_good * ceiling) : beta / 4;
      continue;
    }
    RO_RETURN_IF_ERROR(trial.status());
    spent += (*trial)->work_done();
    const CountTally tally = (*trial)->tally();
    if (!best || (*trial)->cost() < best->cost() ||
        (best->cost() > budget &&
         std::abs(tally.Shortfall()) < std::abs(best->tally().Shortfall())))
      best = *std::move(trial);
    if (std::abs(tally.Shortfall()) <
        kCloseEnough * std::sqrt(tally.Variance()))
      break;
    last_good = beta;
    // Steps up are the shorter, since there the cost can explode.
    beta *=
        std::exp(std::clamp(tally.Shortfall() / tally.Variance(), -2.0, 1.0));
    if (beta >= ceiling) beta = std::sqrt(last_good * ceiling);
  }
  return best;
}

}  // namespace

absl::StatusOr<CountChoice> SearchBeta(const CountProblem& problem,
                                       double budget, entropy::Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(const std::unique_ptr<Trial> trial,
                      problem.most_beta ? CheapestTrial(problem, budget, waiter)
                                        : TryBeta(problem, problem.beta, budget,
                                                  budget, waiter));
  return trial->Confirm(budget);
}

}  // namespace readonce::catalog
