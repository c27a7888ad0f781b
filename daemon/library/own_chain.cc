#include "daemon/library/own_chain.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/layouts.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/refusals.h"
#include "daemon/library/chain_calls.h"

namespace readonce::library {
namespace {

constexpr uint32_t kMostUniforms = 1 << 24;
constexpr const char* kChainAdvice =
    "check that the same uniforms can bring any two states together";

class ChainPlanner final : public catalog::Planner {
 public:
  explicit ChainPlanner(const readonce_chain& chain)
      : calls_(std::make_shared<ChainCalls>(chain)) {
    if (chain.states > 0) {
      planner_ =
          catalog::ByCftp(ListedChain(calls_), {"all-states", kChainAdvice},
                          [](const ListedChain&, uint32_t state,
                             entropy::BitStream&, v1::Sample& sample) {
                            sample.add_values(static_cast<int32_t>(state));
                          });
    } else {
      planner_ = catalog::ByCftp(
          MonotoneChain(calls_), {"monotone", kChainAdvice},
          [calls = calls_](const MonotoneChain&,
                           const MonotoneChain::State& state,
                           entropy::BitStream&, v1::Sample& sample) {
            calls->Keep(state.slot());
            sample.add_values(0);
          });
    }
  }

  // The clock can only refuse a request, so a seed still gives the same
  // samples.
  absl::StatusOr<catalog::Plan> Prepare(const catalog::PlanOptions& options,
                                        entropy::Waiter& waiter) override {
    calls_->LimitRuns(options.budget * catalog::kSecondsAUnit);
    absl::StatusOr<catalog::Plan> plan = planner_->Prepare(options, waiter);
    calls_->LimitRuns(HUGE_VAL);
    if (!absl::IsDeadlineExceeded(plan.status())) return plan;
    return catalog::BeyondBudget(
        calls_->chain().states > 0 ? "all-states" : "monotone",
        absl::StrFormat("no coalescence within the work budget of %g",
                        options.budget),
        absl::StrCat(kChainAdvice, ", or raise `budget`"));
  }

 private:
  std::shared_ptr<ChainCalls> calls_;
  std::unique_ptr<catalog::Planner> planner_;
};

}  // namespace

absl::StatusOr<catalog::Recipe> RecipeOfChain(const readonce_chain& chain) {
  if (chain.uniforms < 1 || chain.uniforms > kMostUniforms)
    return Invalid("uniforms", "uniforms must be from 1 to ", kMostUniforms);
  if (chain.states > INT32_MAX)
    return Invalid("states", "a chain may list at most ", INT32_MAX, " states");
  if (chain.step == nullptr ||
      (chain.states == 0 &&
       (chain.copy == nullptr || chain.is_same == nullptr ||
        chain.is_at_most == nullptr || chain.keep == nullptr)))
    return Invalid(
        "step", "a chain needs its step, and a monotone one all its functions");
  catalog::Recipe recipe = catalog::ArrayRecipe(
      {1},
      catalog::Integers("state", 0, std::max(chain.states, 1U) - 1,
                        v1::Drawing::KIND_UNSPECIFIED),
      [chain] { return std::make_unique<ChainPlanner>(chain); });
  recipe.lane_bytes += 16.0 * chain.states + 8.0 * chain.uniforms;
  return recipe;
}

}  // namespace readonce::library
