// The pool of worker threads, and the fibers on which lanes run.
#ifndef READONCE_DAEMON_WORKERS_SCHEDULER_H_
#define READONCE_DAEMON_WORKERS_SCHEDULER_H_

#include <cstdint>
#include <functional>
#include <memory>

#include "entropy/waiter.h"

namespace readonce::workers {

// Runs any number of fibers on a fixed number of threads, in turns of about a
// millisecond. A lane can therefore pause in mid-sweep, for its turn, for slow
// entropy or for a slow reader, without holding a thread. Thread-safe.
//
// A fiber may wake on another thread, so it must not hold a lock, or be in a
// catch block, when it yields or waits.
class Scheduler {
 public:
  explicit Scheduler(uint32_t threads);
  // Cancels the fibers and waits for them to return.
  ~Scheduler();

  // Starts `body` on a fiber, and returns a waiter with which to cancel or wake
  // it. Throws std::bad_alloc if there is no room for its stack.
  std::shared_ptr<entropy::Waiter> Spawn(
      std::function<void(entropy::Waiter&)> body);

  // Runs a short task on one of the threads, outside any fiber.
  void Post(std::function<void()> task);
  // Does the same after a delay, unless the scheduler is destroyed first.
  void PostAfter(entropy::Clock::duration delay, std::function<void()> task);

 private:
  class Fiber;
  struct Pool;

  std::unique_ptr<Pool> pool_;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_SCHEDULER_H_
