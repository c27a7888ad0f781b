// Reads a source on a thread of its own, a little ahead of one lane, so that
// fetching bits overlaps with computing. The lane never waits for it.
#ifndef READONCE_ENTROPY_READ_AHEAD_H_
#define READONCE_ENTROPY_READ_AHEAD_H_

#include <array>
#include <atomic>
#include <cstdint>
#include <cstring>
#include <functional>
#include <new>
#include <span>
#include <thread>
#include <utility>

#include "entropy/signals_blocked.h"
#include "entropy/waiter.h"

namespace readonce::entropy {

class ReadAhead {
 public:
  // This is what a busy BitStream asks for at a time.
  static constexpr size_t kBatchBytes = 4096;
  // It fills a batch, or returns false and is then not called again.
  using Fill = std::function<bool(std::span<uint8_t>, Waiter&)>;

  // Throws std::system_error if there can be no more threads.
  explicit ReadAhead(Fill fill) : fill_(std::move(fill)) {
    const SignalsBlocked blocked;
    thread_ = std::thread([this] {
      try {
        Run();
      } catch (const std::bad_alloc&) {
        // The lane goes on reading for itself.
      }
    });
  }
  ~ReadAhead() {
    waiter_.Cancel();
    thread_.join();
    explicit_bzero(ring_.data(), sizeof(ring_));
  }

  // Moves the oldest batch to `batch`. Returns false if none is ready.
  bool Take(std::span<uint8_t, kBatchBytes> batch) {
    const uint64_t ready = filled_ - taken_;
    if (ready == 0) return false;
    auto& oldest = ring_[taken_ % ring_.size()];
    std::memcpy(batch.data(), oldest.data(), kBatchBytes);
    explicit_bzero(oldest.data(), kBatchBytes);
    ++taken_;
    // To wake the thread for each batch would cost as much as it saves.
    if (ready == ring_.size() / 2) waiter_.Wake();
    return true;
  }

 private:
  void Run() {
    while (!waiter_.cancelled()) {
      if (filled_ - taken_ == ring_.size()) {
        waiter_.WaitUntil(Waiter::kNever);
      } else if (fill_(ring_[filled_ % ring_.size()], waiter_)) {
        ++filled_;
      } else {
        return;
      }
    }
  }

  const Fill fill_;
  std::array<std::array<uint8_t, kBatchBytes>, 64> ring_;
  // These count batches. The thread adds to the first, and the lane to the
  // other.
  std::atomic<uint64_t> filled_ = 0;
  std::atomic<uint64_t> taken_ = 0;
  ThreadWaiter waiter_;
  std::thread thread_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_READ_AHEAD_H_
