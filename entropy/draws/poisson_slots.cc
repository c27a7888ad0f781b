#include "entropy/draws/poisson_slots.h"

#include <cmath>
#include <numeric>
#include <vector>

#include "entropy/draws/extended.h"

namespace readonce::entropy {
namespace {

// Returns log2 of the most slots that one draw covers. That is enough slots for
// an expected count of 4, so that few draws find nothing, but at most 64.
uint32_t GapBits(double mean) {
  uint32_t bits = 0;
  while (bits < 6 && std::ldexp(mean, static_cast<int>(bits)) < 4) ++bits;
  return bits;
}

// The Poisson probabilities, up to where the rest sum to less than 2^-80. They
// are built outwards from the mode, so that a large mean cannot underflow.
std::vector<Extended> PoissonLaw(double mean) {
  const auto mode = static_cast<size_t>(mean);
  std::vector<Extended> law(mode + 24 +
                            static_cast<size_t>(12 * std::sqrt(mean)));
  law[mode] = 1;
  for (size_t k = mode + 1; k < law.size(); ++k) law[k] = law[k - 1] * mean / k;
  for (size_t k = mode; k > 0; --k) law[k - 1] = law[k] * k / mean;
  const Extended total = std::accumulate(law.begin(), law.end(), Extended(0));
  for (Extended& probability : law) probability /= total;
  return law;
}

std::vector<double> RunWeights(double mean, uint32_t gap_bits) {
  const std::vector<Extended> law = PoissonLaw(mean);
  const size_t gaps = size_t{1} << gap_bits;
  std::vector<double> weights(law.size() * gaps);
  Extended all_empty = 1;
  for (size_t empty = 0; empty < gaps; ++empty) {
    // Only the longest run may end in an empty slot.
    for (size_t count = empty + 1 < gaps ? 1 : 0; count < law.size(); ++count) {
      weights[count * gaps + empty] =
          static_cast<double>(all_empty * law[count]);
    }
    all_empty *= law[0];
  }
  return weights;
}

}  // namespace

PoissonSlots::PoissonSlots(double mean)
    : gap_bits_(GapBits(mean)), outcomes_(RunWeights(mean, gap_bits_)) {}

}  // namespace readonce::entropy
