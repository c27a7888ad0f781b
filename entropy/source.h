#ifndef READONCE_ENTROPY_SOURCE_H_
#define READONCE_ENTROPY_SOURCE_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "absl/status/statusor.h"
#include "entropy/driver.h"
#include "entropy/supply.h"

namespace readonce::entropy {

// A source of entropy. Once it fails it is quarantined, until a retest passes.
// It reads nothing until it is started. Thread-safe.
class Source {
 public:
  struct Report {
    bool started = false;
    absl::Status status;
    SourceRecord::Facts facts;
  };

  // `on_failure` may be called on any thread, until the destructor returns.
  explicit Source(Driver driver, std::function<void()> on_failure = nullptr);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  // Waits briefly for a capture to give back what it has not read.
  ~Source();

  const Driver& driver() const { return driver_; }
  Report report() const;
  // It can change when the source starts, and when it is retested.
  SourceClass source_class() const { return supply()->source_class(); }

  // The current supply, once its start-up test has passed.
  absl::StatusOr<std::shared_ptr<Supply>> Start(Waiter& waiter);

  // Opens a quarantined source afresh, and lifts the quarantine if it passes.
  // One caller at a time.
  absl::Status Retest(Waiter& waiter);

  // Ends all reading, without waiting.
  void Stop();

 private:
  // Cut when the source goes, since a stuck pump may outlive it.
  struct Alarm {
    std::mutex mutex;
    std::function<void()> ring;
  };

  std::shared_ptr<Supply> NewSupply(uint64_t probation_bytes) const;
  std::shared_ptr<Supply> supply() const;

  const Driver driver_;
  const std::shared_ptr<Alarm> alarm_ = std::make_shared<Alarm>();
  mutable std::mutex mutex_;
  std::shared_ptr<Supply> supply_;
  uint64_t delivered_before_ = 0;
  Clock::time_point stopped_at_ = Waiter::kNever;
  uint64_t probation_bytes_ = 0;  // Retest()'s own.
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SOURCE_H_
