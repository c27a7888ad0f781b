// Draws independent Poisson counts for a long row of slots, of which most may
// be empty. One table look-up skips the empty slots and counts the next
// occupied one, with no logarithm.
#ifndef READONCE_ENTROPY_DRAWS_POISSON_SLOTS_H_
#define READONCE_ENTROPY_DRAWS_POISSON_SLOTS_H_

#include <cstdint>

#include "entropy/bit_stream.h"
#include "entropy/draws/categorical.h"

namespace readonce::entropy {

class PoissonSlots {
 public:
  struct Run {
    uint32_t empty;  // This many slots hold nothing,
    uint32_t count;  // and the one after them holds this many, possibly 0.
  };

  // `mean` is a slot's expected count, 0 <= mean <= 2^20.
  explicit PoissonSlots(double mean);

  Run Draw(BitStream& bits) const {
    const uint32_t outcome = outcomes_.Draw(bits);
    return {outcome & ((1U << gap_bits_) - 1), outcome >> gap_bits_};
  }

  // As Categorical::DrawWhile(), with take(run, fair).
  template <typename Take>
  [[gnu::always_inline]] void DrawWhile(BitStream& bits, uint32_t fair_bits,
                                        Take take) const {
    outcomes_.DrawWhile(
        bits, fair_bits,
        [&, gap_bits = gap_bits_](uint32_t outcome, uint64_t fair) {
          return take(
              Run{outcome & ((1U << gap_bits) - 1), outcome >> gap_bits}, fair);
        });
  }

 private:
  uint32_t gap_bits_;
  Categorical outcomes_;  // An outcome is count << gap_bits_ | empty.
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_POISSON_SLOTS_H_
