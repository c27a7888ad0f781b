#include "entropy/source.h"

#include <algorithm>
#include <utility>

#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

// How long a stopped source may take to close. A capture needs the time to
// update its ledger; a device that needs longer is stuck.
constexpr std::chrono::milliseconds kCaptureReleaseTime(1000);
constexpr std::chrono::milliseconds kDeviceReleaseTime(300);

// The most bytes that a retest reads and discards before it trusts the source.
uint64_t LongestProbation(Driver::Access access) {
  if (access == Driver::Access::kDirect) return 64 << 20;
  return access == Driver::Access::kDevice ? 64 << 10 : 0;
}

}  // namespace

Source::Source(Driver driver, std::function<void()> on_failure)
    : driver_(std::move(driver)), supply_(NewSupply(0)) {
  alarm_->ring = std::move(on_failure);
}

Source::~Source() {
  Stop();
  supply_->Released(stopped_at_ + (driver_.access == Driver::Access::kCapture
                                       ? kCaptureReleaseTime
                                       : kDeviceReleaseTime));
  const std::lock_guard lock(alarm_->mutex);
  alarm_->ring = nullptr;
}

Source::Report Source::report() const {
  const std::lock_guard lock(mutex_);
  Report report{supply_->started(), supply_->status(), supply_->facts()};
  report.facts.delivered_bytes += delivered_before_;
  return report;
}

absl::StatusOr<std::shared_ptr<Supply>> Source::Start(Waiter& waiter) {
  std::shared_ptr<Supply> current = supply();
  RO_RETURN_IF_ERROR(current->Start(waiter));
  return current;
}

absl::Status Source::Retest(Waiter& waiter) {
  const std::shared_ptr<Supply> failed = supply();
  absl::Status failure = failed->status();
  if (failure.ok() || absl::IsNotFound(failure)) return failure;
  // A second reader would only get stuck beside the first.
  failed->Stop();
  if (!failed->Released(Clock::now() + kDeviceReleaseTime)) return failure;

  // A fault that took long to show needs as long to be seen gone.
  if (absl::IsDataLoss(failure)) {
    probation_bytes_ = std::min(
        std::max(probation_bytes_, 2 * failed->facts().delivered_bytes),
        LongestProbation(driver_.access));
  }
  const std::shared_ptr<Supply> fresh = NewSupply(probation_bytes_);
  absl::Status status = fresh->Start(waiter);
  const std::lock_guard lock(mutex_);
  delivered_before_ += failed->facts().delivered_bytes;
  supply_ = fresh;
  if (absl::IsCancelled(status) || stopped_at_ != Waiter::kNever) fresh->Stop();
  return status;
}

void Source::Stop() {
  const std::lock_guard lock(mutex_);
  stopped_at_ = std::min(stopped_at_, Clock::now());
  supply_->Stop();
}

std::shared_ptr<Supply> Source::NewSupply(uint64_t probation_bytes) const {
  Supply::Setup setup{driver_, probation_bytes, [alarm = alarm_] {
                        const std::lock_guard lock(alarm->mutex);
                        if (alarm->ring) alarm->ring();
                      }};
  switch (driver_.access) {
    case Driver::Access::kDirect:
      return NewDirectSupply(std::move(setup));
    case Driver::Access::kSeeded:
      return NewSeededSupply(std::move(setup));
    default:
      return NewPumpedSupply(std::move(setup));
  }
}

std::shared_ptr<Supply> Source::supply() const {
  const std::lock_guard lock(mutex_);
  return supply_;
}

}  // namespace readonce::entropy
