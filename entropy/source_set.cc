#include "entropy/source_set.h"

#include <algorithm>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

// The pause between retests grows to at most this many times the first.
constexpr int kLongestPauseFactor = 64;

// Sleeps until the source fails, so a healthy source costs nothing.
void SuperviseSource(Source& source, ThreadWaiter& alarm,
                     Clock::duration first_pause,
                     const std::function<void(const Source&)>& on_change) {
  Clock::duration pause = first_pause;
  while (!alarm.cancelled()) {
    const auto healthy_since = Clock::now();
    while (source.report().status.ok() && !alarm.cancelled()) {
      alarm.WaitUntil(Waiter::kNever);
    }
    // A source that fails again at once keeps its long pause.
    if (Clock::now() - healthy_since > pause) pause = first_pause;

    absl::Status status = source.report().status;
    if (!alarm.cancelled()) on_change(source);
    while (!status.ok() && !alarm.cancelled()) {
      if (absl::IsNotFound(status)) return;
      const auto next_try = Clock::now() + pause;
      while (Clock::now() < next_try && !alarm.cancelled()) {
        alarm.WaitUntil(next_try);
      }
      pause = std::min(2 * pause, kLongestPauseFactor * first_pause);
      if (!alarm.cancelled()) status = source.Retest(alarm);
    }
    if (!alarm.cancelled()) on_change(source);
  }
}

}  // namespace

SourceSet::SourceSet(std::vector<Driver> drivers) {
  for (Driver& driver : drivers) {
    Member& member = *members_.emplace_back(std::make_unique<Member>());
    member.source = std::make_unique<Source>(
        std::move(driver), [&member] { member.alarm.Wake(); });
  }
}

SourceSet::~SourceSet() { Stop(); }

absl::StatusOr<std::vector<Source*>> SourceSet::Candidates(
    const Demand& demand) const {
  std::vector<Source*> candidates;
  std::vector<std::string> configured;
  bool named = demand.name.empty();
  for (const auto& member : members_) {
    const Driver& driver = member->source->driver();
    const SourceClass source_class = member->source->source_class();
    configured.push_back(
        absl::StrCat(driver.name, " (", NameOf(source_class), ")"));
    if (!demand.name.empty() && demand.name != driver.name) continue;
    named = true;
    if (source_class >= demand.least_class) {
      candidates.push_back(member->source.get());
    }
  }
  if (!candidates.empty()) return candidates;
  const std::string list = absl::StrJoin(configured, ", ");
  if (!named) {
    return absl::InvalidArgumentError(absl::StrCat(
        "`source` must name a configured source: ", list,
        absl::StartsWith(demand.name, "seed:")
            ? "; a seed must be set where the sampler or the daemon is started"
            : ""));
  }
  return absl::FailedPreconditionError(
      absl::StrCat("no source is of class ", NameOf(demand.least_class),
                   " or higher; configured: ", list,
                   "; `source_class` vouches for a device"));
}

absl::StatusOr<SourceSet::Choice> SourceSet::Choose(const Demand& demand,
                                                    Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(const std::vector<Source*> candidates,
                      Candidates(demand));
  std::vector<std::string> reasons;
  SourceClass best_passed_over = SourceClass::kPublic;
  for (Source* source : candidates) {
    const Driver& driver = source->driver();
    absl::StatusOr<std::shared_ptr<Supply>> supply = source->Start(waiter);
    const SourceClass source_class =
        supply.ok() ? (*supply)->source_class() : source->source_class();
    if (supply.ok() && source_class < demand.least_class) {
      supply = absl::FailedPreconditionError(
          absl::StrCat(driver.name, " is of class ", NameOf(source_class),
                       ", which is below ", NameOf(demand.least_class)));
    }
    if (supply.ok()) {
      Choice choice{source, *std::move(supply), ""};
      if (source_class < best_passed_over) {
        choice.warning = absl::StrCat(
            "falling back to ", driver.name, ", of the lower class '",
            NameOf(source_class), "': ", absl::StrJoin(reasons, "; "));
      }
      return choice;
    }
    if (absl::IsCancelled(supply.status()) || candidates.size() == 1) {
      return supply.status();
    }
    reasons.emplace_back(supply.status().message());
    best_passed_over = std::max(best_passed_over, source_class);
  }
  return absl::FailedPreconditionError(
      absl::StrCat("no entropy source works: ", absl::StrJoin(reasons, "; ")));
}

absl::StatusOr<const Source*> SourceSet::Foresee(const Demand& demand,
                                                 Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(const std::vector<Source*> candidates,
                      Candidates(demand));
  for (Source* source : candidates) {
    if (source->driver().access == Driver::Access::kDirect) {
      source->Start(waiter).IgnoreError();
    }
    if (source->report().status.ok()) return source;
  }
  return candidates.front();
}

bool SourceSet::AnyUsable() const {
  return std::any_of(members_.begin(), members_.end(), [](const auto& member) {
    return member->source->report().status.ok();
  });
}

void SourceSet::Supervise(Clock::duration first_pause,
                          const std::function<void(const Source&)>& on_change) {
  for (const auto& member : members_) {
    member->supervisor =
        std::jthread(SuperviseSource, std::ref(*member->source),
                     std::ref(member->alarm), first_pause, on_change);
  }
}

void SourceSet::Stop() {
  for (const auto& member : members_) {
    member->alarm.Cancel();
    member->source->Stop();
  }
  for (const auto& member : members_) {
    if (member->supervisor.joinable()) member->supervisor.join();
  }
}

}  // namespace readonce::entropy
