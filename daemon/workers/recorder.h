// Makes a stream's receipt as the stream runs, in bounded memory. Its bytes go
// straight to a file, or wait for a subscriber to take them. Thread-safe.
#ifndef READONCE_DAEMON_WORKERS_RECORDER_H_
#define READONCE_DAEMON_WORKERS_RECORDER_H_

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "absl/status/status.h"
#include "daemon/workers/receipt_format.h"
#include "entropy/tap.h"

namespace readonce::workers {

class Recorder {
 public:
  using Sink = std::function<absl::Status(absl::string_view)>;

  // With no sink, the bytes wait for TakeWaiting().
  Recorder(const v1::ReceiptOpening& opening, Sink sink);

  // `frame` is from NewFrame(), and is left so.
  void AddBits(uint32_t lane, std::string& frame);
  // All the bits that they were made from must have been added.
  void AddSamples(const v1::Packed& samples);
  // Whatever is added afterwards is ignored.
  void Close(const absl::Status& ending);

  // Returns the first failure to write.
  absl::Status status() const;
  size_t waiting_bytes() const { return waiting_bytes_; }
  std::string TakeWaiting(size_t most_bytes);

 private:
  // These need `mutex_` held.
  void Add(FrameHead::Kind kind, uint32_t lane, std::string& frame);
  void Write(absl::string_view bytes);

  const Sink sink_;
  SampleMark mark_;  // Only the stream's reader uses it.
  mutable std::mutex mutex_;
  Checksum last_ = {};
  bool is_closed_ = false;
  absl::Status status_;
  std::string waiting_;
  std::atomic<size_t> waiting_bytes_ = 0;
};

// A lane's tap, which also keeps the words that it gives, for the receipt.
class RecordingTap final : public entropy::Tap {
 public:
  RecordingTap(std::unique_ptr<Tap> tap, Recorder& recorder, uint32_t lane)
      : tap_(std::move(tap)), recorder_(recorder), lane_(lane) {}

  absl::StatusOr<size_t> Read(std::span<uint64_t> words,
                              entropy::Waiter& waiter) override;
  absl::Status ConfirmHealth() const override { return tap_->ConfirmHealth(); }
  // Hands the words so far to the recorder.
  void Flush() { recorder_.AddBits(lane_, frame_); }

 private:
  const std::unique_ptr<Tap> tap_;
  Recorder& recorder_;
  const uint32_t lane_;
  std::string frame_ = NewFrame();
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_RECORDER_H_
