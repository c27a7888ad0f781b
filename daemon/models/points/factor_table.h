// Bounds on a pair's factor h(distance) while its points still have hidden
// bits.
//
// The vector kernels know only a pair's coarse distance: that between the two
// points' steps of the lattice, as a float. For most pairs that settles the
// verdict. For the others, bits are revealed a few at a time until it is
// settled.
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

// A radius becomes two thresholds on the squared coarse distance. Between them,
// only hidden bits can tell whether a pair is within the radius.
struct Threshold {
  float certain = 0;   // Below this a pair is within the radius,
  float possible = 0;  // and from this on it is not.
};

// A ruler relates coarse distances to true ones. A coarse distance times `unit`
// differs from the true distance by at most `slack`.
struct Ruler {
  double unit = 1;
  double slack = 0;

  Threshold ThresholdOf(double radius) const;
};

// Tabulates bounds on one interaction's factor by squared coarse distance.
class FactorTable {
 public:
  FactorTable(PairInteraction interaction, const Ruler& ruler);

  const Threshold& range() const { return range_; }
  // This is the hard core of an interaction of Strauss form. For any other
  // interaction, no pair is within it.
  const Threshold& core() const { return core_; }

  // Returns bounds on the factor from the squared coarse distance alone.
  Interval FactorAt(float squared) const {
    if (squared > tail_start_) [[unlikely]]
      return tail_[std::min<size_t>(TailBin(squared) - TailBin(tail_start_),
                                    tail_.size() - 1)];
    return table_[static_cast<int>(std::min(squared * bins_per_unit_, kBins))];
  }
  // Reveals a few more bits of both points, and returns new bounds on their
  // factor. Once all bits are revealed, the bounds are equal.
  Interval Narrow(LazyPoint& a, LazyPoint& b, const Lattice& lattice,
                  entropy::BitStream& bits) const;
  // Reveals bits until the factor is known exactly, and returns it. That suits
  // an interaction of Strauss form, for which a few bits are usually enough.
  double Settle(LazyPoint& a, LazyPoint& b, const Lattice& lattice,
                entropy::BitStream& bits) const;

 private:
  // `table_` has this many equal bins of squared distance, up to the reach.
  static constexpr float kBins = 256;
  // The bins of `tail_` grow geometrically. A float's exponent and the first
  // three bits of its mantissa give 8 bins an octave.
  static constexpr uint32_t kTailShift = 20;
  static uint32_t TailBin(float squared) {
    return std::bit_cast<uint32_t>(squared) >> kTailShift;
  }

  PairInteraction interaction_;
  Threshold range_;
  Threshold core_;
  float bins_per_unit_ = 0;
  // In both tables, the last bin is for all that lies beyond the others.
  std::vector<Interval> table_;
  // The tail runs from the reach to the range, if those differ.
  float tail_start_ = std::numeric_limits<float>::infinity();
  std::vector<Interval> tail_;
};

// Returns whether `uniform` is below the product of the pairs' factors, and
// narrows the factors only as far as that needs. Each pair has an Interval
// `factor`, and `narrow(pair)` returns a closer one.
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
