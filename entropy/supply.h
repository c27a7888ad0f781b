// A Supply is one life of a source, from its start-up test to its first
// failure, and gives each lane a tap. A source that recovers does so as a new
// supply, so no tap outlives a failure. It is thread-safe.
#ifndef READONCE_ENTROPY_SUPPLY_H_
#define READONCE_ENTROPY_SUPPLY_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <utility>

#include "absl/status/status.h"
#include "entropy/driver.h"
#include "entropy/source_record.h"
#include "entropy/tap.h"

namespace readonce::entropy {

class Supply : public std::enable_shared_from_this<Supply> {
 public:
  struct Setup {
    Driver driver;
    // At start-up, this many bytes are tested and thrown away before any is
    // used. A retest sets it, to see that a fault has gone.
    uint64_t probation_bytes = 0;
    // Called once, on any thread, when the supply fails.
    std::function<void()> on_failure;
  };

  virtual ~Supply() = default;

  // Returns once the start-up test, which runs only once, has passed or failed.
  virtual absl::Status Start(Waiter& waiter) = 0;
  // Call this only after Start() has succeeded. `label` is unique to the lane.
  virtual std::unique_ptr<Tap> NewTap(const std::string& label) = 0;
  // Ends all reading. Then Released() waits for the device to be let go.
  virtual void Stop() {}
  virtual bool Released(Clock::time_point /*deadline*/) { return true; }

  bool started() const { return started_; }
  // Returns the first failure, whose message names the source, or else OK.
  absl::Status status() const;
  // Returns an error if the supply has failed in a way that casts doubt on bits
  // already handed out.
  absl::Status ConfirmHealth() const;
  // An alias, kept for source compatibility.
  absl::Status Vouch() const { return ConfirmHealth(); }
  SourceRecord::Facts facts() const;
  // The class is final once the supply has started.
  SourceClass source_class() const {
    return record_->found_class().value_or(driver().source_class);
  }

 protected:
  explicit Supply(Setup setup) : setup_(std::move(setup)) {}

  // Latches `cause`, unless it is a reader's own cancellation or there was an
  // earlier failure. Returns what the reader should be told.
  absl::Status Fail(const absl::Status& cause);
  // Opens the driver, and reads and discards the setup's `probation_bytes`.
  ReaderOr OpenOnProbation(Waiter& waiter);

  const Driver& driver() const { return setup_.driver; }
  const std::shared_ptr<SourceRecord>& record() const { return record_; }
  const auto& dossier() const { return record(); }  // A compatibility alias.
  void MarkStarted() { started_ = true; }
  void CountDelivered(size_t bytes) {
    delivered_bytes_.fetch_add(bytes, std::memory_order_relaxed);
  }

 private:
  const Setup setup_;
  const std::shared_ptr<SourceRecord> record_ =
      std::make_shared<SourceRecord>();
  std::atomic<bool> started_ = false;
  std::atomic<uint64_t> delivered_bytes_ = 0;
  std::mutex failure_mutex_;
  absl::Status failure_;  // Written once, before `failed_`.
  std::atomic<bool> failed_ = false;
};

// These serve, in turn, Driver::Access::kDirect, kDevice or kCapture, and
// kSeeded.
std::shared_ptr<Supply> NewDirectSupply(Supply::Setup setup);
std::shared_ptr<Supply> NewPumpedSupply(Supply::Setup setup);
std::shared_ptr<Supply> NewSeededSupply(Supply::Setup setup);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SUPPLY_H_
