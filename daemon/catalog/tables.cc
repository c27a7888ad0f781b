#include "daemon/catalog/tables.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "absl/strings/str_format.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/refusals.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

class LoadedMethod final : public Method {
 public:
  LoadedMethod(Info info, TableLayout layout)
      : Method(std::move(info), /*has_blocks=*/false),
        layout_(std::move(layout)) {}

  const TableLayout& layout() const { return layout_; }

  // No lock is held while it builds, since that yields. Each request that
  // builds has reserved the memory.
  absl::Status Load(entropy::Waiter& waiter) const override {
    if (Loaded() != nullptr) return absl::OkStatus();
    return WithoutBits(HUGE_VAL, waiter, [&](entropy::BitStream& bits) {
      std::shared_ptr<const Method> built =
          NewDirectMethod(info(), layout_.build(bits));
      const std::lock_guard lock(mutex_);
      if (loaded_ == nullptr) loaded_ = std::move(built);
    });
  }
  void RunOnce(entropy::BitStream& bits, cftp::Meter& meter) const override {
    Loaded()->RunOnce(bits, meter);
  }
  std::unique_ptr<Engine> NewEngine(cftp::BlockRule rule,
                                    entropy::BitStream& bits,
                                    cftp::Meter& meter) const override {
    return Loaded()->NewEngine(rule, bits, meter);
  }

 private:
  const Method* Loaded() const {
    const std::lock_guard lock(mutex_);
    return loaded_.get();
  }

  const TableLayout layout_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Method> loaded_;
};

class TablePlanner final : public Planner {
 public:
  explicit TablePlanner(TableMethod method) : method_(std::move(method)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    const Method::Info& info = method_.info;
    const auto too_dear = [&](double work) {
      return BeyondBudget(
          info.name,
          absl::StrFormat(
              "it needs work of %.1g or more, beyond the budget of %g", work,
              options.budget),
          info.advice + ", or raise `budget`");
    };
    const double least = method_.least_work + method_.least_work_per_sample;
    if (least > options.budget) return too_dear(least);
    const absl::StatusOr<std::shared_ptr<const LoadedMethod>> method =
        MethodWithin(options, waiter);
    if (absl::IsOutOfRange(method.status()))
      return too_dear(2 * options.budget);
    RO_RETURN_IF_ERROR(method.status());
    if (*method == nullptr || (*method)->layout().bytes > options.table_bytes) {
      return Fail(v1::Failure::REASON_BEYOND_LIMIT, "limits.model_bytes",
                  "method ", info.name,
                  absl::StrFormat(" needs tables of over %.0f MiB, the memory "
                                  "that it may have (limits.model_bytes); ",
                                  options.table_bytes / (1 << 20)),
                  info.advice);
    }
    const TableLayout& layout = (*method)->layout();
    if (layout.work + layout.work_per_sample > options.budget)
      return too_dear(layout.work + layout.work_per_sample);

    Plan plan;
    plan.method = *method;
    plan.advice = info.advice;
    plan.table_bytes = layout.bytes;
    plan.setup_work = layout.work;
    plan.steps_per_sample = 1;
    plan.work_per_sample = layout.work_per_sample;
    plan.bits_per_sample = layout.bits_per_sample;
    plan.seconds_per_sample =
        kSecondsAUnit * (layout.work_per_sample +
                         layout.work / static_cast<double>(options.samples));
    if (options.wants_blocks)
      plan.notes.push_back(absl::StrCat(
          "method ", info.name,
          " has no blocks, so `composite` and `block_length` have no effect"));
    return plan;
  }

 private:
  // Null if there is no layout. The last one is remembered, with its tables.
  absl::StatusOr<std::shared_ptr<const LoadedMethod>> MethodWithin(
      const PlanOptions& options, entropy::Waiter& waiter) {
    // Requests differ a little in the memory that their lanes leave. Rounded
    // up, it gives them one layout.
    const double most_bytes =
        std::exp2(std::ceil(std::log2(std::max(options.table_bytes, 1.0))));
    {
      const std::lock_guard lock(mutex_);
      if (most_bytes_ == most_bytes) return found_;
    }
    std::optional<TableLayout> layout;
    RO_RETURN_IF_ERROR(
        WithoutBits(options.budget, waiter, [&](entropy::BitStream& bits) {
          layout = method_.lay_out(most_bytes, bits);
        }));
    const std::lock_guard lock(mutex_);
    if (std::exchange(most_bytes_, most_bytes) != most_bytes)
      found_ = layout ? std::make_shared<const LoadedMethod>(method_.info,
                                                             *std::move(layout))
                      : nullptr;
    return found_;
  }

  const TableMethod method_;
  std::mutex mutex_;
  double most_bytes_ = 0;
  std::shared_ptr<const LoadedMethod> found_;
};

}  // namespace

absl::Status WithoutBits(double budget, entropy::Waiter& waiter,
                         const std::function<void(entropy::BitStream&)>& work) {
  entropy::BitStream bits(entropy::NewSeededTap("readonce tables"), waiter);
  bits.LimitWork(budget);
  try {
    work(bits);
  } catch (const entropy::Interrupted& interrupted) {
    return interrupted.status();
  }
  return absl::OkStatus();
}

Candidate ByTables(TableMethod method, bool is_named) {
  if (is_named)
    method.info.advice = "leave out `method`, " + method.info.advice;
  return {method.info.name, Candidate::kTables,
          [method] { return std::make_unique<TablePlanner>(method); },
          [forecast = Forecast{.least_work = method.least_work_per_sample,
                               .least_setup = method.least_work}](
              const PlanOptions&) { return forecast; }};
}

}  // namespace readonce::catalog
