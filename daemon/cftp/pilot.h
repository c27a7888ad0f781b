// The pilot makes trial runs of a model before any entropy is spent. They
// choose the block length, forecast a sample's cost, and show whether the model
// coalesces within the work budget at all.
#ifndef READONCE_DAEMON_CFTP_PILOT_H_
#define READONCE_DAEMON_CFTP_PILOT_H_

#include <cmath>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/cftp/composite_map.h"
#include "daemon/cftp/meter.h"
#include "daemon/cftp/model.h"
#include "entropy/bit_stream.h"
#include "entropy/waiter.h"

namespace readonce::cftp {

// The work that one coalescence may take unless the user allows more. A unit is
// roughly a nanosecond, so this is about ten seconds.
inline constexpr double kDefaultBudget = 1e10;

// What the pilot learnt about a model.
struct Calibration {
  uint64_t block_length = 0;
  // The steps that each run took to coalesce, in rising order.
  std::vector<uint64_t> times;
  double work_per_step = 0;
  double bits_per_step = 0;
  double seconds_per_step = 0;

  // The expected steps from one sample to the next. Infinite if no run
  // coalesced within a block.
  double StepsPerSample(BlockRule rule) const;
};

// Returns the length T that minimises T / P(coalesced by T), which is the
// expected number of steps for a sample. `times` are in rising order. If they
// are too few to tell, the result is the longest plus a margin.
uint64_t ChooseBlockLength(std::span<const uint64_t> times);

// Times a model's coalescence on fixed-seed pseudorandom streams. It spends no
// entropy, so its block length is independent of every lane's bits. Runs are
// remembered, but an answer depends on its arguments alone. Thread-safe.
class Pilot {
 public:
  // Runs from the whole space to coalescence. It counts its steps on the meter,
  // and charges its work to the stream.
  using Coalesce = std::function<void(entropy::BitStream&, Meter&)>;

  // This much work takes about a millisecond.
  static constexpr double kNegligibleWork = 1e6;

  // Whatever the request, runs are made until they have cost `least_work`.
  explicit Pilot(Coalesce coalesce, double least_work = kNegligibleWork)
      : coalesce_(std::move(coalesce)), least_work_(least_work) {}

  // `model` must outlive the pilot.
  template <Model M>
  explicit Pilot(const M& model)
      : Pilot([&model](entropy::BitStream& bits, Meter& meter) {
          typename M::Bounds bounds;
          StepsToCoalesce(model, bounds, bits, meter);
        }) {}

  // Makes about sqrt(`samples`) runs, since a larger request gains more from a
  // good block length, but stops once half the budget is spent, or
  // `enough_work`. Returns OUT_OF_RANGE if the first run does not coalesce
  // within `budget`, or shows by how its bounds shrink that it will not.
  absl::StatusOr<Calibration> Calibrate(uint64_t samples, double budget,
                                        entropy::Waiter& waiter,
                                        double enough_work = HUGE_VAL);

 private:
  struct Run {
    uint64_t steps = 0;
    bool coalesced = false;
    double work = 0;
    uint64_t bits = 0;
    double seconds = 0;
    double hopeless_below = 0;  // As in GapWatch.

    // Whether it was given up, or would have been, under this budget.
    bool Fails(double budget) const {
      return work > budget || hopeless_below > budget;
    }
  };

  // Makes the run that has this number as its seed, or recalls it if it is
  // known.
  absl::StatusOr<Run> RunNumber(size_t number, double budget,
                                entropy::Waiter& waiter);

  const Coalesce coalesce_;
  const double least_work_;
  std::mutex mutex_;
  std::vector<Run> runs_;
};

}  // namespace readonce::cftp

#endif  // READONCE_DAEMON_CFTP_PILOT_H_
