// The copies form a ladder, in which each rung is four times the size of the
// one below. The work for each site is taken never to fall as a model grows,
// and to rise as a power of its size.
#include "daemon/catalog/small_copies.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>
#include <utility>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "daemon/catalog/chooser.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/refusals.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using google::protobuf::Message;

// A smaller copy's work is mostly overhead. A model needs two rungs at least.
constexpr double kLeastCopy = 100;
constexpr double kLeastSide = 3;
constexpr double kLeastCopied = 16 * kLeastCopy;
// A model that takes less memory first gets a trial of this much work, so that
// an easy request is never slowed.
constexpr double kBytesWorthSaving = 64 << 20;
constexpr double kEasyWork = 3e7;
// A model is hopeless if it is forecast to need this many budgets.
constexpr double kHopelessForecast = 3;
// A copy may take this share of the budget at most. The first rung whose own
// share of a hopeless model's work is as large is the first that can clear the
// model.
constexpr double kMostShareOfBudget = 1.0 / 80;
constexpr double kTellingShare = kMostShareOfBudget / kHopelessForecast;
// Every copy may also take this much, for its fixed costs.
constexpr double kCopyOverhead = 2e6;
// The power often eases as the copies outgrow the model's own scales, so only
// this much of its excess over 1 is believed, and no more than a cube.
constexpr double kBelievedExcess = 0.85;
constexpr double kHighestPower = 3;

// One method's copies, which remember their pilots.
class Ladder {
 public:
  Ladder(CopiedMethod method, double size) : method_(std::move(method)) {
    for (double share = 0.25; share * size >= kLeastCopy; share /= 4)
      rungs_.emplace_front([this, share] {
        const SmallCopy copy = method_.copy(share);
        return std::make_unique<Rung>(
            Rung{copy.build ? copy.build() : nullptr, copy.share});
      });
  }

  // Returns OUT_OF_RANGE if the method is hopeless.
  absl::Status Climb(const PlanOptions& options, entropy::Waiter& waiter) {
    const double hopeless = kHopelessForecast * options.budget;
    PlanOptions trial{
        .samples = 4,
        .budget = kMostShareOfBudget * options.budget + kCopyOverhead,
        .scarce_bits = options.scarce_bits,
        .advise = false};
    std::vector<std::pair<double, double>>
        passed;  // Each one's share and work.
    double forecast = 0;
    std::string advice;
    for (OnDemand<Rung>& step : rungs_) {
      const auto& [planner, share] = step.Get();
      if (planner == nullptr) continue;
      if (method_.foresees)
        trial.budget = std::max(trial.budget, share * hopeless + kCopyOverhead);
      const absl::StatusOr<Plan> plan = planner->Prepare(trial, waiter);
      if (!plan.ok()) {
        if (!absl::IsOutOfRange(plan.status()) &&
            !absl::IsResourceExhausted(plan.status()))
          return plan.status();
        const double least = trial.budget / share;
        if (forecast > std::max(least, hopeless))
          return TooSlow(method_.name, forecast, options.budget, advice);
        if (least < hopeless || !absl::IsOutOfRange(plan.status()))
          return absl::OkStatus();
        return BeyondBudget(
            method_.name,
            absl::StrFormat("by smaller copies of the model, no sample is in "
                            "sight within the work budget of %g",
                            options.budget),
            Suited(AdviceOf(plan.status())) + ", or raise `budget`");
      }
      advice = Suited(plan->advice.substr(0, plan->advice.find(", or ")));
      const double work = plan->work_per_sample + plan->setup_work;
      const auto [lower_share, lower_work] =
          passed.empty()
              ? std::pair(0.0, 0.0)
              : passed[passed.size() - std::min<size_t>(passed.size(), 2)];
      passed.emplace_back(share, work);
      const double power =
          lower_share > 0 && lower_share < share
              ? std::log(work / lower_work) / std::log(share / lower_share)
              : 1;
      forecast =
          work /
          std::pow(share, 1 + kBelievedExcess *
                                  (std::clamp(power, 1.0, kHighestPower) - 1));
      if (share >= kTellingShare / 2 && passed.size() > 1 &&
          forecast < options.budget)
        return absl::OkStatus();
      // The next rung would only fail.
      if (4 * work > trial.budget && forecast > 4 * hopeless) break;
    }
    return forecast > hopeless
               ? TooSlow(method_.name, forecast, options.budget, advice)
               : absl::OkStatus();
  }

 private:
  struct Rung {
    std::unique_ptr<Planner> planner;
    double share;
  };

  std::string Suited(const std::string& advice) const {
    return method_.is_unasked
               ? absl::StrReplaceAll(advice, {{"leave out `method`, ", ""}})
               : advice;
  }

  const CopiedMethod method_;
  std::deque<OnDemand<Rung>> rungs_;  // From the smallest up.
};

class CopyingPlanner final : public Planner {
 public:
  CopyingPlanner(Build whole, double size, double bytes,
                 std::vector<CopiedMethod> methods)
      : whole_(std::move(whole)), is_large_(bytes > kBytesWorthSaving) {
    for (CopiedMethod& method : methods)
      ladders_.emplace_back(std::move(method), size);
  }

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    bool is_easy = !is_large_ && options.budget <= kEasyWork;
    if (!is_large_ && !is_easy) {
      is_easy = !absl::IsOutOfRange(
          whole_.Get()
              .Prepare({.budget = kEasyWork,
                        .scarce_bits = options.scarce_bits,
                        .wants_blocks = options.wants_blocks,
                        .advise = false,
                        .table_bytes = options.table_bytes},
                       waiter)
              .status());
    }
    if (!is_easy) RO_RETURN_IF_ERROR(AnyHope(options, waiter));
    return whole_.Get().Prepare(options, waiter);
  }

 private:
  absl::Status AnyHope(const PlanOptions& options, entropy::Waiter& waiter) {
    std::vector<absl::Status> refusals;
    for (Ladder& ladder : ladders_) {
      refusals.push_back(ladder.Climb(options, waiter));
      if (!absl::IsOutOfRange(refusals.back())) return refusals.back();
    }
    return Joined(refusals);
  }

  OnDemand<Planner> whole_;
  const bool is_large_;
  std::deque<Ladder> ladders_;
};

// Shrinks each length by `scale`. A torus keeps its sides' parities, on which
// an antiferromagnet's frustration depends.
void Shrink(Message& message, const Field& field, double scale) {
  const auto shrunk = [scale](uint32_t length) {
    const auto wanted =
        static_cast<uint32_t>(std::max(length * scale, kLeastSide));
    return std::min(length, wanted + ((wanted ^ length) & 1));
  };
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  if (!field.is_repeated()) {
    reflection.SetUInt32(&message, &field,
                         shrunk(reflection.GetUInt32(message, &field)));
    return;
  }
  for (int i = 0; i < reflection.FieldSize(message, &field); ++i)
    reflection.SetRepeatedUInt32(
        &message, &field, i,
        shrunk(reflection.GetRepeatedUInt32(message, &field, i)));
}

double SizeOf(const Recipe& recipe) {
  double size = 1;
  for (const uint32_t length : recipe.layout.shape()) size *= length;
  return size;
}

}  // namespace

Build WithSmallCopies(Build whole, double size, double bytes,
                      const std::vector<CopiedMethod>& methods) {
  if (size < kLeastCopied || methods.empty()) return whole;
  return [=]() -> std::unique_ptr<Planner> {
    return std::make_unique<CopyingPlanner>(whole, size, bytes, methods);
  };
}

void AddSmallCopies(const Message& message,
                    absl::StatusOr<Recipe> (*recipe_for)(const Message&),
                    Recipe& recipe) {
  const double size = SizeOf(recipe);
  std::vector<const Field*> fields;
  message.GetReflection()->ListFields(message, &fields);
  const auto lengths = std::ranges::find_if(fields, [](const Field* field) {
    return field->name() == "grid" || field->name() == "sides" ||
           field->name() == "size" || field->name() == "aztec";
  });
  // A larger message has a value for each site, which a copy could not take.
  constexpr size_t kMostMessageBytes = 1000;
  if (size < kLeastCopied || lengths == fields.end() ||
      message.ByteSizeLong() > kMostMessageBytes)
    return;

  const Field* const method =
      message.GetDescriptor()->FindFieldByName("method");
  const std::string named = message.GetReflection()->GetString(message, method);
  // Only a side that can shrink counts. Of a lozenge tiling's three, two make
  // its size.
  const double dimensions = std::max<double>(
      1,
      (*lengths)->name() == "grid"
          ? std::ranges::count_if(NumbersIn(message, **lengths),
                                  [](double side) { return side > kLeastSide; })
          : recipe.layout.shape_size());
  std::vector<CopiedMethod> methods;
  for (const std::string& name :
       named.empty() ? ChoicesOf(*method) : std::vector{named}) {
    const std::shared_ptr<Message> own(message.New());
    own->CopyFrom(message);
    own->GetReflection()->SetString(own.get(), method, name);
    // The method may decline this model, whatever its size.
    if (!recipe_for(*own).ok()) continue;
    methods.push_back(
        {name,
         [=, field = *lengths](double share) {
           const std::unique_ptr<Message> smaller(own->New());
           smaller->CopyFrom(*own);
           Shrink(*smaller, *field, std::pow(share, 1 / dimensions));
           const absl::StatusOr<Recipe> copy = recipe_for(*smaller);
           return copy.ok() ? SmallCopy{copy->build, SizeOf(*copy) / size}
                            : SmallCopy();
         },
         named.empty()});
  }
  recipe.build =
      WithSmallCopies(std::move(recipe.build), size,
                      recipe.shared_bytes + recipe.lane_bytes, methods);
}

}  // namespace readonce::catalog
