#ifndef READONCE_ENTROPY_DRAWS_BY_WEIGHT_H_
#define READONCE_ENTROPY_DRAWS_BY_WEIGHT_H_

#include <cstddef>
#include <span>

#include "entropy/draws/lazy_uniform.h"

namespace readonce::entropy {

// The index at which the running share of `weights` passes `uniform`. It needs
// no table, so it suits weights that serve once. One at least is positive. Each
// running share is right to a few roundings of its distance from 0 or from 1,
// whichever is less.
inline size_t IndexByWeight(std::span<const double> weights,
                            LazyUniform& uniform) {
  double total = 0;
  for (const double weight : weights) total += weight;
  // From below while the running share is under a half, and then from above.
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
