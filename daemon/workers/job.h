#ifndef READONCE_DAEMON_WORKERS_JOB_H_
#define READONCE_DAEMON_WORKERS_JOB_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/plan.h"
#include "daemon/workers/limits.h"
#include "entropy/source_set.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

inline constexpr uint64_t kForever = ~uint64_t{0};

// Over all streams so far.
struct Totals {
  std::atomic<uint64_t> samples = 0;
  std::atomic<uint64_t> entropy_bits = 0;
  std::atomic<uint64_t> steps = 0;
  std::atomic<uint64_t> blocks = 0;
  std::atomic<uint64_t> coalescent_blocks = 0;
};

// A request that is checked, within the limits and calibrated. It is all that
// a stream needs, and must not outlive the dispatcher that made it.
struct Job {
  uint64_t count = 0;
  std::shared_ptr<const catalog::Plan> plan;
  v1::Header header;  // Until it is connected, its source is only foreseen.
  entropy::SourceSet::Demand demand;
  // Only if the request has a seed of its own: that source, and its stream.
  std::shared_ptr<entropy::SourceSet> own_source;
  uint64_t own_stream = 0;
  double source_bytes_per_second = 0;
  Quota::Share memory;
  Quota::Share table_memory;
  Totals* totals = nullptr;

  // Once it is connected to a source.
  std::shared_ptr<entropy::Supply> supply;
  std::string label;  // Which no other stream has. It selects a seed's bits.
};

// What the user is told when a lane or the source ends the job with `failure`,
// after so many samples.
absl::Status Explain(const Job& job, const absl::Status& failure,
                     uint64_t samples);

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_JOB_H_
