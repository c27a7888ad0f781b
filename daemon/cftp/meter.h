// Counts a lane's steps and blocks, and ends the lane when it goes too long
// without a coalescent block. Nothing is restarted: that would favour quick
// samples.
#ifndef READONCE_DAEMON_CFTP_METER_H_
#define READONCE_DAEMON_CFTP_METER_H_

#include <cstdint>
#include <limits>

#include "absl/status/status.h"
#include "daemon/cftp/gap_watch.h"
#include "entropy/bit_stream.h"

namespace readonce::cftp {

struct Counts {
  uint64_t steps = 0;  // This includes a twin's steps.
  uint64_t blocks = 0;
  uint64_t coalescent_blocks = 0;
};

class Meter {
 public:
  static constexpr uint64_t kUnlimited = std::numeric_limits<uint64_t>::max();

  explicit Meter(uint64_t max_steps_to_coalesce = kUnlimited)
      : limit_(max_steps_to_coalesce) {}

  // Throws entropy::Interrupted if all the steps allowed since the last
  // RenewAllowance() have been taken.
  void CountStep() {
    if (counts_.steps - steps_at_renewal_ >= limit_) [[unlikely]] {
      throw entropy::Interrupted(
          absl::OutOfRangeError("no sample within the work budget"));
    }
    ++counts_.steps;
  }

  void CountBlock(bool coalescent) {
    ++counts_.blocks;
    if (coalescent) ++counts_.coalescent_blocks;
  }

  void RenewAllowance() { steps_at_renewal_ = counts_.steps; }

  const Counts& counts() const { return counts_; }

  // A pilot's run has a watch, which must outlive the meter. A lane has none.
  void set_watch(GapWatch* watch) { watch_ = watch; }
  GapWatch* watch() const { return watch_; }

 private:
  uint64_t limit_;
  uint64_t steps_at_renewal_ = 0;
  Counts counts_;
  GapWatch* watch_ = nullptr;
};

}  // namespace readonce::cftp

#endif  // READONCE_DAEMON_CFTP_METER_H_
