#ifndef READONCE_DAEMON_WORKERS_DISPATCHER_H_
#define READONCE_DAEMON_WORKERS_DISPATCHER_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"
#include "daemon/workers/limits.h"
#include "daemon/workers/model_cache.h"
#include "daemon/workers/scheduler.h"
#include "entropy/source_set.h"
#include "readonce/v1/config.pb.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

inline constexpr uint64_t kForever = ~uint64_t{0};

// A request that is checked, within the limits and calibrated.
struct Job {
  uint64_t count = 0;
  entropy::SourceSet::Demand demand;
  v1::Header header;  // Its source is only the one foreseen.
  double source_bytes_per_second = 0;
  Quota::Share memory;
  std::shared_ptr<catalog::Planner> sampler;
  catalog::Plan plan;
};

// What all subscriptions share: the sources, the models, the threads and the
// limits. Thread-safe.
class Dispatcher {
 public:
  // Over all streams so far.
  struct Totals {
    std::atomic<uint64_t> streams = 0;
    std::atomic<uint64_t> samples = 0;
    std::atomic<uint64_t> entropy_bits = 0;
    std::atomic<uint64_t> steps = 0;
    std::atomic<uint64_t> blocks = 0;
    std::atomic<uint64_t> coalescent_blocks = 0;
  };

  // Takes the limits and the named models from `config`.
  Dispatcher(v1::Config config, std::vector<entropy::Driver> drivers);

  // One of the limited places for a request in progress.
  absl::StatusOr<Quota::Share> Admit();

  // Checks the request, builds its model and runs the pilot. Spends no entropy.
  absl::StatusOr<Job> Prepare(const v1::SubscribeRequest& request,
                              entropy::Waiter& waiter);

  absl::StatusOr<v1::EstimateResponse> Estimate(v1::SubscribeRequest request,
                                                entropy::Waiter& waiter);
  absl::Status CalibrateNamedModels(entropy::Waiter& waiter);

  v1::ListModelsResponse ListModels() const;
  v1::GetStatusResponse GetStatus() const;

  uint64_t subscribers() const { return places_.in_use(); }
  const v1::Limits& limits() const { return limits_; }
  entropy::SourceSet& sources() { return sources_; }
  Scheduler& scheduler() { return scheduler_; }
  Totals& totals() { return totals_; }

 private:
  // Null if the request brings its own model.
  absl::StatusOr<const v1::NamedModel*> FindNamed(
      const v1::SubscribeRequest& request) const;
  absl::StatusOr<catalog::PlanOptions> PlanOptionsOf(
      const v1::SubscribeRequest& request, const v1::NamedModel* named) const;
  absl::StatusOr<uint32_t> LanesFor(const v1::SubscribeRequest& request,
                                    uint64_t count,
                                    const catalog::Recipe& recipe,
                                    const entropy::Driver& driver) const;
  absl::StatusOr<Quota::Share> ReserveMemory(const catalog::Recipe& recipe,
                                             uint32_t lanes);

  const v1::Config config_;
  const v1::Limits limits_;
  const entropy::Clock::time_point born_ = entropy::Clock::now();
  Quota places_;
  Quota memory_;
  Totals totals_;
  ModelCache cache_;
  entropy::SourceSet sources_;
  Scheduler scheduler_;  // Last, so that its fibers end first.
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_DISPATCHER_H_
