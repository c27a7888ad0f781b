#include "daemon/catalog/points/point_advice.h"

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/refusals.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::PointProcess;

// A model that is advised must pass its pilot on this share of the budget. The
// search aims at one that by the formulas needs the second share of that.
constexpr double kConfirmedShare = 1.0 / 32;
constexpr double kAimedShare = 1.0 / 4;
constexpr int kBisections = 12;
constexpr double kLeastScale = 1e-6;
// After a pilot has failed, the next is at this scale of it.
constexpr double kRetreat = 0.7;
constexpr int kMostPilots = 3;

// It rounds down, so that what is printed is what was tried.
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
  Advised(const PointProblem& problem, const OpenMethods& methods,
          bool is_named, bool resizable)
      : problem_(problem),
        methods_(methods),
        is_named_(is_named),
        resizable_(resizable),
        chooser_(NewChooser(methods.CandidatesFor(problem))) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    absl::StatusOr<Plan> plan = chooser_->Prepare(options, waiter);
    if (!absl::IsOutOfRange(plan.status()) || process_.beta == 0 ||
        FailureOf(plan.status()).field() != "budget")
      return plan;
    const PlanOptions trial{.budget = kConfirmedShare * options.budget,
                            .wants_blocks = options.wants_blocks};
    if (const absl::StatusOr<OpenMethods> all = OpenMethodsFor(problem_, "");
        options.advise && is_named_ && !options.wants_blocks && all.ok() &&
        GuessWork(process_, *all, trial) <= trial.budget) {
      RO_ASSIGN_OR_RETURN(const bool works,
                          Passes(process_, *all, trial, waiter));
      if (works)
        return WithContext("", plan.status(),
                           ". What would work: leave out `method`");
    }

    std::vector<std::string> ways;
    if (options.advise) {
      RO_ASSIGN_OR_RETURN(const auto found, Largest(Thinner, trial, waiter));
      if (found) ways.push_back("`beta` " + BetasOf(*found));
    }
    if (options.advise && resizable_) {
      RO_ASSIGN_OR_RETURN(const auto found, Largest(Smaller, trial, waiter));
      if (found && found->region->Diameter() > 2 * process_.reach())
        ways.push_back("`window` " + SidesOf(found->region->shape()));
    }
    // A chain whose formula has a finite answer only needs more time. With
    // many-body terms the formula is too rough to say so.
    const double work = GuessWork(process_, methods_, {.wants_blocks = true});
    if (work > options.budget / 2 && std::isfinite(work) &&
        !process_.has_terms())
      ways.push_back("probably " + BudgetFor(work));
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

  std::vector<Candidate> CandidatesFor(const PointProcess& process,
                                       const OpenMethods& methods) const {
    PointProblem changed = problem_;
    changed.process = process;
    return methods.CandidatesFor(changed);
  }

  // The least work for a sample by any method's formula.
  double GuessWork(const PointProcess& process, const OpenMethods& methods,
                   const PlanOptions& options) const {
    double least = HUGE_VAL;
    for (const Candidate& candidate : CandidatesFor(process, methods)) {
      if (!options.wants_blocks || candidate.kind == Candidate::kChain)
        least = std::min(least, candidate.forecast(options).work);
    }
    return least;
  }

  absl::StatusOr<bool> Passes(const PointProcess& process,
                              const OpenMethods& methods,
                              const PlanOptions& trial,
                              entropy::Waiter& waiter) const {
    const absl::Status status = NewChooser(CandidatesFor(process, methods))
                                    ->Prepare(trial, waiter)
                                    .status();
    if (status.ok() || absl::IsOutOfRange(status)) return status.ok();
    return status;
  }

  // The process at about the largest scale below 1 that is within the budget.
  absl::StatusOr<std::optional<PointProcess>> Largest(
      PointProcess (*scaled)(PointProcess, double), const PlanOptions& trial,
      entropy::Waiter& waiter) const {
    double low = kLeastScale;
    double high = 1;
    for (int i = 0; i < kBisections; ++i) {
      const double middle = std::sqrt(low * high);
      (GuessWork(scaled(process_, middle), methods_, trial) <=
               kAimedShare * trial.budget
           ? low
           : high) = middle;
      waiter.Yield();
    }
    if (high == 1) low = kRetreat;
    if (low == kLeastScale) return std::nullopt;
    for (int i = 0; i < kMostPilots; ++i, low *= kRetreat) {
      RO_ASSIGN_OR_RETURN(
          bool passes, Passes(scaled(process_, low), methods_, trial, waiter));
      if (!passes) continue;
      // On a line the cost grows so slowly that the formulas stop far short.
      const bool is_line = process_.region->shape().dimensions == 1;
      for (; is_line && i < kMostPilots && 2 * low < 1; ++i, low *= 2) {
        RO_ASSIGN_OR_RETURN(
            passes, Passes(scaled(process_, 2 * low), methods_, trial, waiter));
        if (!passes) break;
      }
      return scaled(process_, low);
    }
    return std::nullopt;
  }

  const PointProblem problem_;
  const PointProcess& process_ = problem_.process;
  const OpenMethods methods_;
  const bool is_named_;
  const bool resizable_;
  const std::unique_ptr<Planner> chooser_;
};

}  // namespace

std::unique_ptr<Planner> NewAdvisedChooser(const PointProblem& problem,
                                           const OpenMethods& methods,
                                           bool is_named, bool expanded) {
  const PointProcess& process = problem.process;
  const models::Region::Shape& shape = process.region->shape();
  // A term may have been made for this very torus.
  const bool resizable = !expanded && shape.polygon == nullptr &&
                         shape.raster == nullptr && process.given == nullptr &&
                         !(shape.periodic && process.has_terms());
  return std::make_unique<Advised>(problem, methods, is_named, resizable);
}

}  // namespace readonce::catalog
