#ifndef READONCE_DAEMON_MODELS_LATTICES_DIRECT_PERMUTATION_H_
#define READONCE_DAEMON_MODELS_LATTICES_DIRECT_PERMUTATION_H_

#include <cstdint>
#include <span>
#include <vector>

#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// Permutations with Mallows's weight q^inversions. Each place takes one of the
// items that are left, and has an inversion with each smaller one that it
// passes over. So those counts are independent, and each is geometric, cut
// short.
class DirectPermutation {
 public:
  DirectPermutation(uint32_t size, double q);

  void Draw(std::span<int32_t> items, entropy::BitStream& bits) const;

 private:
  // From 0 up to `left`, by q^count, or if q is above 1, by q^-count.
  uint32_t DrawCount(uint32_t left, entropy::BitStream& bits) const;

  double q_;
  // A geometric count's binary digits are independent. These are the chances
  // that each is 1, as far as they are not 0.
  std::vector<entropy::Chance> digits_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_DIRECT_PERMUTATION_H_
