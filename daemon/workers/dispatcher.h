// Turns requests into jobs, and holds what all jobs share: the sources, the
// models and the quotas. It starts no thread. Thread-safe.
//
// A stream begins with Admit(), Prepare() and Connect(), in that order.
#ifndef READONCE_DAEMON_WORKERS_DISPATCHER_H_
#define READONCE_DAEMON_WORKERS_DISPATCHER_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/workers/job.h"
#include "daemon/workers/limits.h"
#include "daemon/workers/model_cache.h"
#include "daemon/workers/policy.h"
#include "entropy/source_set.h"

namespace readonce::workers {

class Dispatcher {
 public:
  // With a seed, dispatchers of different `family` give unrelated streams.
  Dispatcher(Policy policy, std::vector<entropy::Driver> drivers,
             std::string family);

  // Takes one of the places that `limits.subscriptions` allows for requests in
  // progress. The caller holds it until the request ends.
  absl::StatusOr<Quota::Share> Admit();

  // Checks the request, builds its model and any tables, and runs the pilot.
  // Spends no entropy.
  absl::StatusOr<Job> Prepare(const v1::SubscribeRequest& request,
                              entropy::Waiter& waiter);
  // Gives the job the first of its sources that works.
  absl::Status Connect(Job& job, entropy::Waiter& waiter);

  absl::StatusOr<v1::EstimateResponse> Estimate(v1::SubscribeRequest request,
                                                entropy::Waiter& waiter);
  absl::Status CalibrateNamedModels(entropy::Waiter& waiter) {
    return Calibrate(*policy(), waiter);
  }
  // Calibrates the named models of `next`, which means running their pilots,
  // and then applies `next` to new requests. After an error the old policy
  // stays in force. One caller at a time.
  absl::Status Adopt(Policy next, entropy::Waiter& waiter);
  v1::GetStatusResponse GetStatus() const;

  uint64_t subscribers() const { return places_.in_use(); }
  std::shared_ptr<const Policy> policy() const;
  entropy::SourceSet& sources() { return sources_; }

 private:
  absl::StatusOr<Job> PrepareUnder(const Policy& policy, Quota& memory,
                                   const v1::SubscribeRequest& request,
                                   entropy::Waiter& waiter,
                                   bool is_estimate = false);
  absl::Status Calibrate(const Policy& policy, entropy::Waiter& waiter);
  entropy::SourceSet& SourcesFor(const Job& job) {
    return job.own_source != nullptr ? *job.own_source : sources_;
  }

  mutable std::mutex policy_mutex_;
  std::shared_ptr<const Policy> policy_;
  const std::string family_;
  const entropy::Clock::time_point born_ = entropy::Clock::now();
  Quota places_;
  Quota memory_;
  std::atomic<uint64_t> streams_ = 0;
  Totals totals_;
  ModelCache cache_;
  entropy::SourceSet sources_;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_DISPATCHER_H_
