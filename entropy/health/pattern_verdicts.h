#ifndef READONCE_ENTROPY_HEALTH_PATTERN_VERDICTS_H_
#define READONCE_ENTROPY_HEALTH_PATTERN_VERDICTS_H_

#include <array>
#include <span>
#include <string>

#include "entropy/health/pattern_counts.h"

namespace readonce::entropy {

enum PatternTest {
  kByteCounts,
  kBitPlaces,
  kWithinBytes,
  kBetweenBytes,
  kPatternTests
};

inline constexpr std::array<const char*, kPatternTests> kPatternTestNames = {
    "byte counts", "bit positions", "dependence within a byte",
    "dependence between bytes"};

// By test, the strongest evidence that is too strong to be chance, or nothing.
using PatternVerdicts = std::array<std::string, kPatternTests>;

// Holds the counts against fair, independent bits. It adds to `verdicts` only
// where there is none yet.
void JudgePatterns(const PatternCounts& counts, PatternVerdicts& verdicts);
// The same for the byte counts of one block, which is quick.
void JudgeBlock(std::span<const uint8_t> block, PatternVerdicts& verdicts);

// Holds the byte counts against so much min-entropy in a bit, on average.
void JudgeEntropy(const PatternCounts& counts, double entropy_per_bit,
                  PatternVerdicts& verdicts);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_PATTERN_VERDICTS_H_
