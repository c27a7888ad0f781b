#include "daemon/workers/job_lane.h"

#include <new>
#include <utility>

#include "absl/strings/str_cat.h"

namespace readonce::workers {

JobLane::JobLane(const Job& job, uint32_t number, entropy::Waiter& waiter)
    : job_(job),
      bits_(job.supply->NewTap(absl::StrCat(job.label, " lane ", number)),
            waiter) {}

absl::Status JobLane::Draw(v1::Sample& sample) {
  if (!failure_.ok()) return failure_;
  try {
    if (!lane_) lane_.emplace(*job_.plan, bits_);
    lane_->Draw(sample);
    bits_.ConfirmHealth();
  } catch (const entropy::Interrupted& interrupted) {
    failure_ = interrupted.status();
  } catch (const std::bad_alloc&) {
    failure_ = OutOfMemory();
  }
  return failure_;
}

void JobLane::Report(v1::Stats& stats) {
  if (!lane_) return;
  const cftp::Counts now = lane_->counts();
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
