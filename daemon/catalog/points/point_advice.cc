#include "daemon/catalog/points/point_advice.h"

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/stitch_planner.h"
#include "daemon/models/points/sweep/forecast.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::PointProcess;

// Of the budget: what a model that is advised should need by the formulas, and
// the most that it may need by its pilot.
constexpr double kAimedShare = 1.0 / 32;
constexpr double kConfirmedShare = 1.0 / 8;
constexpr int kBisections = 12;
constexpr double kLeastScale = 1e-6;
// After a pilot has failed, the next is at this scale of it.
constexpr double kRetreat = 0.8;
constexpr int kMostPilots = 4;

// Down, so that what is printed is what was tried.
double ToTwoDigits(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  return std::floor(value / unit) * unit;
}

PointProcess Thinner(PointProcess process, double scale) {
  process.beta = ToTwoDigits(process.beta * scale);
  return process;
}

PointProcess Smaller(PointProcess process, double scale) {
  models::Region::Shape shape = process.region->shape();
  for (int axis = 0; axis < shape.dimensions; ++axis)
    shape.box.high[axis] =
        shape.box.low[axis] + ToTwoDigits(shape.box.side(axis) * scale);
  process.region = std::make_shared<const models::Region>(shape);
  return process;
}

class Advised final : public Planner {
 public:
  Advised(const PointProcess& process, const PointMethods& methods,
          bool resizable)
      : process_(process),
        methods_(methods),
        resizable_(resizable),
        choice_(NewPointChoice(process, methods)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    absl::StatusOr<Plan> plan = choice_->Prepare(options, waiter);
    if (!absl::IsOutOfRange(plan.status()) || !options.advise ||
        process_.beta == 0 || FailureOf(plan.status()).field() != "budget")
      return plan;
    PointMethods open = methods_;
    if (methods_.only != PointMethods::Only::kEither && !options.wants_blocks) {
      open.only = PointMethods::Only::kEither;
      bool works =
          GuessWork(process_, open) <= kConfirmedShare * options.budget;
      if (works) {
        RO_ASSIGN_OR_RETURN(works,
                            Passes(process_, open, options.budget, waiter));
      }
      if (works)
        return WithContext("", plan.status(),
                           ". What would work: leave out `method`");
      open.only = methods_.only;
    }
    if (options.wants_blocks && open.may_couple())
      open.only = PointMethods::Only::kCoupling;

    std::vector<std::string> ways;
    RO_ASSIGN_OR_RETURN(std::optional<PointProcess> found,
                        Largest(Thinner, open, options.budget, waiter));
    if (found) ways.push_back("`beta` " + BetasOf(*found));
    if (resizable_) {
      RO_ASSIGN_OR_RETURN(found,
                          Largest(Smaller, open, options.budget, waiter));
      if (found) ways.push_back("`window` " + SidesOf(found->region->shape()));
    }
    // A large window, rather than a dense one.
    const double work =
        open.coupling_factor * models::SweepForecast(process_).work;
    if (open.may_couple() && work > options.budget / 2 && std::isfinite(work))
      ways.push_back(absl::StrFormat("probably `budget` %.0e (%s a sample)",
                                     4 * work, TimeOfWork(work)));
    if (ways.empty()) return plan;
    return WithContext("", plan.status(),
                       ". What would work, with room to spare: " +
                           absl::StrJoin(ways, ", or "));
  }

 private:
  static std::string SidesOf(const models::Region::Shape& shape) {
    const Place sides = {shape.box.side(0), shape.box.side(1),
                         shape.box.side(2)};
    return absl::StrJoin(sides.begin(), sides.begin() + shape.dimensions, "x");
  }

  // One for each type, unless they are equal.
  static std::string BetasOf(const PointProcess& process) {
    std::vector<double> betas = process.marking.weights();
    if (process.marking.total() == process.marks()) betas.resize(1);
    for (double& beta : betas) beta *= process.beta;
    return absl::StrJoin(betas, ",");
  }

  static absl::StatusOr<bool> Passes(const PointProcess& process,
                                     const PointMethods& methods, double budget,
                                     entropy::Waiter& waiter) {
    const absl::Status status =
        NewPointChoice(process, methods)
            ->Prepare({.budget = kConfirmedShare * budget}, waiter)
            .status();
    if (status.ok() || absl::IsOutOfRange(status)) return status.ok();
    return status;
  }

  // The process at about the largest scale below 1 that is within the budget.
  absl::StatusOr<std::optional<PointProcess>> Largest(
      PointProcess (*scaled)(PointProcess, double), const PointMethods& methods,
      double budget, entropy::Waiter& waiter) const {
    double low = kLeastScale;
    double high = 1;
    for (int i = 0; i < kBisections; ++i) {
      const double middle = std::sqrt(low * high);
      (GuessWork(scaled(process_, middle), methods) <= kAimedShare * budget
           ? low
           : high) = middle;
      waiter.Yield();
    }
    if (high == 1) low = kRetreat;
    for (int i = 0; i < kMostPilots; ++i, low *= kRetreat) {
      RO_ASSIGN_OR_RETURN(
          bool passes, Passes(scaled(process_, low), methods, budget, waiter));
      if (!passes) continue;
      // On a line the cost grows so slowly that the formulas stop far short.
      const bool is_line = process_.region->shape().dimensions == 1;
      for (; is_line && i < kMostPilots && 2 * low < 1; ++i, low *= 2) {
        RO_ASSIGN_OR_RETURN(
            passes, Passes(scaled(process_, 2 * low), methods, budget, waiter));
        if (!passes) break;
      }
      return scaled(process_, low);
    }
    return std::nullopt;
  }

  const PointProcess process_;
  const PointMethods methods_;
  const bool resizable_;
  const std::unique_ptr<Planner> choice_;
};

}  // namespace

std::unique_ptr<Planner> NewAdvisedChoice(const models::PointProcess& process,
                                          const PointMethods& methods,
                                          bool resizable) {
  return std::make_unique<Advised>(process, methods, resizable);
}

}  // namespace readonce::catalog
