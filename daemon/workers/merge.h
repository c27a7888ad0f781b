// Merges the lanes' samples into one stream, in a fixed order: with L lanes,
// sample i comes from lane i mod L, however long that takes. Taking whichever
// finished first would favour samples that are quick to make. Not thread-safe.
//
// Where a sample is the first accepted of many tries, the lanes may share those
// instead. Try i then comes from lane i mod L, and the samples are the accepted
// tries in that order.
#ifndef READONCE_DAEMON_WORKERS_MERGE_H_
#define READONCE_DAEMON_WORKERS_MERGE_H_

#include <cstdint>
#include <list>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "daemon/catalog/packing.h"

namespace readonce::workers {

// Returns about what these samples take, in a queue or on the wire. Each counts
// for something, even if it is empty.
inline size_t WeightOf(const v1::Packed& samples) {
  return samples.data().size() + size_t{4} * samples.count();
}

class OrderedMerge {
 public:
  OrderedMerge(uint32_t lanes, uint64_t count, Packing packing,
               bool by_tries = false)
      : lanes_(lanes), count_(count), packing_(packing), by_tries_(by_tries) {}

  // How many of the samples may be this lane's to make.
  uint64_t ShareOf(uint32_t lane) const;

  // Says that the lane has begun so many tries, and that it has pushed the
  // samples of all but the last.
  void NoteTries(uint32_t lane, uint64_t tries);
  // Takes the lane's next samples, and leaves `samples` empty. By tries, there
  // may be one only: that of the lane's last try.
  void Push(uint32_t lane, v1::Packed& samples);
  // The stream will end with `status` at this lane's first missing sample.
  void Fail(uint32_t lane, absl::Status status);

  // Returns the samples that are next in order, if any: up to `most_samples`,
  // and no more than weigh `most_bytes` unless that is just one.
  v1::Packed Take(size_t most_bytes, uint32_t most_samples);
  // Returns the stream's final status once there is nothing more to take, and
  // until then nothing.
  std::optional<absl::Status> ending() const;

  bool HasNext() const {
    return taken_ < count_ && !lanes_[next_lane_].chunks.empty();
  }
  uint64_t taken() const { return taken_; }
  // These say what is waiting, in all and in one lane.
  size_t bytes() const { return bytes_; }
  size_t bytes(uint32_t lane) const { return lanes_[lane].bytes; }
  size_t samples(uint32_t lane) const { return lanes_[lane].samples; }

 private:
  struct Queue {
    std::list<v1::Packed> chunks;
    Packing::Cursor next;  // In the first chunk.
    size_t bytes = 0;
    size_t samples = 0;
    absl::Status failure;
    // By tries, these are the lane's own number for each chunk's try, and for
    // the last that it has begun.
    std::list<uint64_t> accepted;
    uint64_t tries = 0;
  };

  // Gives the turn to the lane whose next sample may have the lowest number.
  void FindEarliestTry();

  std::vector<Queue> lanes_;
  const uint64_t count_;
  const Packing packing_;
  const bool by_tries_;
  uint64_t taken_ = 0;
  size_t next_lane_ = 0;
  size_t bytes_ = 0;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_MERGE_H_
