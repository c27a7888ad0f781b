// Draws a Poisson count with a fixed mean. A large mean is split into equal
// parts below 256, whose counts are added, so that the table stays small.
#ifndef READONCE_ENTROPY_DRAWS_POISSON_H_
#define READONCE_ENTROPY_DRAWS_POISSON_H_

#include <cstdint>

#include "entropy/bit_stream.h"
#include "entropy/draws/poisson_slots.h"

namespace readonce::entropy {

class Poisson {
 public:
  explicit Poisson(double mean)
      : slots_(1 + static_cast<uint64_t>(mean / 256)),
        each_(mean / static_cast<double>(slots_)) {}

  uint64_t Draw(BitStream& bits) const {
    uint64_t count = 0;
    for (uint64_t slot = 0; slot < slots_;) {
      const PoissonSlots::Run run = each_.Draw(bits);
      slot += run.empty + 1;
      if (slot <= slots_) count += run.count;
    }
    return count;
  }

 private:
  uint64_t slots_;
  PoissonSlots each_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_POISSON_H_
