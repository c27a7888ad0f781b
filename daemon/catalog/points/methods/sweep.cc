// The method "sweep": read-once coupling from the past on the sweep chain,
// which is in models/points/sweep/. It suits large windows that are not too
// crowded.
#include <algorithm>
#include <cmath>
#include <utility>

#include "daemon/catalog/method.h"
#include "daemon/catalog/points/methods/sweep.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_methods.h"
#include "daemon/models/points/area_interaction.h"
#include "daemon/models/points/saturation.h"
#include "daemon/models/points/sweep/forecast.h"
#include "daemon/models/points/sweep/sweep_chain.h"
#include "daemon/models/points/triplets.h"

namespace readonce::catalog {

PointMethod BirthDeathMethod();

namespace {

// Up to this crowding (see the glossary) the formula for the sweep's cost is
// usually right to within a factor of two or three: see `tests/bench/run
// forecasts`.
constexpr double kTrustedCrowding = 4.5;
// Bounds that have not met after 2,000 sweeps seldom do soon after. At a
// crowding of over 20 they meet only if a term saturates, and then within 100.
constexpr double kPatientSweeps = 2000;
constexpr double kSaturatedCrowding = 20;
constexpr double kSaturatedSweeps = 100;
// A trial may always take this share of the budget, since in a small window the
// bounds can meet by luck. It gets half as much where it looks hopeless.
constexpr double kLeastPatience = 1.0 / 8;
// Building the chain takes about this much work, and its pilot needs no more to
// time one sample, unless the window is tiny.
constexpr double kSweepSetupWork = 3e4;
constexpr double kLeastSweepPilotWork = 2e4;

Offer OfferSweep(const PointProblem& problem) {
  const models::PointProcess& process = problem.process;
  // A proposal has 28 bytes in the bounds, and as many in a twin's and in the
  // scratch space of a lone band. A point of a sample has 32 in each of two
  // states and 24 in the message. A dense model has fewer of those, and up to
  // 64 for definitions. Where every point is revealed, each copy takes 32 more,
  // in vectors that have room to spare.
  const bool reveals_all = process.has_terms() ||
                           process.has_marks_or_given() ||
                           process.range() > process.reach();
  return {.rate_per_beta = process.rate_per_beta(),
          .bytes_per_proposal = reveals_all ? 320.0 : 144.0};
}

std::unique_ptr<Planner> BySweep(const PointProblem& problem) {
  const models::PointProcess& process = problem.process;
  models::SweepChain chain(process, models::SweepForecast(process).memory);
  // The sweep's lattice cannot resolve a window whose parts are tiny beside the
  // gaps between them. The chain of births and deaths has no lattice.
  if (std::isinf(chain.StepWork()) && !process.has_terms() &&
      !process.has_marks_or_given())
    return BirthDeathMethod().candidate(problem).build();
  return ByCftp(std::move(chain),
                {.name = "sweep",
                 .advice = problem.advice,
                 .least_pilot_work = kLeastSweepPilotWork},
                LazyEncoder(std::identity()));
}

}  // namespace

Forecast ForecastSweeps(const models::PointProcess& process,
                        const PlanOptions& options, double factor) {
  const models::SweepForecast sweep(process);
  const double sweeps =
      sweep.crowding < kSaturatedCrowding ? kPatientSweeps : kSaturatedSweeps;
  const double least_patience = kLeastPatience * options.budget;
  const bool trusted = sweep.crowding < kTrustedCrowding;
  Forecast forecast{.work = factor * sweep.work,
                    .bits = factor * sweep.bits,
                    .trusted = trusted,
                    .least_work = factor * sweep.work_a_sweep,
                    .least_setup = kSweepSetupWork,
                    .last_resort = sweep.hopeless};
  if (!trusted)
    forecast.patience =
        sweep.hopeless ? least_patience / 2
                       : std::max(least_patience, sweeps * forecast.least_work);
  return forecast;
}

PointMethod SweepMethod() {
  return {
      .name = "sweep",
      .terms = {models::Saturation::kKind, models::AreaInteraction::kRepelling,
                models::AreaInteraction::kClustering, models::Triplets::kKind},
      .takes_types = true,
      .takes_given = true,
      .offer = OfferSweep,
      .candidate = [](const PointProblem& problem) {
        return Candidate{.build = std::bind_front(BySweep, problem),
                         .forecast = [process = problem.process](
                                         const PlanOptions& options) {
                           return ForecastSweeps(process, options, 1);
                         }};
      }};
}

}  // namespace readonce::catalog
