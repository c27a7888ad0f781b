// The method "cascade": read-once coupling from the past on the chain in
// models/points/cascade/. It suits patterns that cluster by Geyer's saturation.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_methods.h"
#include "daemon/catalog/refusals.h"
#include "daemon/models/points/area_interaction.h"
#include "daemon/models/points/cascade/cascade_chain.h"
#include "daemon/models/points/cascade/star_chain.h"
#include "daemon/models/points/triplets.h"

namespace readonce::catalog {
namespace {

// It proposes all over the window's bounding box, at the greatest intensity.
constexpr double kMostThinning = 1000;
// A lane ends if a point has Slacks::kMostNeighbours, in a state or in the
// bounds. That must be out of the states' reach, or it would favour the smaller
// samples.
constexpr double kMostMeanNeighbours = 64;
// Building its tables takes about this much work.
constexpr double kCascadeSetupWork = 1e5;
// A root costs at least about this much, and a block has this many sweeps or
// more.
constexpr double kWorkARoot = 200;
constexpr double kLeastSweeps = 3;
// Where a root has at most so many children on average, the bounds have always
// met, in about this many sweeps. Only advice relies on that.
constexpr double kEasyChildren = 1;
constexpr double kEasySweeps = 12;
// Beside a rival it is given up after this many sweeps, but not before this
// share of the budget.
constexpr double kPatientCascadeSweeps = 1000;
constexpr double kLeastCascadePatience = 1.0 / 16;

// What follows from the process alone, at any beta.
struct Clustering {
  explicit Clustering(const models::PointProcess& whole)
      : process(whole),
        top_weight(
            models::WeightRange(whole.region->shape(), whole.region->support())
                .most()),
        box_mass(top_weight) {
    for (int axis = 0; axis < whole.region->shape().dimensions; ++axis)
      box_mass *= whole.region->support().side(axis);
  }

  std::optional<models::TreeWeights> Trees() const {
    return models::TreeWeights::Solve(
        process, process.rest.beta * process.rate_per_beta * top_weight);
  }

  // The mean number of roots in a sweep.
  double RootsOf(const models::TreeWeights& trees) const {
    return trees.root_rate / top_weight * box_mass;
  }

  // At most about this many points of a sample are within the greatest radius
  // of a place.
  double MeanNeighbours() const {
    const models::Region& region = *process.rest.region;
    double mean = process.rest.beta * process.rate_per_beta * top_weight;
    for (int axis = 0; axis < region.shape().dimensions; ++axis)
      mean *= std::min(2 * process.saturations.back().radius(),
                       region.support().side(axis));
    return mean;
  }

  models::ClusteredProcess process;
  double top_weight;
  double box_mass;
};

Offer OfferCascade(const PointProblem& problem) {
  const auto saturations =
      models::TermsOf<models::Saturation>(problem.process.terms);
  const auto attracting = std::ranges::count_if(
      saturations, [](const auto& term) { return term.gamma() > 1; });
  if (attracting == 0) return {"needs a saturation whose gamma is above 1"};
  if (std::cmp_greater(attracting, models::ClusteredProcess::kMostNeeds))
    return {"takes at most 8 saturations whose gamma is above 1"};
  const Clustering clustering(problem.process);
  const models::ClusteredProcess& process = clustering.process;
  if (std::ranges::max(process.saturations, {}, &models::Saturation::most)
          .most() > models::Slacks::kMostNeed)
    return {"needs `saturation` at most 255"};
  if (std::string objection = models::Cells::Objection(process);
      !objection.empty())
    return {std::move(objection)};
  const double thinning = clustering.box_mass / problem.process.region->mass();
  if (thinning > kMostThinning)
    return {
        "needs a window and intensity that fill a thousandth of their bounding "
        "box"};
  // A point takes about 200 bytes with its edges, in the bounds and in a
  // twin's, and the first sweep has up to three for each that a sample could. A
  // cell has 170 bytes for every two roots, wherever the weight is.
  // With stars the cells hold the points, in 900 bytes for every two roots at
  // worst.
  if (process.HasStars())
    return {.rate_per_beta = process.rate_per_beta,
            .bytes_per_proposal = 200 + 1000 * thinning};
  return {.rate_per_beta = process.rate_per_beta,
          .bytes_per_proposal =
              700 + 200 * thinning + 100 * static_cast<double>(attracting)};
}

// Refuses every request.
class Refusing final : public Planner {
 public:
  explicit Refusing(absl::Status refusal) : refusal_(std::move(refusal)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& /*options*/,
                               entropy::Waiter& /*waiter*/) override {
    return refusal_;
  }

 private:
  const absl::Status refusal_;
};

std::unique_ptr<Planner> ByCascade(const Clustering& clustering,
                                   std::optional<models::TreeWeights> trees,
                                   const std::string& advice) {
  if (!trees ||
      clustering.RootsOf(*trees) > 10 * models::PointProcess::kMaxProposals)
    return std::make_unique<Refusing>(BeyondBudget(
        "cascade",
        absl::StrCat("the clusters that it proposes would grow without end",
                     clustering.process.given_stability > 1
                         ? ", at the rate that the `given` points call for"
                         : ""),
        advice));
  if (clustering.MeanNeighbours() > kMostMeanNeighbours &&
      !clustering.process.HasStars())
    return std::make_unique<Refusing>(BeyondBudget(
        "cascade", "a point would have too many neighbours", advice));
  const auto rule = std::make_shared<const models::CascadeRule>(
      clustering.process, *std::move(trees), clustering.top_weight);
  const Method::Info info{.name = "cascade",
                          .advice = advice,
                          .least_pilot_work = kCascadeSetupWork};
  const auto encode = LazyEncoder([](const auto& point) { return point.lazy; });
  if (rule->process.HasStars())
    return ByCftp(models::StarChain(rule), info, encode);
  if (rule->terms == 1 && rule->cells.dimensions() <= 2)
    return ByCftp(models::CascadeChain<models::PlainForm>(rule), info, encode);
  return ByCftp(models::CascadeChain<models::GeneralForm>(rule), info, encode);
}

Candidate CascadeCandidate(const PointProblem& problem) {
  const auto clustering = std::make_shared<const Clustering>(problem.process);
  const std::optional<models::TreeWeights> trees = clustering->Trees();
  Forecast forecast{.least_setup = kCascadeSetupWork};
  if (trees) {
    const double sweep = kWorkARoot * clustering->RootsOf(*trees);
    forecast.least_work = kLeastSweeps * sweep;
    forecast.patience = kPatientCascadeSweeps * sweep;
    if (std::reduce(trees->children.begin(), trees->children.end()) <=
        kEasyChildren)
      forecast.work = kEasySweeps * sweep;
  }
  return {.build =
              [=, advice = problem.advice] {
                return ByCascade(*clustering, trees, advice);
              },
          .forecast =
              [forecast](const PlanOptions& options) {
                Forecast own = forecast;
                own.patience = std::max(forecast.patience,
                                        kLeastCascadePatience * options.budget);
                return own;
              }};
}

}  // namespace

PointMethod CascadeMethod() {
  return {
      .name = "cascade",
      .models = {"geyer", "hybrid"},
      .terms = {models::Saturation::kKind, models::AreaInteraction::kRepelling,
                models::AreaInteraction::kClustering, models::Triplets::kKind},
      .takes_types = true,
      .takes_given = true,
      .offer = OfferCascade,
      .candidate = CascadeCandidate};
}

}  // namespace readonce::catalog
