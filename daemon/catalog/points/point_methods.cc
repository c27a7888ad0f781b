#include "daemon/catalog/points/point_methods.h"

#include <utility>
#include <vector>

#include "daemon/catalog/choices.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_advice.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/cftp/into_and_from_past.h"
#include "daemon/models/points/crowded_strauss.h"
#include "daemon/models/points/locally_stable.h"
#include "daemon/models/points/sweep/forecast.h"
#include "daemon/models/points/sweep/sweep_chain.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// One run of a sweep says enough for one sample, unless its window is tiny.
constexpr double kLeastSweepPilotWork = 2e4;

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

void EncodeSwept(const models::SweepChain& chain,
                 const models::SweepChain::State& state,
                 entropy::BitStream& bits, v1::Sample& sample) {
  const auto place_of = [&](size_t i) {
    models::LazyPoint point = state[i];
    return chain.lattice().Reveal(point, bits);
  };
  SetPlaces(state.size(), chain.lattice().dimensions(), place_of, sample);
}

std::unique_ptr<Planner> BySweep(const std::string& advice,
                                 const models::PointProcess& process) {
  models::SweepChain chain(process, models::SweepForecast(process).memory);
  // Specks that are a billion times as far apart as they are wide slip through
  // the sweep's lattice. The birth-and-death chain has none.
  if (std::isinf(chain.StepWork()) && process.term == nullptr)
    return ByBirthsAndDeaths(process.region, process.pairs[0], advice,
                             process.beta);
  return ByCftp(std::move(chain),
                {.name = "sweep",
                 .advice = advice,
                 .least_pilot_work = kLeastSweepPilotWork},
                EncodeSwept);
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

absl::StatusOr<PointFamily> PairFamily(
    const PointInput& input, const models::PairInteraction& interaction,
    const std::string& advice) {
  if (input.method == "birth-death") {
    return PointFamily{
        .at_beta = std::bind_front(ByBirthsAndDeaths, input.region, interaction,
                                   advice),
        .bytes_per_proposal = kBirthDeathBytesPerProposal,
        .hard_core = interaction.hard_core()};
  }
  if (input.method == CiaftpMethod::kName) {
    return PointFamily{
        .at_beta = std::bind_front(ByCiaftp, input.region, interaction),
        .bytes_per_proposal = kBirthDeathBytesPerProposal,
        .hard_core = interaction.hard_core(),
        .unbounded = true};
  }
  return FamilyOf(input, {.pairs = {interaction}}, {.advice = advice});
}

}  // namespace

absl::StatusOr<PointFamily> FamilyOf(const PointInput& input,
                                     models::PointProcess process,
                                     PointMethods methods) {
  const bool can_stitch = process.term == nullptr || process.term->repels();
  if (input.method == "stitch" && !can_stitch)
    return Invalid(
        "method",
        "`method` stitch needs points that repel; leave out `method`");
  if (!methods.couple)
    methods.couple = std::bind_front(BySweep, methods.advice);
  methods.stitch = can_stitch;
  if (!input.method.empty()) {
    methods.only = input.method == "stitch" ? PointMethods::Only::kStitching
                                            : PointMethods::Only::kCoupling;
  }

  process.region = input.region;
  process.beta = 1;
  const models::Region::Shape& shape = input.region->shape();
  // A term may have been made for this very torus.
  const bool resizable = !input.expanded && shape.polygon == nullptr &&
                         shape.raster == nullptr &&
                         !(shape.periodic && process.term != nullptr);
  return PointFamily{
      .at_beta =
          [=](double beta) {
            models::PointProcess at_beta = process;
            at_beta.beta = beta;
            return NewAdvisedChoice(at_beta, methods, resizable);
          },
      .rate_per_beta = process.rate(),
      .bytes_per_proposal = process.term != nullptr || process.marks > 1
                                ? kRevealedBytesPerProposal
                                : kSweepBytesPerProposal,
      .hard_core = process.marks == 1 ? process.pairs[0].hard_core() : 0};
}

absl::StatusOr<Recipe> PairRecipe(const PointInput& input,
                                  const models::PairInteraction& interaction,
                                  double reach, const std::string& advice) {
  RO_ASSIGN_OR_RETURN(PointFamily family,
                      PairFamily(input, interaction, advice));
  return PointRecipe(input, std::move(family), reach);
}

absl::StatusOr<Recipe> StraussRecipe(const PointInput& input, double gamma,
                                     double radius, const std::string& advice) {
  const bool crowded = gamma < 1 && radius > input.region->Diameter();
  if (input.method == "direct" && !crowded) {
    return Invalid(
        "method",
        "`method` direct needs gamma below 1 and a radius above the window's "
        "diameter, ",
        input.region->Diameter());
  }
  // Given their number, points that all interact are independent.
  if (crowded && gamma > 0 && input.points && !input.expanded) gamma = 1;
  RO_ASSIGN_OR_RETURN(
      PointFamily family,
      PairFamily(input, models::StraussHard(gamma, radius, 0), advice));
  if (crowded && input.method.empty() &&
      input.region->shape().polygon != nullptr) {
    // In a polygon, drawing directly is quick only for a few points.
    family.at_beta = std::bind_front(
        ByTheCheaper, std::bind_front(ByCrowdedDraws, input.region, gamma),
        family.at_beta);
  } else if (crowded && (input.method.empty() || input.method == "direct")) {
    family.at_beta = std::bind_front(ByCrowdedDraws, input.region, gamma);
    family.bytes_per_proposal = kDirectBytesPerProposal;
  }
  return PointRecipe(input, std::move(family), radius);
}

}  // namespace readonce::catalog
