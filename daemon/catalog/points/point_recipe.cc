#include "daemon/catalog/points/point_recipe.h"

#include <algorithm>
#include <utility>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/clip.h"
#include "daemon/catalog/points/point_advice.h"
#include "daemon/catalog/points/point_statistics.h"
#include "daemon/catalog/points/with_count.h"
#include "daemon/models/points/point_process.h"
#include "daemon/models/points/saturation.h"
#include "daemon/models/regions/packing.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

constexpr double kLargestBeta = 1e300;
constexpr double kLargestRatePerBeta = 1e30;
constexpr double kMostAttraction = 1e6;
// With a fixed count, the search for a cheap beta starts from a Poisson process
// that has that count. Its memory must be known beforehand, so it may go no
// further than 16 times as many proposals, and 4,096 more.
constexpr double kSearchFactor = 16;
constexpr double kSearchProposals = 4096;

PointProblem ProblemOf(const PointInput& input) {
  PointProblem problem{input.process, input.model, input.interaction.advice};
  models::PointProcess& process = problem.process;
  process.beta = input.beta.value_or(0);
  // Given the count of all its points, a pattern's law does not depend on beta.
  if (input.points && !input.expanded) problem.count = *input.points;
  const auto* const form = process.strauss_form();
  problem.is_clique = form != nullptr && form->core == 0 &&
                      process.given == nullptr &&
                      process.range() > process.region->Diameter();
  // Given their number, points that all interact alike are independent.
  if (problem.is_clique && problem.count && form->factor > 0)
    process.pairs = {models::NoInteraction()};
  return problem;
}

absl::Status CheckCount(const PointInput& input) {
  const double hard_core = input.process.hard_core();
  const uint32_t points = input.points.value_or(0);
  if (points > 0 && input.expanded && input.beta == 0)
    return Invalid("beta", "at `beta` 0 there are no points; raise it");
  if (points < 2 || hard_core == 0) return absl::OkStatus();
  models::Region::Shape room = input.window.shown;
  // An intensity may leave only a part of the window.
  if (room.raster != nullptr) room.box = input.process.region->support();
  const double most = models::MostPointsApart(room, hard_core);
  if (points <= most) return absl::OkStatus();
  return Invalid("points", "`points` ", points,
                 " cannot fit in the window at a least distance of ", hard_core,
                 ": there is room for at most ", most,
                 "; ask for fewer, or lower that distance");
}

}  // namespace

absl::StatusOr<Recipe> PointRecipe(const PointFields& fields) {
  RO_ASSIGN_OR_RETURN(const PointInput input, CheckPointInput(fields));
  RO_ASSIGN_OR_RETURN(Recipe recipe, PointRecipe(input));
  if (input.points && !input.expanded && fields.betas.size() == 1)
    recipe.notes.emplace_back(
        "given `points`, the law does not depend on `beta`, so a cheap one is "
        "used");
  return recipe;
}

absl::StatusOr<Recipe> PointRecipe(const PointInput& input) {
  RO_RETURN_IF_ERROR(CheckCount(input));
  const PointProblem problem = ProblemOf(input);
  RO_ASSIGN_OR_RETURN(const OpenMethods methods,
                      OpenMethodsFor(problem, input.method));
  const auto saturations =
      models::TermsOf<models::Saturation>(input.process.terms);
  if (!saturations.empty() && !(methods.rate_per_beta < kLargestRatePerBeta)) {
    return Invalid("saturation", "the points attract too strongly",
                   input.method == "sweep" ? " for `method` sweep" : "",
                   "; lower `saturation` or `gamma`");
  }
  if (!(input.process.most_attraction < kMostAttraction))
    return Invalid(
        "gammas", "the given points attract so strongly that one place may be ",
        input.process.most_attraction,
        " times as likely as another, which is too many to propose; lower "
        "`gammas` or `radii`");
  const bool any_beta = problem.count.has_value();
  const double mass = input.process.region->mass();
  const double proposals_per_beta = methods.rate_per_beta * mass;
  double most_beta = std::min(
      models::PointProcess::kMaxProposals / proposals_per_beta, kLargestBeta);
  if (!any_beta && *input.beta > most_beta) {
    if (input.process.has_terms() &&
        *input.beta * mass <= models::PointProcess::kMaxProposals)
      return Invalid(
          "beta", "the points attract so strongly that one may be ",
          methods.rate_per_beta,
          " times as likely as `beta` says, which is too many to propose in "
          "this window; ",
          saturations.empty() ? "bring `eta` closer to 1"
                              : "lower `gamma` or `saturation`",
          ", or lower `beta` or use a smaller window");
    return Invalid("beta",
                   "`beta` times the size of the window must be at most ",
                   most_beta * mass, "; got about ", *input.beta * mass,
                   ". It is a rate in the window's own units: lower it, or use "
                   "a smaller window");
  }
  const double beta =
      any_beta ? std::min(*input.points / std::min(mass, proposals_per_beta),
                          most_beta / 2)
               : *input.beta;
  most_beta =
      any_beta ? std::min(most_beta, kSearchFactor * beta +
                                         kSearchProposals / proposals_per_beta)
               : beta;

  Recipe recipe;
  const models::Region::Shape& shown = input.window.shown;
  recipe.layout = input.layout;
  recipe.statistics = PointStatistics(input, input.layout);
  recipe.shared_bytes = RegionBytes(shown) + InteractionBytes(input.process);
  recipe.lane_bytes = most_beta * mass * methods.bytes_per_beta;
  recipe.warnings = input.window.warnings;
  recipe.unbounded = methods.rows.front()->unbounded;
  if (recipe.unbounded) {
    recipe.warnings.emplace_back(
        "this method is exact, but its expected running time is infinite: "
        "sooner or later a sample will exceed the budget and end the stream");
  }
  const BuildAtBeta at_beta = [problem, methods, shown,
                               expanded = input.expanded,
                               is_named = !input.method.empty()](double at) {
    PointProblem own = problem;
    own.process.beta = at;
    std::unique_ptr<Planner> planner =
        NewAdvisedChooser(own, methods, is_named, expanded);
    return expanded ? NewClipped(std::move(planner), shown)
                    : std::move(planner);
  };
  if (input.points) {
    CountProblem counted{at_beta, static_cast<int>(*input.points), beta, {}};
    if (any_beta) counted.most_beta = most_beta;
    counted.names_method = !input.method.empty();
    recipe.build = std::bind_front(NewWithCount, std::move(counted));
  } else {
    recipe.build = std::bind_front(at_beta, beta);
  }
  return recipe;
}

}  // namespace readonce::catalog
