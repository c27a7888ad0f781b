#include "daemon/catalog/tables.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "absl/strings/str_format.h"
#include "daemon/catalog/chooser.h"
#include "daemon/catalog/failure.h"
#include "entropy/seeded_tap.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// A chain's pilot takes as much, so tables that cost no more are not raced.
constexpr double kUnracedWork = cftp::Pilot::kNegligibleWork;
// Of what the tables cost a sample, for one run of the rival. A lane needs more
// than one.
constexpr double kRivalShare = 1.0 / 3;
// As from a device that gives a million a second.
constexpr double kWorkAScarceBit = 1000;
// A first sample should not wait for tables that only an endless stream repays.
constexpr double kMostRepayingSamples = 1e7;

// Runs `work` on a stream that is there only to be charged.
template <typename Work>
absl::Status Uncounted(double budget, entropy::Waiter& waiter, Work work) {
  entropy::BitStream bits(entropy::NewSeededTap("readonce tables"), waiter);
  bits.LimitWork(budget);
  try {
    work(bits);
  } catch (const entropy::Interrupted& interrupted) {
    return interrupted.status();
  }
  return absl::OkStatus();
}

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
    return Uncounted(HUGE_VAL, waiter, [&](entropy::BitStream& bits) {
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
  TablePlanner(TableMethod method, Build rival)
      : method_(std::move(method)),
        has_rival_(rival != nullptr),
        rival_(std::move(rival)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    if (!has_rival_) return PlanTables(options, waiter);
    if (options.wants_blocks) return rival_.Get().Prepare(options, waiter);
    RO_ASSIGN_OR_RETURN(
        bool rival_wins,
        RivalWins({0, method_.least_work, method_.least_work_per_sample},
                  options, waiter));
    if (rival_wins) return rival_.Get().Prepare(options, waiter);
    absl::StatusOr<Plan> plan = PlanTables(options, waiter);
    if (absl::IsOutOfRange(plan.status()) ||
        absl::IsResourceExhausted(plan.status())) {
      absl::StatusOr<Plan> other = rival_.Get().Prepare(options, waiter);
      if (!absl::IsOutOfRange(other.status())) return other;
      return WithContext("", other.status(),
                         absl::StrCat(". And ", plan.status().message()));
    }
    RO_RETURN_IF_ERROR(plan.status());
    RO_ASSIGN_OR_RETURN(
        rival_wins,
        RivalWins(static_cast<const LoadedMethod&>(*plan->method).layout(),
                  options, waiter));
    return rival_wins ? rival_.Get().Prepare(options, waiter) : std::move(plan);
  }

 private:
  absl::StatusOr<bool> RivalWins(const TableLayout& tables,
                                 const PlanOptions& options,
                                 entropy::Waiter& waiter) {
    const double samples =
        std::min(static_cast<double>(options.samples), kMostRepayingSamples);
    const double work = tables.work / samples + tables.work_per_sample;
    if (samples * work <= kUnracedWork) return false;
    const absl::StatusOr<Plan> heat = rival_.Get().Prepare(
        {.budget = std::min(kRivalShare * work, options.budget),
         .scarce_bits = options.scarce_bits,
         .advise = false},
        waiter);
    if (absl::IsOutOfRange(heat.status())) return false;
    RO_RETURN_IF_ERROR(heat.status());
    const double work_a_bit = options.scarce_bits ? kWorkAScarceBit : 0;
    return heat->work_per_sample + work_a_bit * heat->bits_per_sample <
           work + work_a_bit * tables.bits_per_sample;
  }

  absl::StatusOr<Plan> PlanTables(const PlanOptions& options,
                                  entropy::Waiter& waiter) {
    Method::Info info = method_.info;
    if (!has_rival_) info.advice = "leave out `method`, " + info.advice;
    const auto too_dear = [&](double work) {
      return Fail(
          v1::Failure::REASON_BUDGET_SPENT, "budget", "method ", info.name,
          absl::StrFormat(
              " needs work of %.1g or more, which is beyond the budget of %g; ",
              work, options.budget),
          info.advice, ", or raise `budget`");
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
        Uncounted(options.budget, waiter, [&](entropy::BitStream& bits) {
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
  const bool has_rival_;
  OnDemand rival_;
  std::mutex mutex_;
  double most_bytes_ = 0;
  std::shared_ptr<const LoadedMethod> found_;
};

}  // namespace

std::unique_ptr<Planner> ByTables(TableMethod method, Build rival) {
  return std::make_unique<TablePlanner>(std::move(method), std::move(rival));
}

}  // namespace readonce::catalog
