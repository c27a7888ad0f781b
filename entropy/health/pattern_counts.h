// The counting half of the pattern tests: histograms of byte values, and counts
// of how bytes relate to earlier ones. pattern_verdicts.h judges the counts.
#ifndef READONCE_ENTROPY_HEALTH_PATTERN_COUNTS_H_
#define READONCE_ENTROPY_HEALTH_PATTERN_COUNTS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace readonce::entropy {

// All that the pattern tests count in a stretch of bytes. For sound bytes, each
// count is of trials that are independent, since each has one byte that is new.
struct PatternCounts {
  using Histogram = std::array<uint64_t, 256>;

  // Words of 1, 2, 3, 4 and 8 bytes all fit in this period.
  static constexpr size_t kPeriod = 24;
  // Bytes up to this far apart are compared by XOR, by difference, and by
  // whether one predicts the other.
  static constexpr size_t kNearLags = 16;
  // Each bit is compared with every bit of the bytes up to this far back.
  static constexpr size_t kBitLags = 64;
  // Bytes up to this far apart are tested for equality. That is as far as SP
  // 800-90B's lag predictor looks.
  static constexpr size_t kEqualLags = 128;
  // The most bytes that a checksum may cover, itself among them.
  static constexpr size_t kChecked = 64;
  // Each byte is predicted from three contexts: the last 2, 3 and 4 bytes.
  static constexpr size_t kContexts = 3;

  void Add(const PatternCounts& other);
  void Clear();

  // These histograms count every byte, by its offset modulo the period.
  std::array<Histogram, kPeriod> by_offset;

  // The counts below cover this many bytes. Those that depend on a distance are
  // indexed by the distance minus 1.
  uint64_t compared;
  std::array<Histogram, kNearLags> xors;
  std::array<Histogram, kNearLags> differences;
  // These count how often a value, or a context, was followed by the same byte
  // as the last time that it came.
  std::array<uint64_t, kNearLags> near_guesses;
  std::array<uint64_t, kContexts> context_guesses;
  // These count pairs of bits that differ. The inner index is the earlier bit's
  // place * 8 + the later bit's.
  std::array<std::array<uint64_t, 64>, kBitLags> unequal_bits;
  std::array<uint64_t, kEqualLags> equal_bytes;
  // For each length minus 1, these count the stretches whose XOR is 0, whose
  // sum is 0, and whose last byte is the sum of the others.
  std::array<std::array<uint64_t, 3>, kChecked> checksums;
  // This is a histogram of disjoint pairs of neighbouring bytes.
  std::array<uint64_t, 1 << 16> pairs;
};

// Counts the patterns in one stream.
class PatternCounter {
 public:
  PatternCounter();

  void CountValues(std::span<const uint8_t> block, PatternCounts& counts);
  // `block` has at most kBlockBytes. Blocks may be left out: those that are
  // given are taken to follow one another.
  void CountDependence(std::span<const uint8_t> block, PatternCounts& counts);

 private:
  void CountNear(std::span<const uint8_t> bytes, PatternCounts& counts);

  size_t offset_ = 0;
  // The bytes before a block, and then the block. At first they are zeros,
  // which is as good a guess as any.
  std::vector<uint8_t> recent_;
  std::array<std::array<uint8_t, 256>, PatternCounts::kNearLags> successors_{};
  std::array<std::vector<uint8_t>, PatternCounts::kContexts>
      context_successors_;
  bool odd_pairs_ = false;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_PATTERN_COUNTS_H_
