#include "daemon/catalog/cftp_sampler.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace readonce::catalog {
namespace {

// A lane that gave up just after the budget would deliver only quick samples.
// So once the pilot has passed a model, its lanes may run this many of the
// pilot's blocks, which at least half of the time coalesce.
constexpr uint64_t kPatienceInBlocks = 256;

cftp::BlockRule RuleFor(const Terms& terms,
                        const cftp::Calibration& calibration) {
  if (terms.composite == v1::COMPOSITE_INTERLEAVED)
    return {cftp::BlockRule::kInterleaved};
  if (terms.composite == v1::COMPOSITE_COUNTED)
    return {cftp::BlockRule::kCounted};
  return {cftp::BlockRule::kFixed, terms.block_length > 0
                                       ? terms.block_length
                                       : calibration.block_length};
}

}  // namespace

absl::StatusOr<std::pair<Plan, cftp::BlockRule>> PlanBlocks(
    cftp::Pilot& pilot, const Method& method, const Terms& terms,
    entropy::Waiter& waiter) {
  const uint64_t affordable = pilot.StepsWithin(terms.budget);
  if (terms.block_length > affordable) {
    return absl::OutOfRangeError(absl::StrCat(
        "block-length ", terms.block_length, " is more than the ", affordable,
        " sweeps that the work budget pays for; shorten it, or raise "
        "--budget"));
  }
  const absl::StatusOr<cftp::Calibration> calibration =
      pilot.Calibrate(terms.samples, terms.budget, waiter);
  const std::string advice = absl::StrCat(method.advice, ", or raise --budget");
  if (absl::IsOutOfRange(calibration.status())) {
    return absl::OutOfRangeError(absl::StrCat(
        "method ", method.name, ": ", calibration.status().message(),
        ", and no entropy was spent; ", advice));
  }
  RO_RETURN_IF_ERROR(calibration.status());

  const cftp::BlockRule rule = RuleFor(terms, *calibration);
  Plan plan;
  plan.method = method.name;
  plan.block_length = rule.length;
  plan.max_steps = std::max(
      affordable,
      kPatienceInBlocks * std::max(rule.length, calibration->block_length));
  plan.advice = advice;
  if (rule.length > 0 && rule.length < calibration->times.front()) {
    // The user's length may be hopeless, so it gets the budget and no more.
    plan.max_steps = affordable;
    plan.advice = absl::StrCat("raise --block-length: the pilot would choose ",
                               calibration->block_length);
  }
  plan.steps_per_sample = calibration->StepsPerSample(rule);
  plan.bits_per_sample = plan.steps_per_sample * calibration->bits_per_step;
  plan.seconds_per_sample =
      plan.steps_per_sample * calibration->seconds_per_step;
  plan.pilot_runs = static_cast<uint32_t>(calibration->times.size());
  return std::pair(std::move(plan), rule);
}

}  // namespace readonce::catalog
