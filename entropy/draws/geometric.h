// Draws a geometric count N, with P(N >= k) = ratio^k, for 0 <= ratio <= 1.
#ifndef READONCE_ENTROPY_DRAWS_GEOMETRIC_H_
#define READONCE_ENTROPY_DRAWS_GEOMETRIC_H_

#include <cmath>
#include <cstdint>
#include <vector>

#include "entropy/bit_stream.h"
#include "entropy/draws/categorical.h"

namespace readonce::entropy {

class Geometric {
 public:
  explicit Geometric(double ratio) : head_(Weights(ratio)) {}

  // Returns N if it is below `enough`, and otherwise some value >= `enough`.
  [[gnu::always_inline]] uint32_t Draw(BitStream& bits, uint32_t enough) const {
    uint32_t count = 0;
    uint32_t more = 0;
    // Given N >= kHead, N - kHead is distributed like N.
    do {
      more = head_.Draw(bits);
      count += more;
    } while (more == kHead && count < enough);
    return count;
  }

 private:
  static constexpr uint32_t kHead = 8;

  static std::vector<double> Weights(double ratio) {
    std::vector<double> weights;
    for (uint32_t k = 0; k <= kHead; ++k) {
      weights.push_back(std::pow(ratio, k) * (k < kHead ? 1 - ratio : 1));
    }
    return weights;
  }

  Categorical head_;  // This draws min(N, kHead).
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_GEOMETRIC_H_
