// Thinning of proposals to a region's varying weight. Proposals are drawn in a
// box at a constant weight, the envelope, and each is kept with probability
// (the weight at its place) / envelope. Few need their hidden bits for that.
#ifndef READONCE_DAEMON_MODELS_POINTS_THINNING_H_
#define READONCE_DAEMON_MODELS_POINTS_THINNING_H_

#include <cstdint>
#include <optional>

#include "daemon/models/points/lattice.h"
#include "daemon/models/regions/weight_range.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Returns the least of top, top / 2^(1/4), top / 2^(2/4), ... that is at least
// `weight`, for 0 < weight <= top. Envelopes that are rounded so can share a
// few Poisson tables.
double RoundUpWeight(double weight, double top);

class Thinning {
 public:
  // `envelope` is at least the greatest weight in the box.
  Thinning(const WeightRange& box, double envelope);

  // Returns whether one proposal is kept. `point()` gives a copy of it, and
  // `touch()` the LazyPoint itself, whose bits may then be revealed. Each is
  // called only if it is needed.
  template <typename Point, typename Touch>
  bool Keeps(Point point, Touch touch, const Lattice& lattice,
             entropy::BitStream& bits) const {
    // These are the first binary digits of a uniform. The proposal is kept if
    // that uniform is below weight / envelope.
    const auto digits = static_cast<uint32_t>(bits.Bits(digit_count_));
    if (digits - kept_below_ >= doubtful_) [[likely]]
      return digits < kept_below_;
    std::optional<double> weight =
        weight_ > 0 ? weight_ : WeightAllThrough(point(), lattice, bits);
    if (!weight)
      weight = lattice.region().WeightAt(lattice.Reveal(touch(), bits));
    // Clamped to [0, 1], this is the chance that the later digits leave the
    // uniform below that ratio.
    const double chance = *weight / envelope_ * (1U << digit_count_) - digits;
    return chance * (1 - chance) > 0 ? bits.Bernoulli(chance) : chance >= 1;
  }

 private:
  // Returns the weight at the point, if that is the same for every value of its
  // hidden bits.
  std::optional<double> WeightAllThrough(const LazyPoint& point,
                                         const Lattice& lattice,
                                         entropy::BitStream& bits) const;

  double envelope_;
  double weight_;  // 0 unless the box has one weight.
  uint8_t digit_count_ = 0;
  // Digits below `kept_below_` keep a proposal anywhere in the box. The next
  // `doubtful_` values need a closer look, and higher ones drop it.
  uint8_t kept_below_ = 0;
  uint8_t doubtful_ = 0;
  bool on_edge_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_THINNING_H_
