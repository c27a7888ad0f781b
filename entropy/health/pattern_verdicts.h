// The judging half of the pattern tests: it decides whether the counts of
// pattern_counts.h could be chance, and if not, says in words what is wrong.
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

// For each test, this describes the strongest evidence that is too strong to be
// chance. It is empty if the test has passed.
using PatternVerdicts = std::array<std::string, kPatternTests>;

// Tests the counts against the hypothesis of fair, independent bits. It sets
// only those `verdicts` that are still empty.
void JudgePatterns(const PatternCounts& counts, PatternVerdicts& verdicts);
// Does the same for just the byte counts of one block, which is quick.
void JudgeBlock(std::span<const uint8_t> block, PatternVerdicts& verdicts);

// Tests whether the byte counts allow an average min-entropy of
// `entropy_per_bit`.
void JudgeEntropy(const PatternCounts& counts, double entropy_per_bit,
                  PatternVerdicts& verdicts);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_PATTERN_VERDICTS_H_
