#include "daemon/catalog/points/stitch_planner.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/point_encoding.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Of a request's work, or of its budget, for the pilot.
constexpr double kPilotShare = 1.0 / 32;
constexpr size_t kStages = 6;
constexpr uint32_t kEnoughSamples = 256;
constexpr double kTrustedRejections = 32;
constexpr double kWidestError = 1e4;
// The budget that is advised allows for the forecast's error, and its rounding.
constexpr double kBudgetToSpare = 4;
constexpr double kBeyondAnyBudget = 1e17;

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

}  // namespace

StitchPlanner::StitchPlanner(const models::PointProcess& process,
                             const std::string& advice)
    : pieces_(std::make_shared<const models::Pieces>(process)),
      method_(NewDirectMethod(
          {"stitch", advice},
          [pieces = pieces_](entropy::BitStream& bits) -> DrawSample {
            return [pieces, stitcher = std::make_shared<models::Stitcher>(
                                *pieces, bits)](v1::Sample& sample) {
              DrawStitched(*pieces, *stitcher, sample);
            };
          })),
      guess_(models::ForecastStitching(*pieces_, {})) {}

absl::StatusOr<Plan> StitchPlanner::Prepare(const PlanOptions& options,
                                            entropy::Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(const Forecast forecast, Foresee(options, waiter));
  const double work = forecast.cost.work;
  Plan plan;
  plan.method = method_;
  plan.advice = method_->info().advice + ", or raise `budget`";
  if (!(work <= options.budget) || !pieces_->complete()) {
    return Fail(v1::Failure::REASON_BUDGET_SPENT, "budget",
                "by stitching a sample would take ", TimeOfWork(work),
                absl::StrFormat(", which is beyond the work budget of %g",
                                options.budget),
                ", so no entropy was spent; ", plan.advice,
                work < kBeyondAnyBudget
                    ? absl::StrFormat(" to %.0e", kBudgetToSpare * work)
                    : "");
  }
  plan.max_work = std::max(options.budget, kPatience * work);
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

absl::StatusOr<StitchPlanner::Forecast> StitchPlanner::Foresee(
    const PlanOptions& options, entropy::Waiter& waiter) {
  Forecast forecast{guess_, guess_.work * kSecondsAUnit};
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

absl::StatusOr<StitchPlanner::Forecast> StitchPlanner::Pilot(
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
  Forecast forecast;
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

std::string TimeOfWork(double work) {
  constexpr std::array<std::pair<const char*, double>, 5> kUnits = {
      {{"years", 3.156e7},
       {"days", 86400},
       {"hours", 3600},
       {"minutes", 60},
       {"seconds", 1}}};
  const double seconds = work * kSecondsAUnit;
  if (!(seconds < 1000 * kUnits.front().second)) return "over a thousand years";
  const auto unit =
      *std::find_if(kUnits.begin(), kUnits.end() - 1,
                    [&](const auto& one) { return seconds >= 2 * one.second; });
  const double count = seconds / unit.second;
  return count < 10 ? absl::StrFormat("about %.2g %s", count, unit.first)
                    : absl::StrFormat("about %.0f %s", count, unit.first);
}

}  // namespace readonce::catalog
