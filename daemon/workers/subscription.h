#ifndef READONCE_DAEMON_WORKERS_SUBSCRIPTION_H_
#define READONCE_DAEMON_WORKERS_SUBSCRIPTION_H_

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "daemon/cftp/meter.h"
#include "daemon/workers/dispatcher.h"
#include "daemon/workers/merge.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

// One stream of samples and the lanes that make it. A lane belongs to this
// stream alone and ends with it. Thread-safe.
class Subscription : public std::enable_shared_from_this<Subscription> {
 public:
  enum class Poll { kMessage, kNothingYet, kEnded };

  explicit Subscription(Dispatcher& dispatcher) : dispatcher_(dispatcher) {}

  // `on_ready` is called, on one of the scheduler's threads, when Next() has
  // something new after it said kNothingYet. Call Next() once to begin.
  void Start(v1::SubscribeRequest request, std::function<void()> on_ready);

  // The messages, in the order that the service promises. Lanes pause while
  // nobody takes their samples.
  Poll Next(v1::SubscribeResponse& response);

  // After kEnded.
  absl::Status status() const;

  // Ends the stream early with `status`, and frees its cores.
  void Abort(const absl::Status& status);

 private:
  class LaneWaiter;

  struct Lane {
    std::shared_ptr<entropy::Waiter> fiber;
    bool paused = false;
    cftp::Counts counts;
    uint64_t bits = 0;
  };

  absl::Status Begin(const v1::SubscribeRequest& request,
                     entropy::Waiter& waiter);
  void RunLane(uint32_t lane, entropy::Waiter& fiber);
  void Tick();

  // These need `mutex_` held.
  void Record(Lane& lane, const cftp::Counts& counts, uint64_t bits);
  void Notify();
  void End(const absl::Status& status);
  absl::Status Explain(const absl::Status& failure) const;
  v1::Stats Stats() const;

  Dispatcher& dispatcher_;
  const entropy::Clock::time_point born_ = entropy::Clock::now();
  std::function<void()> on_ready_;
  Quota::Share place_;
  // Set before any lane starts.
  Job job_;
  std::shared_ptr<entropy::Supply> supply_;

  mutable std::mutex mutex_;
  std::shared_ptr<entropy::Waiter> opening_;
  v1::Progress::Phase phase_ = v1::Progress::PHASE_PILOT;
  std::vector<Lane> lanes_;
  std::optional<OrderedMerge> merge_;
  std::optional<absl::Status> ending_;
  bool header_due_ = false;
  bool summary_due_ = false;
  bool progress_due_ = false;
  bool sent_since_tick_ = false;
  bool reader_waits_ = false;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_SUBSCRIPTION_H_
