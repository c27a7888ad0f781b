// The method "gibbs", for the Widom-Rowlinson model alone: each type is redrawn
// in turn, given the other. That chain is monotone.
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/methods/sweep.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_methods.h"
#include "daemon/models/points/widom_rowlinson.h"
#include "daemon/versions/protobuf.h"

namespace readonce::catalog {
namespace {

std::unique_ptr<Planner> ByAlternatingMarks(const PointProblem& problem) {
  const models::PointProcess& process = problem.process;
  return ByCftp(
      models::WidomRowlinson(process.region, process.beta, process.range()),
      {"gibbs", problem.advice},
      [dimensions = process.region->shape().dimensions](
          const auto& /*model*/, const models::WidomRowlinson::State& state,
          entropy::BitStream& /*bits*/, v1::Sample& sample) {
        for (const uint32_t mark : {0, 1}) {
          AddSites(state[mark], dimensions, sample);
          versions::Resize(*sample.mutable_mark(), sample.x_size(), mark);
        }
      });
}

}  // namespace

PointMethod GibbsMethod() {
  return {.name = "gibbs",
          .models = {"widom-rowlinson"},
          .takes_types = true,
          .offer =
              [](const PointProblem& problem) {
                return Offer{.rate_per_beta = problem.process.rate_per_beta(),
                             .bytes_per_proposal = 320,
                             .supersedes = {"sweep"}};
              },
          .candidate =
              [](const PointProblem& problem) {
                // It costs about twice what the sweep's formula says.
                return Candidate{
                    .build = std::bind_front(ByAlternatingMarks, problem),
                    .forecast = [process = problem.process](
                                    const PlanOptions& options) {
                      return ForecastSweeps(process, options, 2);
                    }};
              }};
}

}  // namespace readonce::catalog
