#include "daemon/catalog/points/count_search.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "daemon/catalog/lane.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

constexpr int kMostTrials = 14;
// Of the budget, for one trial. A dearer draw is of no use, as many are needed.
constexpr double kTrialShare = 1.0 / 32;
constexpr double kMostTrialDraws = 64;
// A trial may take this many times the work that its pilot foresees.
constexpr double kTrialPatience = 8;
// In standard deviations. So near, acceptance is within a tenth of its best.
constexpr double kCloseEnough = 0.4;
// Fewer draws say little about the variance, and fewer hits about acceptance.
constexpr int kFewDraws = 16;
constexpr double kFewHits = 4;

absl::StatusOr<CountTrial> TryBeta(const CountProblem& problem, double beta,
                                   double pilot_budget, double budget,
                                   entropy::Waiter& waiter) {
  CountTrial trial{beta, problem.at_beta(beta)};
  RO_ASSIGN_OR_RETURN(Plan plan,
                      trial.planner->Prepare({.budget = pilot_budget}, waiter));
  trial.work_per_draw = plan.work_per_sample;
  const int draws = static_cast<int>(std::clamp(
      kTrialShare * budget / plan.work_per_sample, 2.0, kMostTrialDraws));

  entropy::BitStream bits(entropy::NewSeededTap("readonce count pilot"),
                          waiter);
  // The one limit is on the work of the whole trial.
  bits.LimitWork(kTrialPatience * draws * plan.work_per_sample);
  plan.max_steps = cftp::Meter::kUnlimited;
  double hits = 0;
  double squares = 0;
  try {
    Lane lane(plan, bits);
    v1::Sample sample;
    for (int i = 0; i < draws; ++i) {
      lane.Draw(sample);
      hits += sample.x_size() == problem.points ? 1 : 0;
      trial.mean += sample.x_size() / static_cast<double>(draws);
      squares += std::pow(sample.x_size(), 2);
    }
  } catch (const entropy::Interrupted& interrupted) {
    return interrupted.status();
  }
  const double spread =
      (squares - draws * trial.mean * trial.mean) / (draws - 1);
  trial.variance =
      std::max({spread, draws < kFewDraws ? trial.mean / 4 : 0, 0.25});
  const double normal = std::exp(-std::pow(problem.points - trial.mean, 2) /
                                 (2 * trial.variance)) /
                        std::sqrt(2 * std::numbers::pi * trial.variance);
  trial.acceptance = hits >= kFewHits ? hits / draws : normal;
  return trial;
}

}  // namespace

// Newton's method: the mean count's slope in log beta is the count's variance.
// A beta that does not coalesce quickly becomes a ceiling.
absl::StatusOr<CountTrial> SearchBeta(const CountProblem& problem,
                                      double budget, entropy::Waiter& waiter) {
  if (!problem.most_beta)
    return TryBeta(problem, problem.beta, budget, budget, waiter);
  const auto miss = [&](const CountTrial& trial) {
    return std::abs(trial.mean - problem.points);
  };
  std::optional<CountTrial> best;
  double beta = problem.beta;
  double ceiling = *problem.most_beta;
  double last_good = 0;
  for (int round = 0; round < kMostTrials; ++round) {
    const absl::StatusOr<CountTrial> trial =
        TryBeta(problem, beta, kTrialShare * budget, budget, waiter);
    if (absl::IsOutOfRange(trial.status()) &&
        (best || round + 1 < kMostTrials)) {
      ceiling = beta;
      beta = best ? std::sqrt(last_good * ceiling) : beta / 4;
      continue;
    }
    RO_RETURN_IF_ERROR(trial.status());
    if (!best || trial->cost() < best->cost() ||
        (best->cost() > budget && miss(*trial) < miss(*best)))
      best = *trial;
    if (miss(*trial) < kCloseEnough * std::sqrt(trial->variance)) break;
    last_good = beta;
    // Steps up are the shorter, since there the cost can explode.
    beta *= std::exp(std::clamp(
        (problem.points - trial->mean) / trial->variance, -2.0, 1.0));
    if (beta >= ceiling) beta = std::sqrt(last_good * ceiling);
  }
  return *best;
}

}  // namespace readonce::catalog
