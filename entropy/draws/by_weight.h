// Draws an index in proportion to weights that are used only once, and so do
// not repay a table.
#ifndef READONCE_ENTROPY_DRAWS_BY_WEIGHT_H_
#define READONCE_ENTROPY_DRAWS_BY_WEIGHT_H_

#include <cstddef>
#include <span>

#include "entropy/draws/lazy_uniform.h"

namespace readonce::entropy {

// Returns the index at which the cumulative probability of `weights` passes
// `uniform`. At least one weight must be positive. Each cumulative probability
// is right to a few roundings of its distance from 0 or from 1, whichever is
// less.
inline size_t IndexByWeight(std::span<const double> weights,
                            LazyUniform& uniform) {
  double total = 0;
  for (const double weight : weights) total += weight;
  // The sums run from the first weight while they are under half the total, and
  // then from the last, which keeps both tails precise.
  size_t low = 0;
  for (double sum = 0; 2 * (sum += weights[low]) < total; ++low) {
    if (uniform.Below(ChanceOf(sum / total))) return low;
  }
  size_t high = weights.size() - 1;
  for (double sum = 0; high > low; --high) {
    sum += weights[high];
    if (!uniform.Below(kCertain - ChanceOf(sum / total))) break;
  }
  return high;
}

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_BY_WEIGHT_H_
