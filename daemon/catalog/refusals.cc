#include "daemon/catalog/refusals.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/plan.h"

namespace readonce::catalog {
namespace {

constexpr const char* kBeforeAdvice = ", so no entropy was spent; ";
// The budget that is advised allows for the forecast's error, and its rounding.
constexpr double kBudgetToSpare = 4;
// This is three years' work.
constexpr double kBeyondAnyBudget = 1e17;

std::pair<std::string, std::string> ReasonAndAdvice(
    const absl::Status& refusal) {
  return absl::StrSplit(refusal.message(), absl::MaxSplits(kBeforeAdvice, 1));
}

}  // namespace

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

absl::Status BeyondBudget(const std::string& method, const std::string& reason,
                          const std::string& advice) {
  return Fail(v1::Failure::REASON_BUDGET_SPENT, "budget", "method ", method,
              ": ", reason, kBeforeAdvice, advice);
}

absl::Status TooSlow(const std::string& method, double work, double budget,
                     const std::string& advice) {
  return BeyondBudget(
      method,
      absl::StrFormat("a sample would take %s, beyond the work budget of %g",
                      TimeOfWork(work), budget),
      work < kBeyondAnyBudget ? advice + ", or give " + BudgetFor(work)
                              : advice);
}

std::string BudgetFor(double work) {
  return absl::StrFormat("`budget` %.0e (%s a sample)", kBudgetToSpare * work,
                         TimeOfWork(work));
}

std::string AdviceOf(const absl::Status& refusal) {
  const std::string advice = ReasonAndAdvice(refusal).second;
  return advice.substr(0, advice.find(", or "));
}

absl::Status OnAShare(const absl::Status& refusal, double budget) {
  const v1::Failure failure = FailureOf(refusal);
  return Fail(
      failure.reason(), failure.field(),
      absl::StrReplaceAll(refusal.message(),
                          {{absl::StrFormat("the work budget of %g", budget),
                            "its share of the work budget"}}));
}

absl::Status Joined(std::span<const absl::Status> refusals) {
  std::vector<std::string> reasons;
  std::vector<std::string> advice;
  absl::Status first;
  for (const absl::Status& refusal : refusals) {
    if (refusal.ok()) continue;
    first.Update(refusal);
    const auto [reason, own] = ReasonAndAdvice(refusal);
    reasons.push_back(reason);
    for (const absl::string_view way :
         absl::StrSplit(own, ", ", absl::SkipEmpty())) {
      if (std::ranges::count(advice, way) == 0) advice.emplace_back(way);
    }
  }
  std::ranges::stable_partition(advice, [](const std::string& way) {
    return !absl::StartsWith(way, "or ");
  });
  if (absl::StrContains(absl::StrJoin(advice, ""), "give `budget`"))
    std::erase(advice, "or raise `budget`");
  const v1::Failure failure = FailureOf(first);
  return Fail(failure.reason(), failure.field(), absl::StrJoin(reasons, "; "),
              advice.empty() ? "" : kBeforeAdvice, absl::StrJoin(advice, ", "));
}

}  // namespace readonce::catalog
