// The method "direct", for a Strauss process whose radius exceeds its window.
// Every pair then has the same factor, so the count can be drawn first.
#include "absl/strings/str_cat.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_methods.h"
#include "daemon/models/points/clique_strauss.h"

namespace readonce::catalog {
namespace {

Offer OfferDirect(const PointProblem& problem) {
  const models::Region& region = *problem.process.region;
  if (!problem.is_clique)
    return {absl::StrCat(
        "needs gamma below 1 and a radius above the window's diameter, ",
        region.Diameter())};
  // It holds only its points and the sample.
  Offer offer{.bytes_per_proposal = 64};
  // In a polygon it is quick only for a few points, so there the others
  // compete.
  if (region.shape().polygon == nullptr) offer.supersedes = {"sweep", "stitch"};
  return offer;
}

Candidate ByCliqueDraws(const PointProblem& problem) {
  return {
      .kind = Candidate::kDirect,
      .build =
          [process = problem.process] {
            return ByDirectDraws(
                {"direct", "lower beta"},
                [dimensions = process.region->shape().dimensions,
                 model = models::CliqueStrauss(process.region, process.beta,
                                               process.pairs[0].FactorAt(0))](
                    entropy::BitStream& bits, v1::Sample& sample) {
                  AddSites(model.Draw(bits), dimensions, sample);
                });
          },
      // A floor this low has it tried before the others.
      .forecast =
          [](const PlanOptions&) { return Forecast{.least_setup = 0}; }};
}

}  // namespace

PointMethod DirectPointMethod() {
  return {.name = "direct",
          .models = {"strauss", "hardcore"},
          .offer = OfferDirect,
          .candidate = ByCliqueDraws};
}

}  // namespace readonce::catalog
