// Samples permutations with Mallows's weight q^inversions by coupling from the
// past, as in the toy example of Wilson's paper: a coin sorts or reverses each
// adjacent pair. That is monotone in the Bruhat order, whose extremes are the
// identity and its reverse.
#ifndef READONCE_DAEMON_MODELS_LATTICES_PERMUTATION_H_
#define READONCE_DAEMON_MODELS_LATTICES_PERMUTATION_H_

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "daemon/models/distance.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class Permutation {
 public:
  using State = std::vector<int32_t>;
  struct Bounds {
    State lower;
    State upper;
  };

  Permutation(uint32_t size, double q)
      : size_(size), reverses_(entropy::ChanceOf(q / (1 + q))) {}

  State ArbitraryState() const {
    State identity(size_);
    std::iota(identity.begin(), identity.end(), 0);
    return identity;
  }

  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    bounds.lower = ArbitraryState();
    bounds.upper.assign(bounds.lower.rbegin(), bounds.lower.rend());
    Step(bounds, state, bits);
  }

  // Updates the pairs that start at even places, and then those at odd ones.
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    for (const uint32_t parity : {0, 1}) {
      for (uint32_t i = parity; i + 1 < size_; i += 2) {
        const bool fair = reverses_ == entropy::kCertain / 2;
        const uint32_t reverse =
            (fair ? bits.Bit() : entropy::LazyUniform(bits).Below(reverses_))
                ? 1
                : 0;
        for (State* items : {&bounds.lower, &bounds.upper, state}) {
          if (items == nullptr) continue;
          const int32_t a = (*items)[i];
          const int32_t b = (*items)[i + 1];
          (*items)[i + reverse] = std::min(a, b);
          (*items)[i + 1 - reverse] = std::max(a, b);
        }
      }
    }
  }

  static bool Coalesced(const Bounds& bounds) {
    return bounds.lower == bounds.upper;
  }
  static double Gap(const Bounds& bounds) {
    return DistanceBetween(bounds.lower, bounds.upper);
  }
  double StepWork() const { return 15 + 9.0 * size_; }

 private:
  uint32_t size_;
  entropy::Chance reverses_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_PERMUTATION_H_
