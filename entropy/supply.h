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

// One life of a source, from its start-up test to its first failure. A source
// that recovers does so as a new supply, so no tap outlives a failure.
// Thread-safe.
class Supply : public std::enable_shared_from_this<Supply> {
 public:
  struct Setup {
    Driver driver;
    // Start-up tests and throws away this many bytes first.
    uint64_t probation_bytes = 0;
    // Called once, on any thread, when the supply fails.
    std::function<void()> on_failure;
  };

  virtual ~Supply() = default;

  // Returns once the start-up test, which runs only once, has passed or failed.
  virtual absl::Status Start(Waiter& waiter) = 0;
  // After Start(). `label` is unique to the lane.
  virtual std::unique_ptr<Tap> NewTap(const std::string& label) = 0;
  // Ends all reading. Then Released() waits for the device to be let go.
  virtual void Stop() {}
  virtual bool Released(Clock::time_point /*deadline*/) { return true; }

  bool started() const { return started_; }
  // The first failure, which names the source.
  absl::Status status() const;
  // An error if the failure casts doubt on bits already handed out.
  absl::Status ConfirmHealth() const;
  absl::Status Vouch() const { return ConfirmHealth(); }  // Its former name.
  SourceRecord::Facts facts() const;
  // Final once it has started.
  SourceClass source_class() const {
    return record_->found_class().value_or(driver().source_class);
  }

 protected:
  explicit Supply(Setup setup) : setup_(std::move(setup)) {}

  // Latches `cause`, unless it is a reader's own cancellation or there was an
  // earlier failure. Returns what the reader should be told.
  absl::Status Fail(const absl::Status& cause);
  // Opens the driver and passes the probation.
  ReaderOr OpenOnProbation(Waiter& waiter);

  const Driver& driver() const { return setup_.driver; }
  const std::shared_ptr<SourceRecord>& record() const { return record_; }
  const auto& dossier() const { return record(); }  // Its former name.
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

std::shared_ptr<Supply> NewDirectSupply(Supply::Setup setup);
std::shared_ptr<Supply> NewPumpedSupply(Supply::Setup setup);
std::shared_ptr<Supply> NewSeededSupply(Supply::Setup setup);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SUPPLY_H_
