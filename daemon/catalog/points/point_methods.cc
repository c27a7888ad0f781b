#include "daemon/catalog/points/point_methods.h"

#include <utility>
#include <vector>

#include "daemon/catalog/choices.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/cftp/into_and_from_past.h"
#include "daemon/models/points/crowded_strauss.h"
#include "daemon/models/points/gibbs_process.h"
#include "daemon/models/points/locally_stable.h"
#include "daemon/models/points/strauss.h"

namespace readonce::catalog {
namespace {

using SharedRegion = std::shared_ptr<const models::Region>;

class CiaftpMethod final : public Method {
 public:
  static constexpr const char* kName = "into-and-from-past";

  CiaftpMethod(models::BirthsAndDeaths model, int dimensions)
      : Method({kName, "try `method` sweep", /*unbounded=*/true},
               /*has_blocks=*/true),
        model_(std::move(model)),
        dimensions_(dimensions) {}

  void RunOnce(entropy::BitStream& bits, cftp::Meter& meter) const override {
    Ciaftp(model_, {}, bits, meter).TimeToCoalesce();
  }

  std::unique_ptr<Engine> NewEngine(cftp::BlockRule rule,
                                    entropy::BitStream& bits,
                                    cftp::Meter& meter) const override {
    return std::make_unique<CiaftpEngine>(Ciaftp(model_, rule, bits, meter),
                                          dimensions_);
  }

 private:
  using Ciaftp = cftp::ReadOnceCiaftp<models::BirthsAndDeaths>;

  class CiaftpEngine final : public Engine {
   public:
    CiaftpEngine(Ciaftp ciaftp, int dimensions)
        : ciaftp_(std::move(ciaftp)), dimensions_(dimensions) {}

    void Draw(v1::Sample& sample) override {
      AddSites(models::BirthsAndDeaths::StateOf(ciaftp_.NextSample()),
               dimensions_, sample);
    }

   private:
    Ciaftp ciaftp_;
    const int dimensions_;
  };

  const models::BirthsAndDeaths model_;
  const int dimensions_;
};

std::unique_ptr<Planner> ByCiaftp(const SharedRegion& region,
                                  const models::PairInteraction& interaction,
                                  double beta) {
  return NewPlanner(std::make_shared<CiaftpMethod>(
      models::BirthsAndDeaths(region, beta, interaction, /*hard_factor=*/0),
      region->shape().dimensions));
}

std::unique_ptr<Planner> ByBirthsAndDeaths(
    const SharedRegion& region, const models::PairInteraction& interaction,
    const std::string& advice, double beta) {
  return ByCftp(models::LocallyStable(region, beta, interaction),
                {"birth-death", advice + ", try `method` sweep"},
                SiteEncoder(region->shape().dimensions));
}

void EncodeStrauss(const models::Strauss& model,
                   const models::Strauss::State& state,
                   entropy::BitStream& /*bits*/, v1::Sample& sample) {
  for (int side = 0; side < model.dimensions(); ++side) {
    const std::vector<double> positions = model.Positions(state, side);
    AxesOf(sample)[side]->Add(positions.begin(), positions.end());
  }
}

std::unique_ptr<Planner> ByBoxSweep(const models::Region::Shape& shape,
                                    double gamma, double radius,
                                    const std::string& advice, double beta) {
  models::Strauss::Parameters parameters{
      beta, gamma, radius, {}, shape.box.low[0]};
  for (int axis = 0; axis < shape.dimensions; ++axis)
    parameters.window.push_back(shape.box.side(axis));
  return ByCftp(models::Strauss(parameters), {"sweep", advice}, EncodeStrauss);
}

std::unique_ptr<Planner> ByCrowdedDraws(const SharedRegion& region,
                                        double gamma, double beta) {
  return ByDirectDraws({"direct", "lower beta"},
                       [dimensions = region->shape().dimensions,
                        model = models::CrowdedStrauss(region, beta, gamma)](
                           entropy::BitStream& bits, v1::Sample& sample) {
                         AddSites(model.Draw(bits), dimensions, sample);
                       });
}

std::unique_ptr<Planner> ByTheCheaper(const BuildAtBeta& one,
                                      const BuildAtBeta& other, double beta) {
  return NewCheapest(
      {{std::bind_front(one, beta)}, {std::bind_front(other, beta)}});
}

}  // namespace

PointFamily SweepFamily(
    const PointInput& input,
    const std::shared_ptr<const models::Interaction>& interaction,
    const std::string& advice) {
  return {[=, region = input.region](double beta) {
            return ByCftp(models::GibbsProcess(region, beta, interaction),
                          {"sweep", advice},
                          SiteEncoder(region->shape().dimensions));
          },
          interaction->stability()};
}

PointFamily PairFamily(const PointInput& input,
                       const models::PairInteraction& interaction,
                       const std::string& advice) {
  if (input.method == "birth-death") {
    return {.at_beta = std::bind_front(ByBirthsAndDeaths, input.region,
                                       interaction, advice),
            .bytes_per_proposal = kBirthDeathBytesPerProposal};
  }
  if (input.method == CiaftpMethod::kName) {
    return {.at_beta = std::bind_front(ByCiaftp, input.region, interaction),
            .bytes_per_proposal = kBirthDeathBytesPerProposal,
            .unbounded = true};
  }
  return SweepFamily(
      input, std::make_shared<models::PairInteraction>(interaction), advice);
}

absl::StatusOr<Recipe> StraussRecipe(const PointInput& input, double gamma,
                                     double radius, const std::string& advice) {
  const models::Region::Shape& shape = input.region->shape();
  const bool crowded = gamma < 1 && radius > input.region->Diameter();
  if (input.method == "direct" && !crowded) {
    return Invalid(
        "method",
        "`method` direct needs gamma below 1 and a radius above the window's "
        "diameter, ",
        input.region->Diameter());
  }
  const bool plain_box = !shape.periodic && shape.raster == nullptr &&
                         input.window.shown.polygon == nullptr;
  PointFamily family =
      PairFamily(input, models::StraussHard(gamma, radius, 0), advice);
  if (crowded && input.method.empty() && shape.polygon != nullptr) {
    // In a polygon, drawing directly is quick only for a few points.
    family.at_beta = std::bind_front(
        ByTheCheaper, std::bind_front(ByCrowdedDraws, input.region, gamma),
        family.at_beta);
  } else if (crowded && (input.method.empty() || input.method == "direct")) {
    family.at_beta = std::bind_front(ByCrowdedDraws, input.region, gamma);
    family.bytes_per_proposal = kDirectBytesPerProposal;
  } else if (plain_box && (input.method.empty() || input.method == "sweep")) {
    family.at_beta = std::bind_front(ByBoxSweep, shape, gamma, radius, advice);
    family.bytes_per_proposal = BoxSweepBytesPerProposal(shape.dimensions);
  }
  return PointRecipe(input, std::move(family), radius);
}

}  // namespace readonce::catalog
