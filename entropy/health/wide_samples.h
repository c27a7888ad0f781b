#ifndef READONCE_ENTROPY_HEALTH_WIDE_SAMPLES_H_
#define READONCE_ENTROPY_HEALTH_WIDE_SAMPLES_H_

#include <array>
#include <cstdint>
#include <span>

#include "entropy/health/cutoffs.h"

namespace readonce::entropy {

// SP 800-90B counts samples, and a sample may be a word whose upper bytes
// hardly change. This tells such a source from one that favours a byte at every
// place.
class WideSamples {
 public:
  explicit WideSamples(double entropy_per_bit);

  // For a block at `offset` whose first byte occurs too often: whether that
  // byte keeps to certain places of a word, and the words themselves pass the
  // test.
  bool Explain(std::span<const uint8_t> block, uint64_t offset);

 private:
  bool KeepsToPlaces(size_t width) const;

  std::array<uint32_t, kSampleBytes.size()> cutoffs_{};
  // Of the favoured bytes in all such blocks. Each width divides its length.
  std::array<uint64_t, 24> by_offset_{};
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_WIDE_SAMPLES_H_
