// Makes the counts that the quick health tests in monitor.h need from one block
// of bytes.
#ifndef READONCE_ENTROPY_HEALTH_BLOCK_COUNTS_H_
#define READONCE_ENTROPY_HEALTH_BLOCK_COUNTS_H_

#include <cstdint>
#include <span>

namespace readonce::entropy {

// Among `trials` bits or pairs of bits, `hits` were ones or differed.
struct Tally {
  uint64_t trials = 0;
  uint64_t hits = 0;

  double share() const {
    return trials == 0
               ? 0.5
               : static_cast<double>(hits) / static_cast<double>(trials);
  }
  Tally& operator+=(const Tally& other) {
    trials += other.trials;
    hits += other.hits;
    return *this;
  }
};

// All that the health tests count in one block. Bits are taken from the highest
// place of each byte down, as decoders pack them.
struct BlockCounts {
  Tally ones;
  Tally bit_changes;          // Pairs of neighbouring bits that differ.
  Tally byte_changes;         // Pairs of bits, eight apart, that differ.
  uint32_t like_first = 0;    // Bytes equal to the first, itself included.
  uint32_t stuck_words = 0;   // Aligned 64-bit words of all zeros or all ones.
  bool may_hold_run = false;  // Always true if 7 equal bytes stand in a row.
};

// `block` is not empty.
BlockCounts CountBlock(std::span<const uint8_t> block);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_BLOCK_COUNTS_H_
