#ifndef READONCE_DAEMON_MODELS_POINTS_FACTOR_TABLE_H_
#define READONCE_DAEMON_MODELS_POINTS_FACTOR_TABLE_H_

#include <algorithm>
#include <bit>
#include <limits>
#include <span>
#include <vector>

#include "daemon/models/points/lattice.h"
#include "daemon/models/points/pair_interaction.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// Squared coarse distances on either side of a radius.
struct Threshold {
  float certain = 0;   // Below this a pair is within the radius,
  float possible = 0;  // and from this on it is not.
};

// The kernels measure a pair by the distance between its steps, as a float, in
// a unit of their own. It is off by at most `slack`.
struct Ruler {
  double unit = 1;
  double slack = 0;

  Threshold ThresholdOf(double radius) const;
};

// What is known of a pair's factor while its points have hidden bits.
class FactorTable {
 public:
  FactorTable(PairInteraction interaction, const Ruler& ruler);

  const PairInteraction& interaction() const { return interaction_; }
  const Threshold& range() const { return range_; }
  // Of a Strauss form. With none, no pair is within it.
  const Threshold& core() const { return core_; }

  // From the squared coarse distance alone.
  Interval FactorAt(float squared) const {
    if (squared > tail_start_) [[unlikely]]
      return tail_[std::min<size_t>(TailBin(squared) - TailBin(tail_start_),
                                    tail_.size() - 1)];
    return table_[static_cast<size_t>(
        std::min(squared * bins_per_unit_, kBins))];
  }
  // Reveals a few more bits of the two points. Called often enough, it settles.
  Interval Narrow(LazyPoint& a, LazyPoint& b, const Lattice& lattice,
                  entropy::BitStream& bits) const;
  // The factor itself. It suits a Strauss form, which a few bits usually
  // settle.
  double Settle(LazyPoint& a, LazyPoint& b, const Lattice& lattice,
                entropy::BitStream& bits) const;

 private:
  static constexpr float kBins = 256;
  // A float's exponent and the first bits of its mantissa give 8 bins an
  // octave.
  static constexpr uint32_t kTailShift = 20;
  static uint32_t TailBin(float squared) {
    return std::bit_cast<uint32_t>(squared) >> kTailShift;
  }

  PairInteraction interaction_;
  Threshold range_;
  Threshold core_;
  float bins_per_unit_ = 0;
  // In each, the last bin is for all that lies beyond the others.
  std::vector<Interval> table_;
  // For a range that is longer than the reach.
  float tail_start_ = std::numeric_limits<float>::infinity();
  std::vector<Interval> tail_;
};

// Whether `uniform` is below the product of the pairs' factors. Each pair has
// an Interval `factor`, and `narrow(pair)` gives a closer one.
template <typename Pair, typename Narrow>
bool IsBelowProduct(entropy::LazyUniform& uniform, std::span<Pair> pairs,
                    Narrow narrow) {
  for (;;) {
    Interval product{1, 1};
    for (const Pair& pair : pairs)
      product = {product.least * pair.factor.least,
                 product.most * pair.factor.most};
    const bool surely = uniform.Below(entropy::ChanceOf(product.least));
    if (surely == uniform.Below(entropy::ChanceOf(product.most))) return surely;
    for (Pair& pair : pairs) {
      if (!pair.factor.settled()) pair.factor = narrow(pair);
    }
  }
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_FACTOR_TABLE_H_
