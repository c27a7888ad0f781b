// Passes the orders that signals give, to reload or to stop, from the thread
// that receives signals to the daemon's main thread. Thread-safe.
#ifndef READONCE_DAEMON_SERVICE_ORDERS_H_
#define READONCE_DAEMON_SERVICE_ORDERS_H_

#include <memory>
#include <mutex>
#include <utility>

#include "entropy/waiter.h"

namespace readonce::service {

class Orders {
 public:
  // The instance is never destroyed, since the signals' thread outlives main().
  static Orders& Get() {
    static auto* const orders = new Orders;
    return *orders;
  }

  // Stop() cancels this waiter.
  entropy::Waiter& waiter() { return waiter_; }

  void Stop() {
    waiter_.Cancel();
    Reload();
  }

  // Asks for a reload, and cancels any earlier one that is still calibrating
  // its models.
  void Reload() {
    const std::lock_guard lock(mutex_);
    due_ = true;
    if (reloading_ != nullptr) reloading_->Cancel();
    waiter_.Wake();
  }

  // Waits for the next reload, and returns its waiter. Null once it is time to
  // stop.
  std::shared_ptr<entropy::Waiter> NextReload() {
    for (;; waiter_.WaitUntil(entropy::Waiter::kNever)) {
      const std::lock_guard lock(mutex_);
      if (waiter_.cancelled()) return nullptr;
      if (std::exchange(due_, false))
        return reloading_ = std::make_shared<entropy::ThreadWaiter>();
    }
  }

 private:
  entropy::ThreadWaiter waiter_;
  std::mutex mutex_;
  bool due_ = false;
  std::shared_ptr<entropy::Waiter> reloading_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_ORDERS_H_
