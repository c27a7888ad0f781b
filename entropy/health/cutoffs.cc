#include "entropy/health/cutoffs.h"

#include <boost/math/distributions/binomial.hpp>
#include <cmath>

namespace readonce::entropy {
namespace {

uint32_t RepetitionCutoff(double entropy_per_bit) {
  // This allows for a run of bytes that begins and ends within a sample, and
  // for its first whole sample, which may have any value.
  const size_t widest = entropy_per_bit < 1 ? kSampleBytes.back() : 1;
  return static_cast<uint32_t>(3 * widest - 2) +
         static_cast<uint32_t>(
             std::ceil(kAlarmBitsPerByte / (8 * entropy_per_bit)));
}

}  // namespace

uint32_t ProportionCutoff(double entropy_per_bit, size_t sample_bytes) {
  // How many of a block's other samples equal its first, at worst.
  const auto most_others =
      static_cast<uint32_t>(kBlockBytes / sample_bytes - 1);
  const boost::math::binomial others(
      most_others,
      std::exp2(-8 * static_cast<double>(sample_bytes) * entropy_per_bit));
  uint32_t most = 0;
  while (most < most_others &&
         cdf(complement(others, most)) > std::exp2(-kAlarmBitsPerBlock))
    ++most;
  return most + 2;
}

// The 24 extra bits in `repeat_bytes` are 20 because a stretch is compared with
// fewer than 2^20 earlier ones, and 4 to leave most of that test's allowance to
// collisions of its fingerprints.
Cutoffs::Cutoffs(double entropy_per_bit)
    : repetition(RepetitionCutoff(entropy_per_bit)),
      proportion(ProportionCutoff(entropy_per_bit, 1)),
      repeat_bytes(16 *
                   static_cast<size_t>(std::ceil((kAlarmBitsPerByte + 24) /
                                                 (128 * entropy_per_bit)))) {}

}  // namespace readonce::entropy
