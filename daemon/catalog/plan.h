#ifndef READONCE_DAEMON_CATALOG_SAMPLER_H_
#define READONCE_DAEMON_CATALOG_SAMPLER_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/cftp/meter.h"
#include "daemon/cftp/pilot.h"
#include "entropy/bit_stream.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

// One lane's endless run of samples: fills an empty message with the next. May
// throw entropy::Interrupted.
using Chain = std::function<void(v1::Sample&)>;

// A lane that gave up just after the budget would deliver only quick samples.
// So once the pilot has passed a model, a lane may take this many times as long
// as the pilot expects.
inline constexpr double kPatience = 256;

// How a request wants its samples made.
struct PlanOptions {
  uint64_t samples = 1;
  double budget = cftp::kDefaultBudget;
  v1::Composite composite = v1::COMPOSITE_PILOT;
  uint64_t block_length = 0;
  // Whether bits are worth much more than arithmetic.
  bool scarce_bits = false;
};

// All that is fixed before a lane reads its first bit.
struct Plan {
  std::string method;
  uint64_t block_length = 0;
  std::vector<std::string> notes;
  // A lane ends after this many steps without a coalescent block,
  uint64_t max_steps = cftp::Meter::kUnlimited;
  // and this tells the user what to change.
  std::string advice;

  double work_per_sample = 0;
  double steps_per_sample = 0;
  double bits_per_sample = 0;
  double seconds_per_sample = 0;  // On a pseudorandom source.
  uint32_t pilot_runs = 0;

  // The sampler, the stream and the meter must outlive the chain.
  std::function<Chain(entropy::BitStream&, cftp::Meter&)> new_chain;
};

// A model that is built and remembers its pilot runs. Thread-safe.
class Sampler {
 public:
  Sampler() = default;
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  virtual ~Sampler() = default;

  // Spends no entropy. The plan depends on the model and the options alone.
  virtual absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                                       entropy::Waiter& waiter) = 0;
};

using Build = std::function<std::unique_ptr<Sampler>()>;

// A model that is checked but not yet built, so that limits can come before
// allocation.
struct Recipe {
  v1::Layout layout;
  double shared_bytes = 0;
  double lane_bytes = 0;
  Build build;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  // Whether the expected time a sample is infinite.
  bool unbounded = false;
};

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_SAMPLER_H_
