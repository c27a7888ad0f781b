#include "daemon/catalog/points/point_choice.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <optional>

#include "daemon/catalog/chooser.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/stitch_planner.h"
#include "daemon/models/points/sweep/forecast.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Up to this crowding the sweep's formula is right to within a factor of two.
constexpr double kTrustedCrowding = 4.5;
// Of the budget, for a sweep that looks hopeless, so that a refusal is quick.
constexpr double kLongShotShare = 1.0 / 16;
// Bounds that have not met after so many sweeps seldom do soon after. Beyond
// this crowding they meet only if a term saturates, and then quickly. A small
// window gets a share of the budget all the same.
constexpr double kPatientSweeps = 2000;
constexpr double kSaturatedCrowding = 20;
constexpr double kSaturatedSweeps = 100;
constexpr double kLastResortShare = 1.0 / 8;
// With more pairs of proposals in conflict, the seams are too long, or else the
// sweep takes so few steps that there is little to gain.
constexpr double kMostStitchedConflicts = 2e4;
// A formula must be this many times the other, for a race to be needless.
constexpr double kClearMargin = 2.5;
// A race costs a few samples, and a millisecond.
constexpr double kSamplesThatRepayARace = 32;
constexpr double kWorkThatRepaysARace = 2e7;
// Of the request's work by stitching, for coupling to prove itself.
constexpr double kRaceShare = 1.0 / 8;

bool IsPlainlyForCoupling(const models::PointProcess& process,
                          const models::SweepForecast& sweep) {
  // On a line a seam is a point, however long the window.
  return process.region->shape().dimensions > 1 &&
         sweep.crowding < kTrustedCrowding &&
         sweep.crowding * process.rate() * process.region->mass() >
             kMostStitchedConflicts;
}

class PointChoice final : public Planner {
 public:
  PointChoice(const models::PointProcess& process, const PointMethods& methods)
      : sweep_(process),
        coupling_factor_(methods.coupling_factor),
        plainly_couples_(IsPlainlyForCoupling(process, sweep_)),
        coupling_(std::bind_front(methods.couple, process)),
        stitching_([process, advice = methods.advice] {
          return std::make_unique<StitchPlanner>(process, advice);
        }) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    if (options.wants_blocks) return coupling_.Get().Prepare(options, waiter);
    if (plainly_couples_) return CoupleOrElseStitch(options, waiter);

    const auto samples = static_cast<double>(options.samples);
    // A lane's first block yields nothing, and the pilot takes about a block a
    // run.
    const double overhead = (samples + 1 + std::sqrt(samples)) / samples;
    const models::StitchCost& stitched =
        static_cast<StitchPlanner&>(stitching_.Get()).guess();
    const double coupled_work = overhead * coupling_factor_ * sweep_.work;
    const double ratio = options.scarce_bits
                             ? (samples + 1) / samples * coupling_factor_ *
                                   sweep_.bits / stitched.bits
                             : coupled_work / stitched.work;
    const bool repays_race =
        samples >= kSamplesThatRepayARace &&
        samples * std::min(coupled_work, stitched.work) >= kWorkThatRepaysARace;
    const double margin = repays_race ? kClearMargin : 1;
    const bool trusted = sweep_.crowding < kTrustedCrowding;
    if (trusted && ratio * margin < 1)
      return CoupleOrElseStitch(options, waiter);

    absl::StatusOr<Plan> plan = stitching_.Get().Prepare(options, waiter);
    if (absl::IsOutOfRange(plan.status()))
      return CoupleAsLastResort(options, plan.status(), waiter);
    if (!plan.ok() || sweep_.hopeless || (trusted && ratio >= margin))
      return plan;
    return Race(*std::move(plan), options, overhead, waiter);
  }

 private:
  absl::StatusOr<Plan> CoupleOrElseStitch(const PlanOptions& options,
                                          entropy::Waiter& waiter) {
    absl::StatusOr<Plan> coupled = coupling_.Get().Prepare(options, waiter);
    if (!absl::IsOutOfRange(coupled.status())) return coupled;
    absl::StatusOr<Plan> stitched = stitching_.Get().Prepare(options, waiter);
    return absl::IsOutOfRange(stitched.status()) ? std::move(coupled)
                                                 : std::move(stitched);
  }

  absl::StatusOr<Plan> CoupleAsLastResort(const PlanOptions& options,
                                          const absl::Status& by_stitching,
                                          entropy::Waiter& waiter) {
    const double sweeps = sweep_.crowding < kSaturatedCrowding
                              ? kPatientSweeps
                              : kSaturatedSweeps;
    const double allowed =
        sweep_.hopeless
            ? kLongShotShare * options.budget
            : std::max(kLastResortShare * options.budget,
                       sweeps * coupling_factor_ * sweep_.work_a_sweep);
    absl::StatusOr<Plan> plan = coupling_.Get().Prepare(
        {.budget = std::min(allowed, options.budget)}, waiter);
    if (absl::IsOutOfRange(plan.status()))
      return WithContext("there is no coalescence by coupling, and ",
                         by_stitching);
    RO_RETURN_IF_ERROR(plan.status());
    return coupling_.Get().Prepare(options, waiter);
  }

  absl::StatusOr<Plan> Race(Plan stitched, const PlanOptions& options,
                            double overhead, entropy::Waiter& waiter) {
    const double share = std::min(
        kRaceShare * static_cast<double>(options.samples), 2 / overhead);
    const PlanOptions heat{
        .budget = std::min({share * stitched.work_per_sample, options.budget,
                            cftp::kDefaultBudget})};
    if (heat.budget < kLeastHeat) return stitched;
    absl::StatusOr<Plan> coupled = coupling_.Get().Prepare(heat, waiter);
    if (coupled.ok()) coupled = coupling_.Get().Prepare(options, waiter);
    if (absl::IsOutOfRange(coupled.status())) return stitched;
    RO_RETURN_IF_ERROR(coupled.status());
    const auto cost =
        options.scarce_bits ? &Plan::bits_per_sample : &Plan::work_per_sample;
    const auto samples = static_cast<double>(options.samples);
    if ((*coupled).*cost * (samples + 1) < stitched.*cost * samples)
      return coupled;
    return stitched;
  }

  // Building the sweep takes about as much.
  static constexpr double kLeastHeat = 3e4;

  const models::SweepForecast sweep_;
  const double coupling_factor_;
  const bool plainly_couples_;
  OnDemand coupling_;
  OnDemand stitching_;
};

}  // namespace

std::unique_ptr<Planner> NewPointChoice(const models::PointProcess& process,
                                        const PointMethods& methods) {
  if (!methods.may_stitch()) return methods.couple(process);
  if (!methods.may_couple())
    return std::make_unique<StitchPlanner>(process, methods.advice);
  return std::make_unique<PointChoice>(process, methods);
}

double GuessWork(const models::PointProcess& process,
                 const PointMethods& methods) {
  const models::SweepForecast sweep(process);
  const double coupled =
      methods.may_couple() ? methods.coupling_factor * sweep.work : HUGE_VAL;
  if (!methods.may_stitch() ||
      (methods.may_couple() && IsPlainlyForCoupling(process, sweep)))
    return coupled;
  return std::min(coupled, StitchPlanner(process, "").guess().work);
}

}  // namespace readonce::catalog
