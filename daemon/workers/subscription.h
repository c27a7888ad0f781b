// A Subscription is one stream of samples, and the fibers that make it. Its
// reader polls Next(), which never blocks. Each lane belongs to this stream
// alone and ends with it. Thread-safe.
#ifndef READONCE_DAEMON_WORKERS_SUBSCRIPTION_H_
#define READONCE_DAEMON_WORKERS_SUBSCRIPTION_H_

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/workers/batcher.h"
#include "daemon/workers/job.h"
#include "daemon/workers/merge.h"
#include "daemon/workers/scheduler.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

class Subscription : public std::enable_shared_from_this<Subscription> {
 public:
  enum class Poll { kMessage, kNothingYet, kEnded };

  // How samples reach the reader.
  enum class Form {
    kBatches,
    // Packed, except for a large sample, which comes in parts.
    kPacked,
    // Packed, however large.
    kAlwaysPacked,
  };

  // It holds `place` until it ends.
  Subscription(Scheduler& scheduler, Quota::Share place, Form form);
  ~Subscription();

  // Runs `open` on a fiber that ends with the stream, and reports progress
  // meanwhile. `open` calls Run(), or returns why it cannot.
  void Open(std::function<absl::Status(Subscription&, entropy::Waiter&)> open);
  void NotePilotDone();
  // Starts the lanes of a job that is connected.
  void Run(Job job);

  // Takes the next message, in the order that the service promises. Lanes pause
  // while nobody takes their samples. After kNothingYet, `on_ready` is called
  // once, on one of the scheduler's threads, when it is worth asking again.
  Poll Next(v1::SubscribeResponse& response,
            const std::function<void()>& on_ready);

  // Says how the stream ended, once Next() has returned kEnded.
  absl::Status status() const;
  v1::Stats stats() const;

  // Ends the stream early with `status`, and frees its cores.
  void Abort(const absl::Status& status);

 private:
  class Lane;

  // A stream passes through these states in order. If it ends before its header
  // is due, it skips to the last.
  enum class State {
    kPiloting,
    kStartingSource,
    kHeaderDue,
    kSampling,
    kSummaryDue,
    kEnded,
  };

  // Draws until the lane must pause, or has ended.
  void RunLane(Lane& lane, entropy::Waiter& fiber);

  // A reader in this process writes the receipt itself, as it takes each
  // sample.
  bool SendsReceipt() const {
    return job_.recorder != nullptr && form_ != Form::kAlwaysPacked;
  }
  size_t WaitingReceiptBytes() const;
  // How long a lane may draw before it reports.
  entropy::Clock::duration ReportDelay() const;

  // These need `mutex_` held.
  void Resume(Lane& lane);
  // Queues the samples that the lane has finished, and counts its work.
  void Collect(Lane& lane);
  bool IsFull(uint32_t lane) const;
  void AccountForQueues();
  void Tick();
  bool Compose(v1::SubscribeResponse& response);
  void TakeSamples(v1::SubscribeResponse& response);
  void AttachReceipt(v1::SubscribeResponse& response);
  void EndIfOver();
  void End(const absl::Status& status);
  void Notify();
  v1::Stats Stats() const;

  Scheduler& scheduler_;
  const Form form_;
  const entropy::Clock::time_point born_ = entropy::Clock::now();
  Job job_;  // Set before any lane starts.

  mutable std::mutex mutex_;
  State state_ = State::kPiloting;
  std::optional<absl::Status> ending_;
  Quota::Share place_;
  std::shared_ptr<entropy::Waiter> opening_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  std::optional<OrderedMerge> merge_;
  std::optional<Batcher> batcher_;
  // The last message counts against the room for queues until the next is asked
  // for.
  size_t bytes_on_their_way_ = 0;
  size_t bytes_accounted_ = 0;
  // A message of samples waits here until so many more of the receipt's bytes
  // have gone.
  std::optional<v1::SubscribeResponse> withheld_;
  size_t receipt_bytes_due_ = 0;
  bool is_ticking_ = false;
  v1::Stats work_;  // As the lanes have reported it.
  entropy::Clock::time_point last_message_ = born_;
  // The callback of a reader that is waiting, if there is one.
  std::function<void()> on_ready_;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_SUBSCRIPTION_H_
