#include "daemon/workers/job_lane.h"

#include <cmath>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "entropy/status_macros.h"

namespace readonce::workers {

JobLane::JobLane(const Job& job, uint32_t number, entropy::Waiter& waiter)
    : job_(job),
      waiter_(waiter),
      bits_(NewTap(number), waiter),
      next_row_(number) {}

std::unique_ptr<entropy::Tap> JobLane::NewTap(uint32_t number) {
  if (job_.replayed_tap) return job_.replayed_tap(number);
  std::unique_ptr<entropy::Tap> tap =
      job_.supply->NewTap(absl::StrCat(job_.label, " lane ", number));
  if (job_.recorder == nullptr) return tap;
  auto recording =
      std::make_unique<RecordingTap>(std::move(tap), *job_.recorder, number);
  recording_ = recording.get();
  return recording;
}

absl::Status JobLane::Draw(v1::Sample& sample) {
  if (!failure_.ok()) return failure_;
  try {
    if (job_.rows != nullptr) failure_ = TakeRow();
    if (!failure_.ok()) return failure_;
    if (!lane_) lane_.emplace(*job_.plan, bits_, job_.statistics.get());
    lane_->Draw(sample);
    bits_.ConfirmHealth();
  } catch (const entropy::Interrupted& interrupted) {
    failure_ = interrupted.status();
  } catch (const std::bad_alloc&) {
    failure_ = OutOfMemory();
  }
  return failure_;
}

absl::Status JobLane::TakeRow() {
  of_earlier_rows_ = counts();
  lane_.reset();
  row_.reset();
  RO_ASSIGN_OR_RETURN(row_,
                      job_.rows->Prepare(next_row_, job_.row_terms, waiter_));
  next_row_ += job_.header.lanes();
  // The last row's plan may have left a limit.
  bits_.LimitWork(HUGE_VAL);
  lane_.emplace(row_->plan, bits_,
                row_->statistics ? &*row_->statistics : nullptr);
  return absl::OkStatus();
}

cftp::Counts JobLane::counts() const {
  const cftp::Counts own = lane_ ? lane_->counts() : cftp::Counts();
  return {of_earlier_rows_.steps + own.steps,
          of_earlier_rows_.blocks + own.blocks,
          of_earlier_rows_.coalescent_blocks + own.coalescent_blocks};
}

void JobLane::Report(v1::Stats& stats) {
  const cftp::Counts now = counts();
  Totals& totals = *job_.totals;
  // Adds to `total` what has been counted since the last report, and returns
  // that amount.
  const auto more = [](uint64_t count, uint64_t& reported, auto& total) {
    const uint64_t added = count - std::exchange(reported, count);
    total.fetch_add(added, std::memory_order_relaxed);
    return added;
  };
  stats.set_entropy_bits(stats.entropy_bits() + more(bits_.bits_used(),
                                                     reported_bits_,
                                                     totals.entropy_bits));
  stats.set_steps(stats.steps() +
                  more(now.steps, reported_.steps, totals.steps));
  stats.set_blocks(stats.blocks() +
                   more(now.blocks, reported_.blocks, totals.blocks));
  stats.set_coalescent_blocks(stats.coalescent_blocks() +
                              more(now.coalescent_blocks,
                                   reported_.coalescent_blocks,
                                   totals.coalescent_blocks));
}

}  // namespace readonce::workers
