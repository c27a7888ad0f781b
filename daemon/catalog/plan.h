// A model's way from its message to its samples:
//
//   message -Check-> Recipe -build-> Planner -Prepare-> Plan -> Lane -> samples
#ifndef READONCE_DAEMON_CATALOG_PLAN_H_
#define READONCE_DAEMON_CATALOG_PLAN_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/cftp/meter.h"
#include "daemon/cftp/pilot.h"
#include "daemon/models/regions/region.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

class Method;
struct SiteModel;
struct Statistics;

// A lane that gave up just after the budget would deliver only quick samples.
// So once the pilot has passed a model, a lane may take this many times as long
// as the pilot expects.
inline constexpr double kPatience = 256;

// A unit of work takes about this long.
inline constexpr double kSecondsAUnit = 1e-9;

// Stands for a count too large to matter, and still fits 64 bits.
inline constexpr double kCountless = 1e18;

// How a request wants its samples made.
struct PlanOptions {
  uint64_t samples = 1;
  double budget = cftp::kDefaultBudget;
  v1::Composite composite = v1::COMPOSITE_PILOT;
  uint64_t block_length = 0;
  // Whether bits are worth much more than arithmetic.
  bool scarce_bits = false;
  // Whether the request says how blocks are made, and so wants a method that
  // has them.
  bool wants_blocks = false;
  // Whether a refusal is worth a search for what would work.
  bool advise = true;
  // Whether only an estimate is wanted, for which a pilot makes few long runs.
  bool is_estimate = false;
  // What a method's tables may take, besides the recipe's memory.
  double table_bytes = 1 << 30;

  bool operator==(const PlanOptions&) const = default;
};

// All that is fixed before a lane reads its first bit.
struct Plan {
  std::shared_ptr<const Method> method;
  cftp::BlockRule rule;
  // Points beyond this window are taken out of each sample.
  std::optional<models::Region::Shape> clip;
  // A sample that then has another number of points is rejected.
  std::optional<int> points;

  // Whether a sample is the first accepted of many independent tries, so that
  // several lanes can make tries at one sample.
  bool has_tries = false;

  // A lane ends after this many steps without a coalescent block,
  uint64_t max_steps = cftp::Meter::kUnlimited;
  // or this much work on one draw,
  std::optional<double> max_work;
  // or this many draws without a sample,
  double max_draws = 1;
  // and this tells the user what to change.
  std::string advice;
  std::vector<std::string> notes;

  // What the method's tables will take. They are not yet built.
  double table_bytes = 0;
  // The work of building them.
  double setup_work = 0;

  double work_per_sample = 0;
  double steps_per_sample = 0;
  double bits_per_sample = 0;
  double seconds_per_sample = 0;  // On a pseudorandom source.
  uint32_t pilot_runs = 0;
};

// A model that is built and remembers its pilot runs. Thread-safe.
class Planner {
 public:
  Planner() = default;
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;
  virtual ~Planner() = default;

  // Spends no entropy. The plan depends on the model and the options alone.
  virtual absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                                       entropy::Waiter& waiter) = 0;
};

// Builds a model. It may be called late, so it owns all that it needs.
using Build = std::function<std::unique_ptr<Planner>()>;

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
  // These are null for a model that has none. They are called only for a
  // request that wants them, and what they return takes about `answer_bytes`.
  std::function<Statistics()> statistics = nullptr;
  std::function<SiteModel()> site_model = nullptr;
  double answer_bytes = 0;
  // What a lane needs beyond `lane_bytes` if it runs a twin alongside.
  double twin_bytes = 0;
};

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_PLAN_H_
