// Draws permutations with Mallows's weight q^inversions directly. Each place
// takes one of the items that are left, and has an inversion with each smaller
// one that it passes over. So those counts are independent, and each is a
// truncated geometric.
#ifndef READONCE_DAEMON_MODELS_LATTICES_DIRECT_PERMUTATION_H_
#define READONCE_DAEMON_MODELS_LATTICES_DIRECT_PERMUTATION_H_

#include <cstdint>
#include <span>
#include <vector>

#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class DirectPermutation {
 public:
  DirectPermutation(uint32_t size, double q);

  void Draw(std::span<int32_t> items, entropy::BitStream& bits) const;

 private:
  // Draws a count from 0 to `left` - 1 with weight q^count, or q^-count if q is
  // above 1.
  uint32_t DrawCount(uint32_t left, entropy::BitStream& bits) const;

  double q_;
  // A geometric count's binary digits are independent. These are the
  // probabilities that each is 1, from the lowest digit up to the last whose
  // probability does not round to 0.
  std::vector<entropy::Chance> digits_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_DIRECT_PERMUTATION_H_
