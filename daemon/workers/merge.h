// Merges the lanes' samples into one stream, in a fixed order: with L lanes,
// sample i comes from lane i mod L, however long that takes. Taking whichever
// finished first would favour samples that are quick to make. Not thread-safe.
#ifndef READONCE_DAEMON_WORKERS_MERGE_H_
#define READONCE_DAEMON_WORKERS_MERGE_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

class OrderedMerge {
 public:
  static constexpr size_t kMostBatchBytes = 512 << 10;
  // A larger sample is sent in parts, since stock clients refuse 4 MiB.
  static constexpr size_t kPartBytes = 1 << 20;

  // A batch is closed once it has `batch_bytes`, and two batches may be queued.
  OrderedMerge(uint32_t lanes, uint64_t count,
               size_t batch_bytes = kMostBatchBytes, bool in_parts = true)
      : lanes_(lanes),
        count_(count),
        batch_bytes_(batch_bytes),
        in_parts_(in_parts) {}

  // How many of the samples are this lane's to make.
  uint64_t ShareOf(uint32_t lane) const;

  void Push(uint32_t lane, v1::Sample sample);
  // The stream will end with `status` at this lane's first missing sample.
  void Fail(uint32_t lane, absl::Status status);
  // Whether the lane should pause until some of its samples are taken.
  bool IsFull(uint32_t lane) const;

  // Moves the samples that are next in order, if any, into `batch`.
  void Take(v1::Batch& batch);
  // Returns the stream's final status once there is nothing more to take, and
  // until then nothing.
  std::optional<absl::Status> ending() const;

  bool HasNext() const { return !Next().samples.empty(); }
  uint64_t taken() const { return taken_; }
  bool HasFullBatch() const {
    return queued_bytes_ >= batch_bytes_ && HasNext();
  }

 private:
  struct Queue {
    std::deque<v1::Sample> samples;
    size_t bytes = 0;
    absl::Status failure;
  };

  const Queue& Next() const { return lanes_[next_lane_]; }
  // Returns whether that was the last part.
  bool TakePart(const v1::Sample& whole, v1::Sample& part);

  std::vector<Queue> lanes_;
  const uint64_t count_;
  const size_t batch_bytes_;
  const bool in_parts_;
  uint64_t taken_ = 0;
  size_t next_lane_ = 0;
  size_t queued_bytes_ = 0;
  // This many elements of a sample that goes in parts have been sent so far.
  int elements_sent_ = 0;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_MERGE_H_
