// The library's interface for a caller that must not block, such as a server. A
// Host owns the sources, the models and the worker threads. Sampler, the
// blocking interface, is built on it. Thread-safe.
#ifndef READONCE_DAEMON_LIBRARY_HOST_H_
#define READONCE_DAEMON_LIBRARY_HOST_H_

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/library/queries.h"
#include "daemon/workers/dispatcher.h"
#include "daemon/workers/scheduler.h"
#include "daemon/workers/subscription.h"
#include "readonce/v1/config.pb.h"

namespace readonce::library {

class Host {
 public:
  // Callbacks that tell a long-running program about its sources. They may be
  // called on any thread.
  struct Observer {
    std::function<void(const std::string&)> on_warning;
    std::function<void(const v1::SourceStatus&)> on_source;
    // This one is told whether some source works. Its calls come one at a time.
    std::function<void(bool)> on_health;
  };
  // Dispatcher::Estimate() or Dispatcher::Solve().
  template <typename Response>
  using Question = absl::StatusOr<Response> (workers::Dispatcher::*)(
      v1::SubscribeRequest, entropy::Waiter&);

  // Takes the sources, limits and named models from `config`. It reads nothing
  // and starts no thread. With a seed, each `family` has streams of its own.
  static absl::StatusOr<std::unique_ptr<Host>> Open(const v1::Config& config,
                                                    std::string family = "");
  // Every subscription must be gone before the host is destroyed.
  ~Host();

  // Tests the first source and calibrates the named models. From then on it
  // retests any source that fails.
  absl::Status Start(const Observer& observer, entropy::Waiter& waiter);
  // Takes the named models and the limits, but for `threads`, and ends no
  // stream. After an error nothing has changed. One caller at a time.
  absl::Status Reload(v1::Config config, entropy::Waiter& waiter);
  // Ends all reading, and lets captures update their ledger.
  void StopSources() { dispatcher_.sources().Stop(); }

  // Starts a stream. If the request is refused, the subscription ends with that
  // error. Subscribe() and Ask() keep the quota share `held` for as long
  // as they keep the request in memory.
  std::shared_ptr<workers::Subscription> Subscribe(
      v1::SubscribeRequest request, workers::Quota::Share held = nullptr,
      workers::Subscription::Form form = workers::Subscription::Form::kBatches);
  // Calls `done` once, on one of the host's threads. Returns a function that
  // cancels the question.
  template <typename Response>
  std::function<void()> Ask(
      Question<Response> question, v1::SubscribeRequest request,
      const std::function<void(absl::StatusOr<Response>)>& done,
      workers::Quota::Share held = nullptr);
  v1::ListModelsResponse ListModels() const {
    return dispatcher_.policy()->ListModels();
  }
  v1::GetStatusResponse GetStatus() const { return dispatcher_.GetStatus(); }
  v1::Limits limits() const { return dispatcher_.policy()->limits(); }

  // Runs `task` at once, and then every `interval` on the threads that run the
  // lanes. So it stops if they hang, which suits a watchdog.
  void Every(entropy::Clock::duration interval,
             const std::function<void()>& task);

  // Sampler and its streams use these two directly.
  workers::Dispatcher& dispatcher() { return dispatcher_; }
  // The scheduler's threads start on the first call.
  workers::Scheduler& scheduler();

 private:
  Host(workers::Policy policy, std::vector<entropy::Driver> drivers,
       std::string family)
      : dispatcher_(std::move(policy), std::move(drivers), std::move(family)) {}

  absl::Status StartFirstSource(const Observer& observer,
                                entropy::Waiter& waiter);

  std::mutex health_mutex_;
  workers::Dispatcher dispatcher_;
  std::mutex scheduler_mutex_;
  // The scheduler comes last, so that its fibers end before the rest is
  // destroyed.
  std::optional<workers::Scheduler> scheduler_;
};

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_HOST_H_
