// Draws an index with probability proportional to its weight, by Knuth and
// Yao's tree: on average less than two bits above the entropy. Probabilities
// are multiples of 2^-63, which is finer than the weights' own rounding. A
// "code word" is the run of bits that leads from the root to a leaf.
#ifndef READONCE_ENTROPY_DRAWS_CATEGORICAL_H_
#define READONCE_ENTROPY_DRAWS_CATEGORICAL_H_

#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "entropy/bit_stream.h"

namespace readonce::entropy {

class Categorical {
 public:
  // Weights are finite and not negative, at least one is positive, and there
  // are fewer than 2^24.
  explicit Categorical(std::span<const double> weights);

  [[gnu::always_inline]] uint32_t Draw(BitStream& bits) const {
    // A shortcut counts only if its whole code word is in the buffer.
    const uint32_t shortcut = shortcuts_[bits.Window() & (kShortcuts - 1)];
    const uint32_t length = shortcut & 0xff;
    if (length > kShortcutBits || length > bits.end_ - bits.position_)
        [[unlikely]] {
      return Walk(bits);
    }
    bits.position_ += length;
    return shortcut >> 8;
  }

  // Calls take(index, fair) with one draw after another, and `fair_bits` more
  // bits after each, until it returns false. The result is that of Draw() and
  // Bits(), only sooner. `take` itself must not draw.
  template <typename Take>
  [[gnu::always_inline]] void DrawWhile(BitStream& bits, uint32_t fair_bits,
                                        Take take) const {
    const uint32_t* const shortcuts = shortcuts_.data();
    for (;;) {
      if (fair_bits <= kWindowBits - 2 * kShortcutBits) {
        const uint64_t fair_mask = (uint64_t{1} << fair_bits) - 1;
        const uint32_t end = bits.end_;
        uint32_t position = bits.position_;
        // What is left of one window finds the next code word, so that no
        // look-up waits for a load from the stream.
        for (uint64_t rest = bits.Window(); position + 64 <= end;) {
          const uint32_t shortcut = shortcuts[rest & (kShortcuts - 1)];
          const uint32_t length = shortcut & 0xff;
          if (length > kShortcutBits) [[unlikely]]
            break;
          uint64_t window = 0;
          std::memcpy(
              &window,
              reinterpret_cast<const char*>(bits.words_.data()) + position / 8,
              sizeof(window));
          window >>= position % 8;
          rest = window >> fair_bits >> length;
          position += fair_bits + length;
          if (!take(shortcut >> 8, window >> length & fair_mask)) {
            bits.position_ = position;
            return;
          }
        }
        bits.position_ = position;
      }
      const uint32_t index = Draw(bits);
      if (!take(index, bits.Bits(fair_bits))) return;
    }
  }

 private:
  // One 8-byte load holds at least this many bits from any bit position on.
  static constexpr uint32_t kWindowBits = 57;
  static constexpr uint32_t kDepth = 63;
  // Code words of up to this many bits are found by one look-up, a "shortcut".
  static constexpr uint32_t kShortcutBits = 12;
  static constexpr uint32_t kShortcuts = 1 << kShortcutBits;

  // Descends the tree a bit at a time.
  uint32_t Walk(BitStream& bits) const;
  void AddShortcuts(uint32_t depth, uint32_t node, uint32_t path);
  uint32_t LeavesAt(uint32_t depth) const {
    return first_leaf_[depth + 1] - first_leaf_[depth];
  }

  // An index has a leaf at depth d if its probability has a 1 in place 2^-d.
  // The leaves are the first nodes of their depth.
  std::vector<uint32_t> leaves_;
  std::array<uint32_t, kDepth + 2> first_leaf_{};
  // This is indexed by the stream's next kShortcutBits bits, and holds index <<
  // 8 | the length of its code word. A length above kShortcutBits means that
  // the tree must be walked.
  std::vector<uint32_t> shortcuts_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_CATEGORICAL_H_
