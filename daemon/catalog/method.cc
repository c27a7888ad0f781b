#include "daemon/catalog/cftp_sampler.h"

#include <algorithm>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

cftp::BlockRule RuleFor(const PlanOptions& options,
                        const cftp::Calibration& calibration) {
  if (options.composite == v1::COMPOSITE_INTERLEAVED)
    return {cftp::BlockRule::kInterleaved};
  if (options.composite == v1::COMPOSITE_COUNTED)
    return {cftp::BlockRule::kCounted};
  return {cftp::BlockRule::kFixed, options.block_length > 0
                                       ? options.block_length
                                       : calibration.block_length};
}

class PilotedSampler : public Sampler {
 protected:
  PilotedSampler(Method method, cftp::Pilot::Coalesce coalesce)
      : method_(std::move(method)), pilot_(std::move(coalesce)) {}

  absl::StatusOr<cftp::Calibration> Calibrate(const PlanOptions& options,
                                              entropy::Waiter& waiter) {
    absl::StatusOr<cftp::Calibration> calibration =
        pilot_.Calibrate(options.samples, options.budget, waiter);
    if (!absl::IsOutOfRange(calibration.status())) return calibration;
    return absl::OutOfRangeError(absl::StrCat(
        "method ", method_.name, ": ", calibration.status().message(),
        ", and no entropy was spent; ", Advice()));
  }

  Plan PlanFor(const cftp::Calibration& calibration,
               double steps_per_sample) const {
    Plan plan;
    plan.method = method_.name;
    plan.advice = Advice();
    plan.steps_per_sample = steps_per_sample;
    plan.work_per_sample = steps_per_sample * calibration.work_per_step;
    plan.bits_per_sample = steps_per_sample * calibration.bits_per_step;
    plan.seconds_per_sample = steps_per_sample * calibration.seconds_per_step;
    plan.pilot_runs = static_cast<uint32_t>(calibration.times.size());
    return plan;
  }

  const Method& method() const { return method_; }

 private:
  std::string Advice() const { return method_.advice + ", or raise --budget"; }

  const Method method_;
  cftp::Pilot pilot_;
};

class BlockSampler final : public PilotedSampler {
 public:
  BlockSampler(Method method, cftp::Pilot::Coalesce coalesce,
               NewBlockChain new_chain)
      : PilotedSampler(std::move(method), std::move(coalesce)),
        new_chain_(std::move(new_chain)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    RO_ASSIGN_OR_RETURN(const cftp::Calibration calibration,
                        Calibrate(options, waiter));
    const auto affordable = static_cast<uint64_t>(
        std::min(options.budget / calibration.work_per_step, 1e18));
    if (options.block_length > affordable) {
      return absl::OutOfRangeError(absl::StrCat(
          "block-length ", options.block_length, " is more than the ",
          affordable,
          " sweeps that the work budget pays for; shorten it, or raise "
          "--budget"));
    }
    const cftp::BlockRule rule = RuleFor(options, calibration);
    Plan plan = PlanFor(calibration, calibration.StepsPerSample(rule));
    plan.block_length = rule.length;
    plan.max_steps = affordable;
    if (rule.length > 0 && rule.length < calibration.times.front()) {
      // The user's length may be hopeless, so it gets the budget and no more.
      plan.advice =
          absl::StrCat("raise --block-length: the pilot would choose ",
                       calibration.block_length);
    } else if (!method().unbounded) {
      plan.max_steps =
          std::max(affordable,
                   static_cast<uint64_t>(std::min(
                       kPatience * static_cast<double>(std::max(
                                       rule.length, calibration.block_length)),
                       1e18)));
    }
    plan.new_chain = std::bind_front(std::cref(new_chain_), rule);
    return plan;
  }

 private:
  const NewBlockChain new_chain_;
};

class DirectSampler final : public PilotedSampler {
 public:
  using Draw = std::function<void(entropy::BitStream&, v1::Sample&)>;

  DirectSampler(Method method, Draw draw)
      : PilotedSampler(std::move(method),
                       [this](entropy::BitStream& bits, cftp::Meter& meter) {
                         v1::Sample discarded;
                         meter.CountStep();
                         draw_(bits, discarded);
                       }),
        draw_(std::move(draw)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    // One run is enough to refuse what is hopeless, and there is no length to
    // tune.
    PlanOptions one = options;
    one.samples = 1;
    RO_ASSIGN_OR_RETURN(const cftp::Calibration calibration,
                        Calibrate(one, waiter));
    Plan plan = PlanFor(calibration, 1);
    const double allowance =
        std::max(options.budget, kPatience * plan.work_per_sample);
    plan.new_chain = [this, allowance](entropy::BitStream& bits,
                                       cftp::Meter& meter) -> Chain {
      return [this, allowance, &bits, &meter](v1::Sample& sample) {
        bits.LimitWork(allowance);
        meter.CountStep();
        draw_(bits, sample);
        meter.CountBlock(/*coalescent=*/true);
      };
    };
    return plan;
  }

 private:
  const Draw draw_;
};

}  // namespace

std::unique_ptr<Sampler> NewBlockSampler(Method method,
                                         cftp::Pilot::Coalesce coalesce,
                                         NewBlockChain new_chain) {
  return std::make_unique<BlockSampler>(std::move(method), std::move(coalesce),
                                        std::move(new_chain));
}

std::unique_ptr<Sampler> NewDirectSampler(
    Method method, std::function<void(entropy::BitStream&, v1::Sample&)> draw) {
  return std::make_unique<DirectSampler>(std::move(method), std::move(draw));
}

}  // namespace readonce::catalog
