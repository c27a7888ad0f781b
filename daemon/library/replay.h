// Recomputes a receipt's samples from its bits. No sample is given until it is
// seen to have the receipt's digest, so a replay can never make a new one.
#ifndef READONCE_DAEMON_LIBRARY_REPLAY_H_
#define READONCE_DAEMON_LIBRARY_REPLAY_H_

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "daemon/library/receipt_file.h"
#include "daemon/workers/dispatcher.h"

namespace readonce::library {

class Replay {
 public:
  // If there is an `expected` request, the receipt must be for its model and
  // its count.
  Replay(std::string path, std::optional<v1::SubscribeRequest> expected)
      : path_(std::move(path)), expected_(std::move(expected)) {}

  // Returns a job that is ready to run, and whose header says that it is a
  // replay.
  absl::StatusOr<workers::Job> Prepare(workers::Dispatcher& dispatcher,
                                       entropy::Waiter& waiter);
  // `draw` gives the job's next sample.
  absl::Status Next(const std::function<absl::Status(v1::Sample&)>& draw,
                    v1::Sample& sample);
  // Says how the stream ends once all the receipt's samples are given.
  absl::Status ending() const { return receipt_->ending; }

 private:
  absl::Status CheckExpected() const;
  absl::Status CannotRecompute(const absl::Status& cause) const;

  std::string path_;
  std::optional<v1::SubscribeRequest> expected_;
  std::shared_ptr<const Receipt> receipt_;
  Packing packing_;
  size_t marks_passed_ = 0;
  v1::Packed checked_;
  Packing::Cursor next_;
};

// Holds samples against the receipt's digests alone, which any release can do.
// Sample i is the next sizes[i] of `numbers`, laid out as in a v1::Packed.
absl::Status CheckDigests(const Receipt& receipt, const double* numbers,
                          std::span<const double> sizes);

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_REPLAY_H_
