// The thresholds at which the health tests fail. They all follow from one
// budget: a sound source read at kFullRate for ten years raises less than one
// false alarm. A figure of n "alarm bits" allows a false alarm with probability
// 2^-n.
#ifndef READONCE_ENTROPY_HEALTH_CUTOFFS_H_
#define READONCE_ENTROPY_HEALTH_CUTOFFS_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace readonce::entropy {

// The fastest reading that the budget allows for, in bytes a second. It is
// twenty cores' worth of RDRAND.
inline constexpr double kFullRate = 4e9;
// Each of the five tests of a block may raise a false alarm with probability
// 2^-this for each byte. So may the pattern tests together, and so may the test
// of a list of integers.
inline constexpr int kAlarmBitsPerByte = 63;
static_assert(7 * kFullRate * 10 * 365.25 * 86400 <
              static_cast<double>(uint64_t{1} << kAlarmBitsPerByte));

// Bytes are tested, and released, in blocks of this many.
inline constexpr size_t kBlockBytes = 512;
// A block has 2^9 bytes, and so 2^9 times a byte's allowance.
inline constexpr int kAlarmBitsPerBlock = kAlarmBitsPerByte - 9;

// The alarm bits of one comparison in the pattern tests. They make fewer than
// 2^15 one-sided comparisons for each block, averaged over any stretch from the
// start: about 20,000 each time that they judge their counts, which is at most
// once in two blocks, and four for each byte.
inline constexpr int kPatternAlarmBits = kAlarmBitsPerBlock + 15;

// A source that claims less than a full bit of entropy in each bit may have
// samples of these widths, in bytes.
inline constexpr std::array<size_t, 5> kSampleBytes = {1, 2, 3, 4, 8};

// A block fails if its first sample occurs this often (SP 800-90B, 4.4.2).
uint32_t ProportionCutoff(double entropy_per_bit, size_t sample_bytes);

struct Cutoffs {
  // Derives the cutoffs for a source with this much min-entropy in each bit,
  // above 0 and at most 1.
  explicit Cutoffs(double entropy_per_bit);

  // This many equal bytes in a row fail (SP 800-90B, 4.4.1).
  uint32_t repetition;
  // ProportionCutoff() for samples of one byte.
  uint32_t proportion;
  // A stretch of this many bytes, a multiple of 16, must never recur.
  size_t repeat_bytes;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_CUTOFFS_H_
