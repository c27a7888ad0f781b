#include "entropy/health/cutoffs.h"

#include <boost/math/distributions/binomial.hpp>
#include <cmath>

namespace readonce::entropy {
namespace {

uint32_t ProportionCutoff(double entropy_per_byte) {
  // How many of a block's other bytes equal its first, at worst.
  const boost::math::binomial others(kBlockBytes - 1,
                                     std::exp2(-entropy_per_byte));
  uint32_t most = 0;
  while (most < kBlockBytes - 1 &&
         cdf(complement(others, most)) > std::exp2(-kAlarmBitsPerBlock)) {
    ++most;
  }
  return most + 2;
}

}  // namespace

// A stretch is compared with fewer than 2^20 earlier ones. Four more bits leave
// most of that test's share to collisions of its fingerprints.
Cutoffs::Cutoffs(double entropy_per_bit)
    : repetition(1 + static_cast<uint32_t>(
                         std::ceil(kAlarmBitsPerByte / (8 * entropy_per_bit)))),
      proportion(ProportionCutoff(8 * entropy_per_bit)),
      repeat_bytes(16 *
                   static_cast<size_t>(std::ceil((kAlarmBitsPerByte + 24) /
                                                 (128 * entropy_per_bit)))) {}

}  // namespace readonce::entropy
