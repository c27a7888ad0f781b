// One of a job's lanes, with its own tap on the source. It runs on whichever
// thread or fiber calls it.
#ifndef READONCE_DAEMON_WORKERS_JOB_LANE_H_
#define READONCE_DAEMON_WORKERS_JOB_LANE_H_

#include <cstdint>
#include <optional>

#include "daemon/catalog/lane.h"
#include "daemon/workers/job.h"
#include "entropy/bit_stream.h"

namespace readonce::workers {

class JobLane {
 public:
  // The references must outlive the lane, and `job` must be connected to a
  // source.
  JobLane(const Job& job, uint32_t number, entropy::Waiter& waiter);

  // Replaces `sample` by the next one. An error is final; pass it to Explain()
  // before showing it to the user.
  absl::Status Draw(v1::Sample& sample);

  // Adds the work since the last call to `stats`, and to the job's totals. It
  // may be called by the waiter, in mid-draw.
  void Report(v1::Stats& stats);

  uint64_t tries() const { return lane_ ? lane_->tries() : 0; }

  // Hands the bits so far to any receipt. The waiter may call it too.
  void RecordBits() {
    if (recording_ != nullptr) recording_->Flush();
  }

 private:
  std::unique_ptr<entropy::Tap> NewTap(uint32_t number);
  // Gives the lane the model of its next row.
  absl::Status TakeRow();
  cftp::Counts counts() const;

  const Job& job_;
  entropy::Waiter& waiter_;
  RecordingTap* recording_ = nullptr;  // It belongs to `bits_`.
  entropy::BitStream bits_;
  uint64_t next_row_;
  std::optional<Rows::Ready> row_;
  cftp::Counts of_earlier_rows_;
  std::optional<catalog::Lane> lane_;
  absl::Status failure_;
  cftp::Counts reported_;
  uint64_t reported_bits_ = 0;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_JOB_LANE_H_
