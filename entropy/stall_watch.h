// Tells when a source has given nothing for too long. It counts only the time
// during which this process runs: one that is stopped or suspended gives its
// source no chance to answer.
#ifndef READONCE_ENTROPY_STALL_WATCH_H_
#define READONCE_ENTROPY_STALL_WATCH_H_

#include <algorithm>

#include "entropy/waiter.h"

namespace readonce::entropy {

class StallWatch {
 public:
  explicit StallWatch(Clock::duration timeout) : timeout_(timeout) {}

  // Returns whether the silence has lasted for the timeout. Call it again by
  // next_look(): any time beyond that is taken for a suspension, and is not
  // counted.
  bool Stalled(Clock::time_point last_progress = {}) {
    const Clock::time_point now = Clock::now();
    if (last_progress > last_look_) silence_ = {};
    const Clock::time_point from = std::max(last_look_, last_progress);
    silence_ += std::clamp(now - from, Clock::duration(), timeout_ / kLooks);
    last_look_ = now;
    return silence_ >= timeout_;
  }

  Clock::time_point next_look() const {
    return last_look_ + std::min(timeout_ / kLooks, timeout_ - silence_);
  }

 private:
  // The timeout is split into this many intervals, so a suspension can count
  // for at most one of them.
  static constexpr int kLooks = 16;

  const Clock::duration timeout_;
  Clock::duration silence_{};
  Clock::time_point last_look_ = Clock::now();
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_STALL_WATCH_H_
