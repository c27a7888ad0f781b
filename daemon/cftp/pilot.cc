#include "daemon/cftp/pilot.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::cftp {
namespace {

constexpr size_t kMaxRuns = 128;
// With fewer runs than this, the shortest say little about the distribution.
constexpr size_t kFewRuns = 8;

}  // namespace

double Calibration::StepsPerSample(BlockRule rule) const {
  const auto runs = static_cast<double>(times.size());
  const auto share_within = [&](uint64_t length) {
    return static_cast<double>(
               std::upper_bound(times.begin(), times.end(), length) -
               times.begin()) /
           runs;
  };
  if (rule.kind == BlockRule::kFixed) {
    const double share = share_within(rule.length);
    return share > 0 ? static_cast<double>(rule.length) / share
                     : std::numeric_limits<double>::infinity();
  }
  // A block and its twin each take one coalescence time. The block is
  // coalescent if it is no slower than the twin: in every tie, and in half of
  // the other cases.
  double ties = 0;
  for (const uint64_t time : times) {
    ties += (share_within(time) - share_within(time - 1) - 1 / runs) / runs;
  }
  const double mean = std::accumulate(times.begin(), times.end(), 0.0) / runs;
  return 2 * mean / ((1 + ties) / 2);
}

uint64_t ChooseBlockLength(std::span<const uint64_t> times) {
  const size_t runs = times.size();
  if (runs < kFewRuns) return times.back() + times.back() / (2 * runs);
  // Nothing below the median is considered: too short a block costs far more
  // than too long a one.
  size_t best = runs - 1;
  const auto cost = [&](size_t rank) {
    return static_cast<double>(times[rank]) / static_cast<double>(rank + 1);
  };
  for (size_t rank = runs / 2; rank < runs; ++rank) {
    if (cost(rank) < cost(best)) best = rank;
  }
  return times[best];
}

absl::StatusOr<Calibration> Pilot::Calibrate(uint64_t samples, double budget,
                                             entropy::Waiter& waiter,
                                             double enough_work) {
  const double repaid_runs = std::sqrt(static_cast<double>(samples));
  Calibration calibration;
  Run total;
  do {
    RO_ASSIGN_OR_RETURN(const Run run,
                        RunNumber(calibration.times.size(), budget, waiter));
    if (!run.coalesced || run.Fails(budget)) {
      if (calibration.times.empty()) {
        return absl::OutOfRangeError(absl::StrFormat(
            "no coalescence within the work budget of %g%s", budget,
            run.hopeless_below > budget
                ? " is in sight, as the bounds have all but stopped closing"
                : ""));
      }
      // A later run that exhausts the budget counts as taking as many steps as
      // the budget pays for.
      calibration.times.push_back(static_cast<uint64_t>(
          budget / total.work * static_cast<double>(total.steps)));
      break;
    }
    calibration.times.push_back(run.steps);
    total.work += run.work;
    total.steps += run.steps;
    total.bits += run.bits;
    total.seconds += run.seconds;
  } while (calibration.times.size() < kMaxRuns &&
           total.work < std::min(budget / 2, enough_work) &&
           (static_cast<double>(calibration.times.size()) < repaid_runs ||
            total.work < least_work_));

  std::sort(calibration.times.begin(), calibration.times.end());
  calibration.block_length = ChooseBlockLength(calibration.times);
  const auto steps = static_cast<double>(total.steps);
  calibration.work_per_step = total.work / steps;
  calibration.bits_per_step = static_cast<double>(total.bits) / steps;
  calibration.seconds_per_step = total.seconds / steps;
  return calibration;
}

absl::StatusOr<Pilot::Run> Pilot::RunNumber(size_t number, double budget,
                                            entropy::Waiter& waiter) {
  {
    const std::lock_guard lock(mutex_);
    if (number < runs_.size() &&
        (runs_[number].coalesced || runs_[number].Fails(budget))) {
      return runs_[number];
    }
  }
  entropy::BitStream bits(
      entropy::NewSeededTap(absl::StrCat("readonce pilot ", number)), waiter);
  bits.LimitWork(budget);
  GapWatch watch(budget);
  Meter meter;
  meter.set_watch(&watch);
  Run run;
  const auto start = entropy::Clock::now();
  try {
    coalesce_(bits, meter);
    run.coalesced = true;
  } catch (const entropy::Interrupted& interrupted) {
    if (!absl::IsOutOfRange(interrupted.status())) return interrupted.status();
  }
  run.steps = meter.counts().steps;
  run.work = bits.work();
  run.hopeless_below = watch.hopeless_below();
  run.bits = bits.bits_used();
  run.seconds = entropy::SecondsSince(start);

  const std::lock_guard lock(mutex_);
  if (number == runs_.size()) runs_.emplace_back();
  if (run.work >= runs_[number].work && !runs_[number].coalesced)
    runs_[number] = run;
  return run;
}

}  // namespace readonce::cftp
