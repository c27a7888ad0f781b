// A Source runs one Driver through failures and recoveries. It reads nothing
// until it is started, and then hands out a Supply, from which lanes get taps.
// Once it fails it is quarantined, until a retest passes. It is thread-safe.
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
  // The class can change when the source starts, and when it is retested.
  SourceClass source_class() const { return supply()->source_class(); }

  // Returns the current supply, once its start-up test has passed.
  absl::StatusOr<std::shared_ptr<Supply>> Start(Waiter& waiter);

  // Opens a quarantined source afresh, and lifts the quarantine if it passes.
  // Only one thread may call this at a time.
  absl::Status Retest(Waiter& waiter);

  // Ends all reading, without waiting.
  void Stop();

 private:
  // Holds `on_failure`. The destructor clears it, since a supply's thread that
  // is stuck in a read may outlive the source.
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
  uint64_t probation_bytes_ = 0;  // Only Retest() uses this.
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SOURCE_H_
