#include "daemon/catalog/method.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/refusals.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// An estimate starts no run after this much work, which is a third of a second.
constexpr double kEstimatingWork = 3e8;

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

class PilotedPlanner final : public Planner {
 public:
  explicit PilotedPlanner(std::shared_ptr<const Method> method)
      : method_(std::move(method)),
        pilot_(std::bind_front(&Method::RunOnce, method_.get()),
               method_->info().least_pilot_work) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    Plan plan;
    plan.method = method_;
    plan.advice = method_->info().advice + ", or raise `budget`";
    // With no block length to tune, one run is enough to refuse the hopeless.
    const absl::StatusOr<cftp::Calibration> calibration = pilot_.Calibrate(
        method_->has_blocks() ? options.samples : 1, options.budget, waiter,
        options.is_estimate ? kEstimatingWork : HUGE_VAL);
    if (absl::IsOutOfRange(calibration.status())) {
      return BeyondBudget(method_->info().name,
                          std::string(calibration.status().message()),
                          plan.advice);
    }
    RO_RETURN_IF_ERROR(calibration.status());

    if (method_->has_blocks()) {
      RO_RETURN_IF_ERROR(PlanBlocks(options, *calibration, plan));
    } else {
      plan.steps_per_sample = 1;
      plan.max_work =
          std::max(options.budget, kPatience * calibration->work_per_step);
    }
    plan.work_per_sample = plan.steps_per_sample * calibration->work_per_step;
    plan.bits_per_sample = plan.steps_per_sample * calibration->bits_per_step;
    plan.seconds_per_sample =
        plan.steps_per_sample * calibration->seconds_per_step;
    plan.pilot_runs = static_cast<uint32_t>(calibration->times.size());
    return plan;
  }

 private:
  absl::Status PlanBlocks(const PlanOptions& options,
                          const cftp::Calibration& calibration,
                          Plan& plan) const {
    const auto affordable = static_cast<uint64_t>(
        std::min(options.budget / calibration.work_per_step, kCountless));
    if (options.block_length > affordable) {
      return Fail(v1::Failure::REASON_BUDGET_SPENT, "block_length",
                  "`block_length` ", options.block_length, " is more than the ",
                  affordable,
                  " sweeps that the work budget pays for; shorten it, or raise "
                  "`budget`");
    }
    plan.rule = RuleFor(options, calibration);
    plan.steps_per_sample = calibration.StepsPerSample(plan.rule);
    plan.max_steps = affordable;
    if (plan.rule.length > 0 && plan.rule.length < calibration.times.front()) {
      // The user's length may be hopeless, so it gets the budget and no more.
      plan.advice =
          absl::StrCat("raise `block_length`: the pilot would choose ",
                       calibration.block_length);
    } else if (!method_->info().unbounded) {
      const auto length = static_cast<double>(
          std::max(plan.rule.length, calibration.block_length));
      plan.max_steps = std::max(
          affordable,
          static_cast<uint64_t>(std::min(kPatience * length, kCountless)));
    }
    return absl::OkStatus();
  }

  const std::shared_ptr<const Method> method_;
  cftp::Pilot pilot_;
};

// Each draw counts as one step and one coalescent block.
class DirectMethod final : public Method {
 public:
  using Start = std::function<DrawSample(entropy::BitStream&)>;

  DirectMethod(Info info, Start start)
      : Method(std::move(info), /*has_blocks=*/false),
        start_(std::move(start)) {}

  void RunOnce(entropy::BitStream& bits, cftp::Meter& meter) const override {
    v1::Sample discarded;
    DirectEngine(start_(bits), meter).Draw(discarded);
  }

  std::unique_ptr<Engine> NewEngine(cftp::BlockRule /*rule*/,
                                    entropy::BitStream& bits,
                                    cftp::Meter& meter) const override {
    return std::make_unique<DirectEngine>(start_(bits), meter);
  }

 private:
  class DirectEngine final : public Engine {
   public:
    DirectEngine(DrawSample draw, cftp::Meter& meter)
        : draw_(std::move(draw)), meter_(meter) {}

    void Draw(v1::Sample& sample) override {
      meter_.CountStep();
      draw_(sample);
      meter_.CountBlock(/*coalescent=*/true);
    }

   private:
    const DrawSample draw_;
    cftp::Meter& meter_;
  };

  const Start start_;
};

class RefusingPlanner final : public Planner {
 public:
  explicit RefusingPlanner(absl::Status refusal)
      : refusal_(std::move(refusal)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& /*options*/,
                               entropy::Waiter& /*waiter*/) override {
    return refusal_;
  }

 private:
  const absl::Status refusal_;
};

}  // namespace

std::unique_ptr<Planner> Refusing(absl::Status refusal) {
  return std::make_unique<RefusingPlanner>(std::move(refusal));
}

std::unique_ptr<Planner> NewPlanner(std::shared_ptr<const Method> method) {
  return std::make_unique<PilotedPlanner>(std::move(method));
}

std::shared_ptr<const Method> NewDirectMethod(Method::Info info,
                                              DirectMethod::Start start) {
  return std::make_shared<DirectMethod>(std::move(info), std::move(start));
}

std::shared_ptr<const Method> NewDirectMethod(
    Method::Info info,
    std::function<void(entropy::BitStream&, v1::Sample&)> draw) {
  // The method outlives its engines, so they need no copy of `draw`.
  return NewDirectMethod(
      std::move(info),
      [draw = std::move(draw)](entropy::BitStream& bits) -> DrawSample {
        return [&draw, &bits](v1::Sample& sample) { draw(bits, sample); };
      });
}

std::unique_ptr<Planner> ByDirectDraws(
    Method::Info info,
    std::function<void(entropy::BitStream&, v1::Sample&)> draw) {
  return NewPlanner(NewDirectMethod(std::move(info), std::move(draw)));
}

}  // namespace readonce::catalog
