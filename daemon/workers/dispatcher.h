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
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/workers/job.h"
#include "daemon/workers/limits.h"
#include "daemon/workers/model_cache.h"
#include "daemon/workers/policy.h"
#include "entropy/source_set.h"

namespace readonce::workers {

// A model that is kept for many requests, whatever the cache's limits.
struct PreparedModel {
  std::shared_ptr<CheckedModel> model;
  // Every request is planned as if for this many samples, and so gets one plan.
  uint64_t samples = 0;
  // A receipt needs this. It is null for a caller's own chain.
  std::shared_ptr<const v1::Model> message = nullptr;
};

class Dispatcher {
 public:
  // With a seed, dispatchers of different `family` give unrelated streams.
  Dispatcher(Policy policy, std::vector<entropy::Driver> drivers,
             std::string family);

  // Takes one of the places that `limits.subscriptions` allows for requests in
  // progress. The caller holds it until the request ends.
  absl::StatusOr<Quota::Share> Admit();

  // Checks the request, builds its model and any tables, and runs the pilot.
  // Spends no entropy. With `prepared`, the request has no model of its own.
  absl::StatusOr<Job> Prepare(const v1::SubscribeRequest& request,
                              entropy::Waiter& waiter,
                              const PreparedModel* prepared = nullptr);
  // Does the same once, for later requests. The count is how many samples they
  // are expected to want in all.
  absl::StatusOr<PreparedModel> Keep(v1::SubscribeRequest request,
                                     entropy::Waiter& waiter);
  // Plans a receipt's request as it was planned then. The caller gives the job
  // its taps.
  absl::StatusOr<Job> PrepareAgain(const v1::ReceiptOpening& receipt,
                                   entropy::Waiter& waiter);
  // Gives the job the first of its sources that works.
  absl::Status Connect(Job& job, entropy::Waiter& waiter);

  absl::StatusOr<v1::EstimateResponse> Estimate(v1::SubscribeRequest request,
                                                entropy::Waiter& waiter);
  // It is defined in solve.cc.
  absl::StatusOr<v1::SolveResponse> Solve(v1::SubscribeRequest request,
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
                                   bool is_estimate = false,
                                   const PreparedModel* prepared = nullptr,
                                   const v1::ReceiptOpening* receipt = nullptr);
  // Checks the request's own fields, and finds or checks its model.
  struct Subject {
    const Policy::Named* named = nullptr;
    std::shared_ptr<CheckedModel> model = nullptr;
    std::optional<ModelCache::Key> new_key =
        std::nullopt;  // If the cache lacks it.
    std::shared_ptr<const Rows> rows = nullptr;
    double row_bytes = 0;  // The most that one of them is expected to take.
  };
  absl::StatusOr<Subject> SubjectOf(const Policy& policy,
                                    const v1::SubscribeRequest& request,
                                    const PreparedModel* prepared);
  static absl::StatusOr<Quota::Share> Reserve(Quota& memory, double bytes,
                                              const std::string& who_needs);
  absl::Status EstimateAlongPath(const v1::SubscribeRequest& request,
                                 const v1::Model& model,
                                 const catalog::SiteModel& sites,
                                 entropy::Waiter& waiter,
                                 v1::SolveResponse& solution);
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
  QueueRoom room_;
  ModelCache cache_;
  entropy::SourceSet sources_;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_DISPATCHER_H_
