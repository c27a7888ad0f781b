#include "daemon/catalog/points/point_methods.h"

#include <utility>
#include <vector>

#include "daemon/catalog/chooser.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_advice.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/cftp/into_and_from_past.h"
#include "daemon/models/points/clique_strauss.h"
#include "daemon/models/points/conflict.h"
#include "daemon/models/points/locally_stable.h"
#include "daemon/models/points/stitch/stitched_process.h"
#include "daemon/models/points/sweep/forecast.h"
#include "daemon/models/points/sweep/sweep_chain.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// One run of a sweep says enough for one sample, unless its window is tiny.
constexpr double kLeastSweepPilotWork = 2e4;

// Several times as crowded as any sweep that has coalesced.
constexpr double kDrowningCrowding = 20;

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
  for (size_t i = 0; chain.is_marked() && i < state.size(); ++i)
    sample.add_mark(state[i].mark);
}

std::unique_ptr<Planner> BySweep(const std::string& advice,
                                 const models::PointProcess& process) {
  models::SweepChain chain(process, models::SweepForecast(process).memory);
  // Specks that are a billion times as far apart as they are wide slip through
  // the sweep's lattice. The birth-and-death chain has none.
  if (std::isinf(chain.StepWork()) && !process.has_terms() &&
      !process.has_marks_or_given())
    return ByBirthsAndDeaths(process.region, process.pairs[0], advice,
                             process.beta);
  return ByCftp(std::move(chain),
                {.name = "sweep",
                 .advice = advice,
                 .least_pilot_work = kLeastSweepPilotWork},
                EncodeSwept);
}

std::unique_ptr<Planner> ByCliqueDraws(const SharedRegion& region, double gamma,
                                       double beta) {
  return ByDirectDraws({"direct", "lower beta"},
                       [dimensions = region->shape().dimensions,
                        model = models::CliqueStrauss(region, beta, gamma)](
                           entropy::BitStream& bits, v1::Sample& sample) {
                         AddSites(model.Draw(bits), dimensions, sample);
                       });
}

std::unique_ptr<Planner> ByTheCheaper(const BuildAtBeta& one,
                                      const BuildAtBeta& other, double beta) {
  return NewCheapest(
      {{std::bind_front(one, beta)}, {std::bind_front(other, beta)}});
}

PointFamily PapersFamily(const PointInput& input) {
  const models::PointProcess& process = input.process;
  const bool unbounded = input.method == CiaftpMethod::kName;
  return {.at_beta =
              unbounded
                  ? BuildAtBeta(std::bind_front(ByCiaftp, process.region,
                                                process.pairs[0]))
                  : std::bind_front(ByBirthsAndDeaths, process.region,
                                    process.pairs[0], input.interaction.advice),
          .bytes_per_proposal = kBirthDeathBytesPerProposal,
          .unbounded = unbounded};
}

// A saturation that attracts can make a sweep's proposals astronomically many,
// where stitching's are few.
bool DrownsTheSweep(const PointInput& input,
                    const models::PointProcess& process) {
  if (models::TermsOf<models::Saturation>(process.terms).empty()) return false;
  const double stitched = models::StitchedProcess(process).rest.rate();
  if (process.rate() == stitched) return false;
  const double mass = process.region->mass();
  models::PointProcess likely = process;
  likely.beta = input.points && !input.expanded
                    ? *input.points / (stitched * mass)
                    : input.beta.value_or(0);
  return !(likely.rate() * mass <= models::PointProcess::kMaxProposals &&
           models::CrowdingOf(likely) < kDrowningCrowding);
}

absl::StatusOr<PointFamily> SweptOrStitched(
    const PointInput& input, const models::PointProcess& process) {
  const Interaction& interaction = input.interaction;
  PointMethods methods{.couple = std::bind_front(BySweep, interaction.advice),
                       .stitch = std::ranges::all_of(
                           process.terms,
                           [](const auto& term) {
                             return std::ranges::count(
                                        models::StitchedProcess::kKinds,
                                        term->kind()) > 0;
                           }),
                       .advice = interaction.advice};
  if (input.method == "stitch" && !methods.stitch)
    return Invalid("method",
                   "`method` stitch needs points that repel, or geyer; leave "
                   "out `method`");
  if (interaction.chain && process.given == nullptr &&
      input.method != "sweep") {
    methods.couple = interaction.chain;
    methods.coupling_factor = 2;
  }
  if (!input.method.empty())
    methods.only = input.method == "stitch" ? PointMethods::Only::kStitching
                                            : PointMethods::Only::kCoupling;
  if (methods.may_stitch() && DrownsTheSweep(input, process))
    methods.couple = nullptr;

  const models::Region::Shape& shape = process.region->shape();
  // A term may have been made for this very torus.
  const bool resizable = !input.expanded && shape.polygon == nullptr &&
                         shape.raster == nullptr && process.given == nullptr &&
                         !(shape.periodic && process.has_terms());
  return PointFamily{
      .at_beta =
          [=](double beta) {
            models::PointProcess at_beta = process;
            at_beta.beta = beta;
            return NewAdvisedChoice(at_beta, methods, resizable);
          },
      .rate_per_beta = methods.couple
                           ? process.rate()
                           : models::StitchedProcess(process).rest.rate(),
      .bytes_per_proposal = process.has_terms() ||
                                    process.has_marks_or_given() ||
                                    process.range() > process.reach()
                                ? kRevealedBytesPerProposal
                                : kSweepBytesPerProposal};
}

// For one penalty on all pairs.
absl::StatusOr<PointFamily> CliqueFamily(const PointInput& input,
                                         double gamma) {
  models::PointProcess process = input.process;
  // Given their number, points that all interact are independent.
  if (gamma > 0 && input.points && !input.expanded) {
    gamma = 1;
    process.pairs = {models::NoInteraction()};
  }
  RO_ASSIGN_OR_RETURN(PointFamily family, SweptOrStitched(input, process));
  const BuildAtBeta direct =
      std::bind_front(ByCliqueDraws, process.region, gamma);
  if (input.method.empty() && process.region->shape().polygon != nullptr) {
    // In a polygon, drawing directly is quick only for a few points.
    family.at_beta = std::bind_front(ByTheCheaper, direct, family.at_beta);
  } else if (input.method.empty() || input.method == "direct") {
    family.at_beta = direct;
    family.bytes_per_proposal = kDirectBytesPerProposal;
  }
  return family;
}

}  // namespace

absl::StatusOr<PointFamily> FamilyOf(const PointInput& input,
                                     bool may_be_direct) {
  const models::PointProcess& process = input.process;
  const std::string& method = input.method;
  if (process.given != nullptr && !method.empty() && method != "sweep" &&
      method != "stitch")
    return Invalid("method", "`method` ", method,
                   " takes no `given`; leave out `method`");
  if (method == "birth-death" || method == CiaftpMethod::kName)
    return PapersFamily(input);
  if (may_be_direct && process.given == nullptr &&
      process.range() > process.region->Diameter())
    return CliqueFamily(input, process.pairs[0].FactorAt(0));
  if (method == "direct") {
    return Invalid("method",
                   "`method` direct needs gamma below 1 and a radius above the "
                   "window's diameter, ",
                   process.region->Diameter());
  }
  return SweptOrStitched(input, process);
}

}  // namespace readonce::catalog
