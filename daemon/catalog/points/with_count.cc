// Conditions a point process on its number of points, by rejection.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "absl/strings/str_format.h"
#include "daemon/catalog/choices.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

constexpr int kMostTrials = 14;
constexpr double kMostCounted = 64;

// What pseudorandom samples at one beta showed.
struct Trial {
  double beta = 0;
  std::shared_ptr<Sampler> sampler;
  double mean = 0;
  double variance = 0;
  double acceptance = 0;
  double work_per_try = 0;

  double cost() const { return work_per_try / acceptance; }
};

class WithCount final : public Sampler {
 public:
  WithCount(std::function<std::unique_ptr<Sampler>(double)> at_beta,
            uint32_t points, double beta, bool tune, double most_beta)
      : at_beta_(std::move(at_beta)),
        points_(points),
        beta_(beta),
        tune_(tune),
        most_beta_(most_beta) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    RO_ASSIGN_OR_RETURN(const Trial best, Best(options.budget, waiter));
    if (!(best.cost() <= options.budget)) {
      return absl::OutOfRangeError(
          absl::StrFormat("exactly %d points are too rare for the work budget: "
                          "at beta %.4g there are %.4g on average, and "
                          "no entropy was spent; %s, or raise --budget",
                          points_, best.beta, best.mean,
                          tune_ ? "ask for fewer points or a smaller radius"
                                : "leave out --beta"));
    }
    PlanOptions inner = options;
    inner.samples = static_cast<uint64_t>(
        std::min(static_cast<double>(options.samples) / best.acceptance, 1e18));
    RO_ASSIGN_OR_RETURN(Plan plan, best.sampler->Prepare(inner, waiter));
    const double most_tries = std::max(kPatience / best.acceptance,
                                       options.budget / best.work_per_try);
    for (double* cost : {&plan.work_per_sample, &plan.steps_per_sample,
                         &plan.bits_per_sample, &plan.seconds_per_sample}) {
      *cost /= best.acceptance;
    }
    plan.notes.push_back(absl::StrFormat(
        "at beta %.4g, about one sample in %.0f has exactly %d points",
        best.beta, 1 / best.acceptance, points_));
    plan.new_chain =
        [this, most_tries, owner = best.sampler, inner_chain = plan.new_chain](
            entropy::BitStream& bits, cftp::Meter& meter) -> Chain {
      return [this, most_tries,
              chain = inner_chain(bits, meter)](v1::Sample& sample) {
        for (uint64_t tries = 0; static_cast<double>(tries) < most_tries;
             ++tries) {
          sample.Clear();
          chain(sample);
          if (sample.x_size() == points_) return;
        }
        throw entropy::Interrupted(absl::OutOfRangeError(
            "no sample had that many points within the work budget"));
      };
    };
    return plan;
  }

 private:
  absl::StatusOr<Trial> Best(double budget, entropy::Waiter& waiter) {
    {
      const std::lock_guard lock(mutex_);
      if (best_ && best_budget_ == budget) return *best_;
    }
    RO_ASSIGN_OR_RETURN(
        const Trial best,
        tune_ ? Search(budget, waiter) : Try(beta_, budget, budget, waiter));
    const std::lock_guard lock(mutex_);
    best_budget_ = budget;
    return best_.emplace(best);
  }

  // Newton's method: the mean count's slope in log beta is the count's
  // variance. A beta that does not coalesce quickly becomes a ceiling.
  absl::StatusOr<Trial> Search(double budget, entropy::Waiter& waiter) const {
    std::optional<Trial> best;
    double beta = beta_;
    double ceiling = most_beta_;
    double last_good = 0;
    for (int round = 0; round < kMostTrials; ++round) {
      // A try that takes more than this is of no use, as many are needed.
      const absl::StatusOr<Trial> trial =
          Try(beta, budget / 32, budget, waiter);
      if (absl::IsOutOfRange(trial.status()) &&
          (best || round + 1 < kMostTrials)) {
        ceiling = beta;
        beta = best ? std::sqrt(last_good * ceiling) : beta / 4;
        continue;
      }
      RO_RETURN_IF_ERROR(trial.status());
      const auto miss = [&](const Trial& one) {
        return std::abs(one.mean - points_);
      };
      if (!best || trial->cost() < best->cost() ||
          (best->cost() > budget && miss(*trial) < miss(*best)))
        best = *trial;
      if (miss(*trial) < 0.4 * std::sqrt(trial->variance)) break;
      last_good = beta;
      beta *= std::exp(
          std::clamp((points_ - trial->mean) / trial->variance, -2.0, 1.0));
      if (beta >= ceiling) beta = std::sqrt(last_good * ceiling);
    }
    return *best;
  }

  absl::StatusOr<Trial> Try(double beta, double own_budget, double budget,
                            entropy::Waiter& waiter) const {
    Trial trial{beta, at_beta_(beta)};
    PlanOptions options;
    options.budget = own_budget;
    RO_ASSIGN_OR_RETURN(const Plan plan,
                        trial.sampler->Prepare(options, waiter));
    trial.work_per_try = plan.work_per_sample;
    const int count = static_cast<int>(
        std::clamp(budget / 32 / plan.work_per_sample, 2.0, kMostCounted));

    entropy::BitStream bits(entropy::NewSeededTap("readonce count pilot"),
                            waiter);
    bits.LimitWork(8 * count * plan.work_per_sample);
    cftp::Meter meter;
    double hits = 0;
    double squares = 0;
    try {
      const Chain chain = plan.new_chain(bits, meter);
      for (int i = 0; i < count; ++i) {
        v1::Sample sample;
        chain(sample);
        hits += sample.x_size() == points_ ? 1 : 0;
        trial.mean += sample.x_size() / static_cast<double>(count);
        squares += std::pow(sample.x_size(), 2);
      }
    } catch (const entropy::Interrupted& interrupted) {
      return interrupted.status();
    }
    const double spread =
        (squares - count * trial.mean * trial.mean) / (count - 1);
    trial.variance = std::max({spread, count < 16 ? trial.mean / 4 : 0, 0.25});
    const double normal =
        std::exp(-std::pow(points_ - trial.mean, 2) / (2 * trial.variance)) /
        std::sqrt(2 * std::numbers::pi * trial.variance);
    trial.acceptance = hits >= 4 ? hits / count : normal;
    return trial;
  }

  const std::function<std::unique_ptr<Sampler>(double)> at_beta_;
  const int points_;
  const double beta_;
  const bool tune_;
  const double most_beta_;
  std::mutex mutex_;
  std::optional<Trial> best_;
  double best_budget_ = 0;
};

}  // namespace

std::unique_ptr<Sampler> NewWithCount(
    std::function<std::unique_ptr<Sampler>(double)> at_beta, uint32_t points,
    double beta, bool tune, double most_beta) {
  return std::make_unique<WithCount>(std::move(at_beta), points, beta, tune,
                                     most_beta);
}

}  // namespace readonce::catalog
