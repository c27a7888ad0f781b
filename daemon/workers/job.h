// A Job is a request that is ready to run. The Dispatcher makes it, and its
// lanes (job_lane.h) draw the samples.
#ifndef READONCE_DAEMON_WORKERS_JOB_H_
#define READONCE_DAEMON_WORKERS_JOB_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/packing.h"
#include "daemon/catalog/plan.h"
#include "daemon/workers/limits.h"
#include "daemon/workers/queue_room.h"
#include "daemon/workers/recorder.h"
#include "daemon/workers/rows.h"
#include "entropy/source_set.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

// The count of a stream that never ends.
inline constexpr uint64_t kForever = ~uint64_t{0};

// Running totals over all of a dispatcher's streams.
struct Totals {
  std::atomic<uint64_t> samples = 0;
  std::atomic<uint64_t> entropy_bits = 0;
  std::atomic<uint64_t> steps = 0;
  std::atomic<uint64_t> blocks = 0;
  std::atomic<uint64_t> coalescent_blocks = 0;
  std::atomic<uint64_t> solved = 0;
};

// A request that is checked, within the limits and calibrated. It is all that
// a stream needs, and must not outlive the dispatcher that made it.
struct Job {
  uint64_t count = 0;
  std::shared_ptr<const catalog::Plan> plan;
  // Whether the lanes make tries at the same sample, as merge.h describes.
  bool shares_tries = false;
  // If these are set, they replace each sample.
  std::shared_ptr<const catalog::Statistics> statistics;
  // If these are set, each sample has a model of its own, and the two above are
  // the first row's.
  std::shared_ptr<const Rows> rows;
  Rows::Terms row_terms;
  // Until Dispatcher::Connect(), the header names only the source that is
  // expected to serve.
  v1::Header header;
  Packing packing;
  entropy::SourceSet::Demand demand;
  // If the request has a seed of its own, these are that seed's source and the
  // number of the stream to take from it.
  std::shared_ptr<entropy::SourceSet> own_source;
  uint64_t own_stream = 0;
  double source_bytes_per_second = 0;
  Quota::Share memory;
  Quota::Share table_memory;
  Totals* totals = nullptr;
  QueueRoom* room = nullptr;

  // Dispatcher::Connect() sets these two.
  std::shared_ptr<entropy::Supply> supply;
  // The label names the stream, and selects its bits if the source is a seed.
  std::string label;
  // Whether a lane may end, and a new one take its place, at little cost.
  // Connect() sets this too.
  bool may_renew_lanes = false;

  // If the request asks for a receipt, this is its opening but for the header.
  std::shared_ptr<v1::ReceiptOpening> opening;
  std::shared_ptr<Recorder> recorder;
  // In a replay, this gives each lane its tap, and the supply is not read.
  std::function<std::unique_ptr<entropy::Tap>(uint32_t lane)> replayed_tap;
};

// Gives a connected job its recorder, if it is to have one.
void BeginReceipt(Job& job, Recorder::Sink sink);

inline absl::Status DoesNotFit() {
  return Fail(v1::Failure::REASON_INTERNAL, "",
              "bug: a sample does not fit its model's layout");
}

// Returns the error that the user sees when a lane or the source ends the job
// with `failure`, after it has made `samples` samples. It adds advice on what
// to change.
absl::Status Explain(const Job& job, const absl::Status& failure,
                     uint64_t samples);

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_JOB_H_
