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

// A trial draws pseudorandom samples at one beta. The search makes at most this
// many.
constexpr int kMostTrials = 14;
// One trial gets this share of the work budget. A beta at which a single draw
// costs more is of no use, since rejection needs many draws.
constexpr double kTrialShare = 1.0 / 32;
constexpr double kMostTrialDraws = 48;
// A trial may take this many times the work that its pilot foresees.
constexpr double kTrialPatience = 8;
// The search stops once the mean count is within this many standard deviations
// of the wanted one. The acceptance rate is then within a tenth of its best.
constexpr double kCloseEnough = 0.4;
// It gives up if the count stays this many away, even by twice the present
// slope.
constexpr double kFarOff = 6;
// Once one trial has succeeded, the search stops when all the trials together
// have used this share of the budget.
constexpr double kSearchShare = 1.0 / 4;
// If the chosen trial leaves the acceptance rate in doubt, further draws to
// measure it may use this share of the budget.
constexpr double kConfirmingShare = 0.5;
// Making and counting a sample costs this many units of work, besides the
// method's own.
constexpr double kWorkADraw = 100;

// Pseudorandom samples at one beta.
class Trial {
 public:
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
  std::shared_ptr<Planner> planner = problem.at_beta(beta);
  RO_ASSIGN_OR_RETURN(
      Plan plan,
      planner->Prepare({.samples = static_cast<uint64_t>(kMostTrialDraws),
                        .budget = pilot_budget,
                        .wants_blocks = problem.wants_blocks,
                        .advise = !problem.most_beta},
                       waiter));
  // Lift the limits on single draws, since Draw() limits the work of all of
  // them together.
  plan.max_steps = cftp::Meter::kUnlimited;
  plan.max_work.reset();
  auto trial = std::make_unique<Trial>(problem.points, beta, std::move(planner),
                                       std::move(plan), waiter);
  RO_RETURN_IF_ERROR(trial->Draw(std::clamp(
      kTrialShare * budget / trial->work_per_draw(), 2.0, kMostTrialDraws)));
  return trial;
}

// Searches by Newton's method, using that the slope of the mean count in log
// beta is the count's variance. A beta that exceeds the budget becomes a
// ceiling for later trials.
absl::StatusOr<std::unique_ptr<Trial>> CheapestTrial(
    const CountProblem& problem, double budget, entropy::Waiter& waiter) {
  std::unique_ptr<Trial> best;
  double beta = problem.beta;
  double ceiling = *problem.most_beta;
  double last_good = 0;
  // The mean count is too low at the first of these, and too high at the
  // second.
  double below = 0;
  double above = HUGE_VAL;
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
    // No beta that is within the budget is likely to come near the count.
    if (tally.Shortfall() >
            kFarOff * std::sqrt(tally.Variance()) +
                2 * tally.Variance() * std::log(ceiling / beta) &&
        ceiling < *problem.most_beta)
      break;
    last_good = beta;
    (tally.Shortfall() > 0 ? below : above) = beta;
    // Steps up are kept shorter than steps down, since the cost can explode as
    // beta rises.
    beta *=
        std::exp(std::clamp(tally.Shortfall() / tally.Variance(), -2.0, 1.0));
    // Clustered points can jump from sparse to dense, so that a step
    // overshoots.
    if (below < above && (beta <= below || beta >= above))
      beta = std::sqrt(below * above);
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
