// The entropy::Waiter for a library call that blocks its caller's thread. About
// every 50 ms it asks the caller's `keep_waiting` function whether to go on.
#ifndef READONCE_DAEMON_LIBRARY_CALLER_WAITER_H_
#define READONCE_DAEMON_LIBRARY_CALLER_WAITER_H_

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "daemon/library/fork_mark.h"
#include "entropy/waiter.h"

namespace readonce::library {

class CallerWaiter final : public entropy::Waiter {
 public:
  explicit CallerWaiter(std::function<bool()> keep_waiting)
      : keep_waiting_(std::move(keep_waiting)) {}

  void Yield() noexcept override {
    if (entropy::Clock::now() < next_question_) return;
    // The caller's function may even fork, in the middle of a sample.
    const ForkMark mark;
    const bool go_on = keep_waiting_();
    if (!mark.InSameProcess()) forked_ = true;
    if (!go_on && !forked_) Cancel();
    next_question_ = entropy::Clock::now() + kInterval;
  }

  void WaitUntil(entropy::Clock::time_point deadline) override {
    if (!forked_) sleeper_->WaitUntil(std::min(deadline, next_question_));
    Yield();
  }

  void Wake() override { sleeper_->Wake(); }
  bool cancelled() const override { return forked_ || Waiter::cancelled(); }
  bool forked() const override { return forked_; }

  // Returns a function that does what Wake() does, and may outlive the waiter.
  std::function<void()> Waker() const {
    return [sleeper = sleeper_] { sleeper->Wake(); };
  }

 private:
  static constexpr std::chrono::milliseconds kInterval{50};

  const std::function<bool()> keep_waiting_;
  const std::shared_ptr<entropy::ThreadWaiter> sleeper_ =
      std::make_shared<entropy::ThreadWaiter>();
  entropy::Clock::time_point next_question_ = entropy::Clock::now() + kInterval;
  bool forked_ = false;
};

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_CALLER_WAITER_H_
