#include "entropy/health/block_counts.h"

#include <bit>
#include <cstring>

namespace readonce::entropy {
namespace {

[[gnu::always_inline]] inline BlockCounts Count(
    std::span<const uint8_t> block) {
  const size_t words = block.size() / 8;
  uint64_t ones = 0;
  uint64_t bit_changes = 0;
  uint64_t byte_changes = 0;
  uint32_t stuck_words = 0;
  bool may_hold_run = block.size() != 8 * words;
  // Pairs that straddle two words are left out, which keeps words independent.
  for (size_t i = 0; i < words; ++i) {
    uint64_t word = 0;
    std::memcpy(&word, &block[8 * i], 8);
    word = __builtin_bswap64(word);
    const uint64_t byte_change = (word ^ word << 8) >> 8;
    ones += std::popcount(word);
    bit_changes += std::popcount((word ^ word << 1) >> 1);
    byte_changes += std::popcount(byte_change);
    if (byte_change >> 32 == 0 || (byte_change & 0xffffff) == 0) [[unlikely]] {
      may_hold_run = true;
      stuck_words += word == 0 || ~word == 0 ? 1 : 0;
    }
  }
  uint16_t like_first = 0;
  for (const uint8_t byte : block) like_first += byte == block[0] ? 1 : 0;
  return {{64 * words, ones},
          {63 * words, bit_changes},
          {56 * words, byte_changes},
          like_first,
          stuck_words,
          may_hold_run};
}

#if defined(__x86_64__)
[[gnu::target("avx2,popcnt"), gnu::flatten]] BlockCounts CountWithAvx2(
    std::span<const uint8_t> block) {
  return Count(block);
}
#endif

}  // namespace

BlockCounts CountBlock(std::span<const uint8_t> block) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return CountWithAvx2(block);
#endif
  return Count(block);
}

}  // namespace readonce::entropy
