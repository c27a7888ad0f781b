// A Waiter is how a reader of entropy waits, shares its core and learns that it
// should stop. Sources never block a reader in any other way, so the reader may
// be a thread or a fiber.
#ifndef READONCE_ENTROPY_WAITER_H_
#define READONCE_ENTROPY_WAITER_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>

namespace readonce::entropy {

using Clock = std::chrono::steady_clock;

inline double SecondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

class Waiter {
 public:
  static constexpr Clock::time_point kNever = Clock::time_point::max();

  virtual ~Waiter() = default;

  // Lets other work run, if the reader has had its turn.
  virtual void Yield() = 0;
  // Sleeps until Wake() or the deadline. May return early.
  virtual void WaitUntil(Clock::time_point deadline) = 0;
  // Ends the current wait, or the next if there is none. Thread-safe.
  virtual void Wake() = 0;

  // Tells the reader to stop, and wakes it. Any thread may call this.
  void Cancel() {
    cancelled_ = true;
    Wake();
  }
  virtual bool cancelled() const { return cancelled_; }
  // Whether the process forked during a wait, and this is the child. The reader
  // is then cancelled too, and must take no lock: the thread that held it may
  // not exist in the child.
  virtual bool forked() const { return false; }

 private:
  std::atomic<bool> cancelled_ = false;
};

// The waiter of a reader that has a thread to itself.
class ThreadWaiter final : public Waiter {
 public:
  void Yield() override {}

  void WaitUntil(Clock::time_point deadline) override {
    std::unique_lock lock(mutex_);
    const auto woken = [this] { return woken_; };
    // A libstdc++ that was built for an old glibc, as conda-forge's is, moves
    // the deadline to the system's clock. There kNever overflows into the past.
    if (deadline == kNever) {
      changed_.wait(lock, woken);
    } else {
      changed_.wait_until(lock, deadline, woken);
    }
    woken_ = false;
  }

  void Wake() override {
    const std::lock_guard lock(mutex_);
    woken_ = true;
    changed_.notify_one();
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  bool woken_ = false;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_WAITER_H_
