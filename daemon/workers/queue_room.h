// The memory that all subscriptions share for samples that are made and not yet
// read. It is kept to by pausing lanes, and never by dropping a sample.
// Thread-safe.
#ifndef READONCE_DAEMON_WORKERS_QUEUE_ROOM_H_
#define READONCE_DAEMON_WORKERS_QUEUE_ROOM_H_

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace readonce::workers {

class QueueRoom {
 public:
  // A lane may queue this much, or one sample, even when the room is full.
  static constexpr uint64_t kLeastBytes = 1 << 10;

  void SetLimit(uint64_t bytes) { limit_ = bytes; }
  void CountSubscriber(int change) { subscribers_ += change; }
  // One subscription now holds `now` bytes, where it held `before`.
  void Account(size_t before, size_t now) {
    in_use_.fetch_add(now - before, std::memory_order_relaxed);
  }

  uint64_t in_use() const { return in_use_; }
  bool is_full() const { return in_use_ >= limit_; }
  // Large batches cost fewer wake-ups, and small ones less memory. So their
  // size falls as subscribers come. A subscription holds about three, and those
  // that came early keep their larger ones, so the batches together get a small
  // share of the limit.
  size_t batch_bytes() const {
    constexpr uint64_t kMost = 256 << 10;
    constexpr uint64_t kShare = 32;
    return std::clamp(limit_ / kShare / std::max<uint64_t>(subscribers_, 1),
                      kLeastBytes, kMost);
  }
  // Whether queues are now smaller than most lanes' own working memory.
  bool is_crowded() const { return batch_bytes() <= 4 * kLeastBytes; }

 private:
  std::atomic<uint64_t> limit_ = 0;
  std::atomic<uint64_t> in_use_ = 0;
  std::atomic<int> subscribers_ = 0;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_QUEUE_ROOM_H_
