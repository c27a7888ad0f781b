#ifndef READONCE_DAEMON_MODELS_POINTS_THINNING_H_
#define READONCE_DAEMON_MODELS_POINTS_THINNING_H_

#include <cstdint>
#include <optional>

#include "daemon/models/points/lattice.h"
#include "daemon/models/regions/weight_range.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// The least of top, top / 2^(1/4), top / 2^(2/4), ... that is at least
// `weight`, for 0 < weight <= top. Few distinct rates need few tables.
double RoundUpWeight(double weight, double top);

// Turns a Poisson process of weight `envelope` in one box into one that has the
// region's own weights.
class Thinning {
 public:
  Thinning(const WeightRange& box, double envelope);

  // `point()` gives a copy of the proposal, and `touch()` gives the LazyPoint
  // itself. Each is called only if it matters.
  template <typename Point, typename Touch>
  bool Keeps(Point point, Touch touch, const Lattice& lattice,
             entropy::BitStream& bits) const {
    // The first digits of a uniform, which is to be below weight / envelope.
    const auto digits = static_cast<uint32_t>(bits.Bits(digit_count_));
    if (digits - kept_below_ >= doubtful_) [[likely]]
      return digits < kept_below_;
    std::optional<double> weight =
        weight_ > 0 ? weight_ : WeightAllThrough(point(), lattice, bits);
    if (!weight)
      weight = lattice.region().WeightAt(lattice.Reveal(touch(), bits));
    // The chance that the later digits make it so, if that is from 0 to 1.
    const double chance = *weight / envelope_ * (1U << digit_count_) - digits;
    return chance * (1 - chance) > 0 ? bits.Bernoulli(chance) : chance >= 1;
  }

 private:
  // Empty unless it is the same wherever the point turns out to be.
  std::optional<double> WeightAllThrough(const LazyPoint& point,
                                         const Lattice& lattice,
                                         entropy::BitStream& bits) const;

  double envelope_;
  double weight_;  // 0 unless the box has one weight.
  uint8_t digit_count_ = 0;
  uint8_t kept_below_ = 0;
  uint8_t doubtful_ = 0;  // So many values of the digits come next.
  bool on_edge_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_THINNING_H_
