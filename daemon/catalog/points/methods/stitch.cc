// The method "stitch", which is in models/points/stitch/. It suits small or
// dense windows. It needs no pilot to be exact, only to foresee its cost, so a
// cheap request gets none.
#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_methods.h"
#include "daemon/catalog/refusals.h"
#include "daemon/models/points/conflict.h"
#include "daemon/models/points/stitch/forecast.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// The pilot runs in stages, each with four times the work of the last. It stops
// at this share of the request's work or of its budget, or with enough samples.
constexpr double kPilotShare = 1.0 / 32;
constexpr size_t kStages = 6;
constexpr uint32_t kEnoughSamples = 256;
// The formula is trusted while rejections multiply the work by less than the
// first of these. It has never been low by a factor near the second.
constexpr double kTrustedRejections = 32;
constexpr double kWidestError = 1e4;
// Stitching is a last resort where the proposals have more conflicts than the
// first of these, and the crowding is below the second. The sweep is sure to do
// well there, and laying out the pieces for a forecast would take time.
constexpr double kMostStitchedConflicts = 2e4;
constexpr double kSweptCrowding = 4.5;
// The sweep is not tried if an attracting saturation raises its crowding to
// this, which is over twice the highest at which its bounds are expected to
// meet.
constexpr double kDrowningCrowding = 20;
// Laying out the pieces of this many proposals takes about a tenth of a second.
constexpr double kMostPiecesUnasked = 5e4;
// With fewer tries at the whole window, a second lane would mostly waste its
// work.
constexpr double kLeastTriesToShare = 4;

double AllowanceOf(size_t stage) {
  return std::ldexp(1e5, 2 * static_cast<int>(stage));
}

void DrawStitched(const models::Pieces& pieces, models::Stitcher& stitcher,
                  v1::Sample& sample) {
  const uint32_t size = stitcher.Draw();
  SetPlaces(
      size, pieces.lattice().dimensions(),
      [&](uint32_t i) { return stitcher.PlaceOf(i); }, sample);
  if (pieces.process().marks() == 1) return;
  for (uint32_t i = 0; i < size; ++i) sample.add_mark(stitcher.MarkOf(i));
}

// Each draw counts as one step and one coalescent block.
class Stitching final : public Method {
 public:
  Stitching(std::shared_ptr<const models::Pieces> pieces,
            const std::string& advice)
      : Method({"stitch", advice}, /*has_blocks=*/false),
        pieces_(std::move(pieces)) {}

  void RunOnce(entropy::BitStream& bits, cftp::Meter& meter) const override {
    v1::Sample discarded;
    NewEngine({}, bits, meter)->Draw(discarded);
  }
  std::unique_ptr<Engine> NewEngine(cftp::BlockRule /*rule*/,
                                    entropy::BitStream& bits,
                                    cftp::Meter& meter) const override {
    return std::make_unique<StitchEngine>(*pieces_, bits, meter);
  }

 private:
  class StitchEngine final : public Engine {
   public:
    StitchEngine(const models::Pieces& pieces, entropy::BitStream& bits,
                 cftp::Meter& meter)
        : pieces_(pieces), stitcher_(pieces, bits), meter_(meter) {}

    void Draw(v1::Sample& sample) override {
      meter_.CountStep();
      DrawStitched(pieces_, stitcher_, sample);
      meter_.CountBlock(/*coalescent=*/true);
    }
    bool DrawHidden(models::HiddenPattern& pattern) override {
      meter_.CountStep();
      pattern.lattice = &pieces_.lattice();
      pattern.points.resize(stitcher_.Draw());
      for (uint32_t i = 0; i < pattern.points.size(); ++i)
        pattern.points[i] = stitcher_.HiddenAt(i);
      meter_.CountBlock(/*coalescent=*/true);
      return true;
    }
    uint64_t tries() const override { return stitcher_.tries(); }

   private:
    const models::Pieces& pieces_;
    models::Stitcher stitcher_;
    cftp::Meter& meter_;
  };

  const std::shared_ptr<const models::Pieces> pieces_;
};

class StitchPlanner final : public Planner {
 public:
  StitchPlanner(const std::shared_ptr<const models::Pieces>& pieces,
                const std::string& advice)
      : pieces_(pieces),
        method_(std::make_shared<Stitching>(pieces, advice)),
        guess_(models::ForecastStitching(*pieces_, {})) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override;

 private:
  struct Estimate {
    models::StitchCost cost;
    double seconds = 0;
    uint32_t samples = 0;  // How many the pilot finished.
  };

  absl::StatusOr<Estimate> Foresee(const PlanOptions& options,
                                   entropy::Waiter& waiter);
  // Runs one stage of the pilot, or recalls it.
  absl::StatusOr<Estimate> Pilot(size_t stage, entropy::Waiter& waiter);

  const std::shared_ptr<const models::Pieces> pieces_;
  const std::shared_ptr<const Method> method_;
  const models::StitchCost guess_;  // By the formula alone.
  std::mutex mutex_;
  std::vector<Estimate> stages_;
};

absl::StatusOr<Plan> StitchPlanner::Prepare(const PlanOptions& options,
                                            entropy::Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(const Estimate forecast, Foresee(options, waiter));
  const double work = forecast.cost.work;
  Plan plan;
  plan.method = method_;
  plan.advice = method_->info().advice + ", or raise `budget`";
  if (!(work <= options.budget) || !pieces_->complete())
    return TooSlow("stitch", work, options.budget, method_->info().advice);
  plan.max_work = std::max(options.budget, kPatience * work);
  if (const auto& root = pieces_->root()) {
    const models::Piece& whole = pieces_->all()[root->piece];
    plan.has_tries = whole.kind == models::Piece::kHalves &&
                     std::exp(whole.energy) >= kLeastTriesToShare;
  }
  plan.steps_per_sample = 1;
  plan.work_per_sample = work;
  plan.bits_per_sample = forecast.cost.bits;
  plan.seconds_per_sample = forecast.seconds;
  plan.pilot_runs = forecast.samples;
  if (options.wants_blocks)
    plan.notes.emplace_back(
        "stitching has no blocks, so `composite` and `block_length` have no "
        "effect");
  return plan;
}

absl::StatusOr<StitchPlanner::Estimate> StitchPlanner::Foresee(
    const PlanOptions& options, entropy::Waiter& waiter) {
  Estimate forecast{guess_, guess_.work * kSecondsAUnit};
  if (!pieces_->complete()) return forecast;
  const auto worth = [&] {
    return kPilotShare *
           std::min(static_cast<double>(options.samples) * forecast.cost.work,
                    options.budget);
  };
  // The formula's error grows with the rejections.
  const bool trusted =
      guess_.work < kTrustedRejections * models::LeastStitchingWork(*pieces_) &&
      kTrustedRejections * guess_.work < options.budget;
  if (trusted && (worth() < AllowanceOf(0) || options.samples == 1))
    return forecast;
  // The pilot would cost about as much as the sample, and even a far wider
  // error than the formula has would stay within the budget.
  if (options.samples == 1 && guess_.work < AllowanceOf(1) &&
      kWidestError * guess_.work < options.budget)
    return forecast;
  for (size_t stage = 0;
       stage < kStages && (stage == 0 || AllowanceOf(stage) <= worth());
       ++stage) {
    RO_ASSIGN_OR_RETURN(forecast, Pilot(stage, waiter));
    if (forecast.samples >= kEnoughSamples) break;
  }
  return forecast;
}

absl::StatusOr<StitchPlanner::Estimate> StitchPlanner::Pilot(
    size_t stage, entropy::Waiter& waiter) {
  {
    const std::lock_guard lock(mutex_);
    if (stage < stages_.size()) return stages_[stage];
  }
  entropy::BitStream bits(
      entropy::NewSeededTap(absl::StrCat("readonce stitch pilot ", stage)),
      waiter);
  bits.LimitWork(AllowanceOf(stage));
  models::Stitcher stitcher(*pieces_, bits);
  stitcher.KeepTallies();
  Estimate forecast;
  const auto start = entropy::Clock::now();
  try {
    for (v1::Sample sample; forecast.samples < kEnoughSamples;
         ++forecast.samples, sample.Clear())
      DrawStitched(*pieces_, stitcher, sample);
  } catch (const entropy::Interrupted& interrupted) {
    if (!absl::IsOutOfRange(interrupted.status())) return interrupted.status();
  }
  const double seconds = entropy::SecondsSince(start);

  // The forecast counts attempts. What one costs is measured.
  const models::StitchCost cost =
      models::ForecastStitching(*pieces_, stitcher.tallies());
  const models::StitchCost spent =
      models::CostOfAttempts(*pieces_, stitcher.tallies());
  const double scale = cost.work / std::max(spent.work, 1.0);
  forecast.cost = {std::max(bits.work() * scale, cost.work),
                   cost.bits * static_cast<double>(bits.bits_used()) /
                       std::max(spent.bits, 1.0)};
  forecast.seconds = seconds * scale;
  const std::lock_guard lock(mutex_);
  if (stage == stages_.size()) stages_.push_back(forecast);
  return forecast;
}

// A saturation that attracts can make the sweep's proposals astronomically
// many, where stitching's are few. `rate_per_beta` is stitching's.
bool DrownsTheSweep(const PointProblem& problem, double rate_per_beta) {
  models::PointProcess likely = problem.process;
  if (likely.rate_per_beta() == rate_per_beta) return false;
  const double mass = likely.region->mass();
  if (problem.count) likely.beta = *problem.count / (rate_per_beta * mass);
  return !(likely.rate() * mass <= models::PointProcess::kMaxProposals &&
           models::CrowdingOf(likely) < kDrowningCrowding);
}

Offer OfferStitch(const PointProblem& problem) {
  models::PointProcess at_beta_1 = problem.process;
  at_beta_1.beta = 1;
  const models::StitchedProcess stitched(at_beta_1);
  Offer offer{
      .rate_per_beta = stitched.rest.rate(),
      // With a saturation there is a piece for every point or two, and a
      // count for each.
      .bytes_per_proposal =
          (problem.process.has_terms() || problem.process.has_marks_or_given()
               ? 320
               : 144) +
          480.0 * static_cast<double>(stitched.saturations.size())};
  if (DrownsTheSweep(problem, offer.rate_per_beta))
    offer.supersedes = {"sweep"};
  return offer;
}

bool IsPlainlyForTheSweep(const models::PointProcess& process) {
  const double crowding = models::CrowdingOf(process);
  // On a line a seam is a point, however long the window.
  return process.region->shape().dimensions > 1 && crowding < kSweptCrowding &&
         crowding * process.rate() * process.region->mass() >
             kMostStitchedConflicts;
}

// With a saturation no two pieces are alike, so laying them out takes
// microseconds and hundreds of bytes for each point. A copy would have longer
// seams than a window of many parts has.
bool HasManyPieces(const models::PointProcess& process) {
  if (!process.has_terms()) return false;
  const models::StitchedProcess stitched(process);
  const Polygon* const polygon = process.region->shape().polygon.get();
  return !stitched.saturations.empty() &&
         stitched.rest.rate() * process.region->mass() > kMostPiecesUnasked &&
         (polygon == nullptr ||
          std::ranges::all_of(polygon->edges(), [](const Segment& edge) {
            return edge.part == 0;
          }));
}

Candidate ByStitching(const PointProblem& problem) {
  // The forecast and the planner share the pieces.
  const auto pieces = std::make_shared<OnDemand<const models::Pieces>>(
      [process = problem.process] {
        return std::make_unique<const models::Pieces>(process);
      });
  return {
      .kind = Candidate::kDirect,
      .build =
          [pieces, advice = problem.advice] {
            return std::make_unique<StitchPlanner>(
                std::shared_ptr<const models::Pieces>(pieces, &pieces->Get()),
                advice);
          },
      .forecast =
          [pieces, process = problem.process](const PlanOptions&) {
            if (IsPlainlyForTheSweep(process) || HasManyPieces(process))
              return Forecast{.last_resort = true};
            const models::StitchCost cost =
                models::ForecastStitching(pieces->Get(), {});
            return Forecast{
                .work = cost.work, .bits = cost.bits, .trusted = true};
          },
      .is_dear_to_build = HasManyPieces(problem.process)};
}

}  // namespace

PointMethod StitchMethod() {
  return {.name = "stitch",
          .but_not = {"triplets"},
          .terms = {models::StitchedProcess::kKinds.begin(),
                    models::StitchedProcess::kKinds.end()},
          .takes_types = true,
          .takes_given = true,
          .offer = OfferStitch,
          .candidate = ByStitching};
}

}  // namespace readonce::catalog
