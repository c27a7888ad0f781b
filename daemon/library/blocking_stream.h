// The implementation of Stream, whose methods sampler.h describes. A stream
// with one lane runs on the caller's thread. One with several runs them on the
// host's threads.
#ifndef READONCE_DAEMON_LIBRARY_BLOCKING_STREAM_H_
#define READONCE_DAEMON_LIBRARY_BLOCKING_STREAM_H_

#include <memory>
#include <mutex>
#include <optional>

#include "daemon/library/caller_waiter.h"
#include "daemon/library/fork_mark.h"
#include "daemon/library/host.h"
#include "daemon/library/replay.h"
#include "daemon/library/sampler.h"
#include "daemon/workers/job_lane.h"

namespace readonce::library {

class BlockingStream {
 public:
  BlockingStream(
      absl::StatusOr<std::shared_ptr<Host>> host, v1::SubscribeRequest request,
      KeepWaiting keep_waiting,
      std::shared_ptr<const workers::PreparedModel> prepared = nullptr);
  ~BlockingStream();

  // Call one of these two, if either, before the rest.
  absl::Status Record(const std::string& path);
  void ReplayInstead(Replay replay) { replay_.emplace(std::move(replay)); }
  void FlushReceipt();

  const v1::Header* Header();
  bool Next(v1::Sample& sample);
  absl::Status status() const;
  v1::Stats stats();
  void Cancel();

  bool InSameProcess() const { return mark_.InSameProcess(); }

 private:
  absl::Status Begin();
  absl::Status Draw(v1::Sample& sample) {
    return own_lane_ ? DrawHere(sample) : TakeFromLanes(sample);
  }
  absl::Status AddToReceipt(const v1::Sample& sample);
  absl::Status DrawHere(v1::Sample& sample);
  absl::Status TakeFromLanes(v1::Sample& sample);
  // Frees the lanes and their memory. Returns false, as Next() then does.
  bool End(absl::Status status);
  bool AskCaller();

  const ForkMark mark_;
  const entropy::Clock::time_point born_ = entropy::Clock::now();
  // The host comes before the members that point into it, to outlive them.
  std::shared_ptr<Host> host_;
  v1::SubscribeRequest request_;
  const KeepWaiting keep_waiting_;
  const std::shared_ptr<const workers::PreparedModel> prepared_;
  CallerWaiter waiter_{[this] { return AskCaller(); }};

  v1::Progress::Phase phase_ = v1::Progress::PHASE_PILOT;
  std::optional<absl::Status> ending_;
  v1::Stats stats_;
  workers::Quota::Share place_;
  workers::Job job_;

  std::optional<workers::JobLane> own_lane_;
  std::optional<Replay> replay_;
  std::shared_ptr<ReceiptWriter> receipt_;
  v1::Packed unrecorded_;  // The samples given since the receipt's last mark.

  // The mutex guards `lanes_`, which Cancel() reads from another thread.
  std::mutex mutex_;
  std::shared_ptr<workers::Subscription> lanes_;
  v1::SubscribeResponse response_;
  Packing::Cursor next_;
};

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_BLOCKING_STREAM_H_
