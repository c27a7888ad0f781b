// Keeps the adaptive proportion test from failing a sound source whose samples
// are wider than a byte. SP 800-90B counts samples, and a sample may be a word
// whose upper bytes hardly change. This tells such a source from one that
// favours a byte value at every place.
#ifndef READONCE_ENTROPY_HEALTH_WIDE_SAMPLES_H_
#define READONCE_ENTROPY_HEALTH_WIDE_SAMPLES_H_

#include <array>
#include <cstdint>
#include <span>

#include "entropy/health/cutoffs.h"

namespace readonce::entropy {

class WideSamples {
 public:
  explicit WideSamples(double entropy_per_bit);

  // Takes a block, at `offset` in the stream, whose first byte occurs too
  // often, and adds it to the tally. Returns true if such bytes keep to certain
  // places of a word, and the words themselves pass the test.
  bool Explain(std::span<const uint8_t> block, uint64_t offset);

 private:
  bool KeepsToPlaces(size_t width) const;

  std::array<uint32_t, kSampleBytes.size()> cutoffs_{};
  // This counts the favoured bytes in all such blocks, by their offset modulo
  // 24, which every width of sample divides.
  std::array<uint64_t, 24> by_offset_{};
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_WIDE_SAMPLES_H_
