#include "daemon/library/host.h"

#include <algorithm>
#include <utility>

#include "daemon/workers/source_status.h"
#include "entropy/status_macros.h"

namespace readonce::library {
namespace {

constexpr std::chrono::seconds kFirstRetest(1);

void Repeat(workers::Scheduler& scheduler, entropy::Clock::duration interval,
            const std::function<void()>& task) {
  task();
  scheduler.PostAfter(interval, [&scheduler, interval, task] {
    Repeat(scheduler, interval, task);
  });
}

}  // namespace

absl::StatusOr<std::unique_ptr<Host>> Host::Open(const v1::Config& config,
                                                 std::string family) {
  RO_ASSIGN_OR_RETURN(std::vector<entropy::Driver> drivers, DriversOf(config));
  RO_ASSIGN_OR_RETURN(workers::Policy policy, workers::Policy::Check(config));
  return std::unique_ptr<Host>(
      new Host(std::move(policy), std::move(drivers), std::move(family)));
}

Host::~Host() { StopSources(); }

absl::Status Host::Start(const Observer& observer, entropy::Waiter& waiter) {
  RO_RETURN_IF_ERROR(StartFirstSource(observer, waiter));
  RO_RETURN_IF_ERROR(dispatcher_.CalibrateNamedModels(waiter));
  // A fallback is tested when it becomes the first choice, so that health never
  // rests on a source that nobody has tried.
  const auto update_health = [this, observer] {
    entropy::ThreadWaiter own;
    dispatcher_.sources().Choose({}, own).IgnoreError();
    const std::lock_guard lock(health_mutex_);
    observer.on_health(dispatcher_.sources().AnyUsable());
  };
  update_health();
  dispatcher_.sources().Supervise(
      kFirstRetest, [observer, update_health](const entropy::Source& source) {
        observer.on_source(workers::StatusOf(source));
        update_health();
      });
  return absl::OkStatus();
}

absl::Status Host::Reload(v1::Config config, entropy::Waiter& waiter) {
  config.mutable_limits()->set_threads(limits().threads());
  return workers::CatchingOutOfMemory([&]() -> absl::Status {
    RO_ASSIGN_OR_RETURN(workers::Policy policy, workers::Policy::Check(config));
    return dispatcher_.Adopt(std::move(policy), waiter);
  });
}

// A source that is merely silent may yet deliver, so the host starts without
// it. If all the sources fail in any other way, the operator has to act, and
// this returns an error.
absl::Status Host::StartFirstSource(const Observer& observer,
                                    entropy::Waiter& waiter) {
  entropy::SourceSet& sources = dispatcher_.sources();
  const auto choice = sources.Choose({}, waiter);
  if (choice.ok()) {
    if (!choice->warning.empty()) observer.on_warning(choice->warning);
    observer.on_source(workers::StatusOf(*choice->source));
    return absl::OkStatus();
  }
  for (size_t i = 0; i < sources.size(); ++i) {
    if (absl::IsUnavailable(sources.at(i).report().status))
      return absl::OkStatus();
  }
  return WithContext(
      "", workers::AsEntropyError(choice.status()),
      sources.size() == 1
          ? ""
          : "; to serve from the kernel's generator, add `source` kernel");
}

std::shared_ptr<workers::Subscription> Host::Subscribe(
    v1::SubscribeRequest request, workers::Quota::Share held,
    workers::Subscription::Form form) {
  const absl::StatusOr<workers::Quota::Share> place = dispatcher_.Admit();
  auto subscription = std::make_shared<workers::Subscription>(
      scheduler(), place.value_or(nullptr), form);
  if (!place.ok()) subscription->Abort(place.status());
  subscription->Open([this, request = std::move(request),
                      held = std::move(held)](workers::Subscription& opened,
                                              entropy::Waiter& waiter) {
    RO_ASSIGN_OR_RETURN(workers::Job job, dispatcher_.Prepare(request, waiter));
    opened.NotePilotDone();
    RO_RETURN_IF_ERROR(dispatcher_.Connect(job, waiter));
    workers::BeginReceipt(job, /*sink=*/nullptr);
    opened.Run(std::move(job));
    return absl::OkStatus();
  });
  return subscription;
}

template <typename Response>
std::function<void()> Host::Ask(
    Question<Response> question, v1::SubscribeRequest request,
    const std::function<void(absl::StatusOr<Response>)>& done,
    workers::Quota::Share held) {
  using Result = absl::StatusOr<Response>;
  // Call `done` outside the fiber, since it may need more stack than a fiber
  // has.
  const auto finish = [&threads = scheduler(), done](const Result& result) {
    threads.Post([done, result] { done(result); });
  };
  const auto fiber = workers::CatchingOutOfMemory(
      [&]() -> absl::StatusOr<std::shared_ptr<entropy::Waiter>> {
        RO_ASSIGN_OR_RETURN(workers::Quota::Share place, dispatcher_.Admit());
        return scheduler().Spawn(
            [this, question, finish, place, held,
             request = std::move(request)](entropy::Waiter& waiter) mutable {
              const Result result = workers::CatchingOutOfMemory([&] {
                return (dispatcher_.*question)(std::move(request), waiter);
              });
              held = place = nullptr;
              finish(result);
            });
      });
  if (!fiber.ok()) finish(fiber.status());
  return [fiber] {
    if (fiber.ok()) (*fiber)->Cancel();
  };
}

template std::function<void()> Host::Ask(
    Question<v1::EstimateResponse>, v1::SubscribeRequest,
    const std::function<void(absl::StatusOr<v1::EstimateResponse>)>&,
    workers::Quota::Share);
template std::function<void()> Host::Ask(
    Question<v1::SolveResponse>, v1::SubscribeRequest,
    const std::function<void(absl::StatusOr<v1::SolveResponse>)>&,
    workers::Quota::Share);

void Host::Every(entropy::Clock::duration interval,
                 const std::function<void()>& task) {
  Repeat(scheduler(), interval, task);
}

workers::Scheduler& Host::scheduler() {
  const std::lock_guard lock(scheduler_mutex_);
  if (!scheduler_) scheduler_.emplace(limits().threads());
  return *scheduler_;
}

}  // namespace readonce::library
