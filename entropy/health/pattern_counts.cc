#include "entropy/health/pattern_counts.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <type_traits>
#include <utility>

#include "entropy/health/cutoffs.h"

namespace readonce::entropy {
namespace {

constexpr size_t kHistory = PatternCounts::kEqualLags;
constexpr int kContextSlotBits = 16;
constexpr uint32_t kScatter = 0x9e3779b1;  // 2^32 over the golden ratio.

template <typename Item, size_t kSize>
void AddAll(std::array<Item, kSize>& to, const std::array<Item, kSize>& from) {
  for (size_t i = 0; i < kSize; ++i) {
    if constexpr (std::is_integral_v<Item>) {
      to[i] += from[i];
    } else {
      AddAll(to[i], from[i]);
    }
  }
}

[[gnu::always_inline]] inline void CountChecksums(const uint8_t* recent,
                                                  size_t size,
                                                  PatternCounts& counts) {
  // These hold the XOR and the sum of all the bytes before each place.
  std::array<uint8_t, kHistory + kBlockBytes + 1> xors{};
  std::array<uint8_t, kHistory + kBlockBytes + 1> sums{};
  for (size_t i = 0; i < kHistory + size; ++i) {
    xors[i + 1] = xors[i] ^ recent[i];
    sums[i + 1] = sums[i] + recent[i];
  }
  for (size_t before = 0; before < PatternCounts::kChecked; ++before) {
    uint16_t zero_xors = 0;
    uint16_t zero_sums = 0;
    uint16_t sums_last = 0;
    for (size_t i = kHistory; i < kHistory + size; ++i) {
      zero_xors += xors[i + 1] == xors[i - before] ? 1 : 0;
      zero_sums += sums[i + 1] == sums[i - before] ? 1 : 0;
      sums_last +=
          static_cast<uint8_t>(sums[i] - sums[i - before]) == recent[i] ? 1 : 0;
    }
    AddAll(counts.checksums[before], {zero_xors, zero_sums, sums_last});
  }
}

// `recent` holds the history, and then `size` bytes. With each bit place's bits
// in words of their own, one instruction compares 64 pairs.
[[gnu::always_inline]] inline void CountFar(const uint8_t* recent, size_t size,
                                            PatternCounts& counts) {
  constexpr size_t kFirst = kHistory / 64;
  std::array<std::array<uint64_t, 8>, kFirst + kBlockBytes / 64> planes{};
  for (size_t i = 0; i < kHistory + kBlockBytes; i += 8) {
    uint64_t word = 0;
    std::memcpy(&word, recent + i, 8);
    for (int place = 0; place < 8; ++place) {
      // The product gathers each byte's lowest bit into the top byte.
      const uint64_t gathered =
          (word >> place & 0x0101010101010101) * 0x0102040810204080 >> 56;
      planes[i / 64][place] |= gathered << (i & 63);
    }
  }
  for (size_t lag = 1; lag <= PatternCounts::kBitLags; ++lag) {
    auto& unequal = counts.unequal_bits[lag - 1];
    for (size_t w = 0; 64 * w < size; ++w) {
      const uint64_t live =
          size - 64 * w < 64 ? (uint64_t{1} << (size & 63)) - 1 : ~uint64_t{0};
      const auto& now = planes[kFirst + w];
      for (int from = 0; from < 8; ++from) {
        const uint64_t then = now[from] << 1 << (lag - 1) |
                              planes[kFirst + w - 1][from] >> (64 - lag);
        for (int to = 0; to < 8; ++to)
          unequal[8 * from + to] += std::popcount((then ^ now[to]) & live);
      }
    }
  }
  for (size_t lag = 1; lag <= PatternCounts::kEqualLags; ++lag) {
    uint16_t equal = 0;
    for (size_t i = kHistory; i < kHistory + size; ++i)
      equal += recent[i] == recent[i - lag] ? 1 : 0;
    counts.equal_bytes[lag - 1] += equal;
  }
  CountChecksums(recent, size, counts);
}

#if defined(__x86_64__)
[[gnu::target("avx2,popcnt"), gnu::flatten]] void CountFarWithAvx2(
    const uint8_t* recent, size_t size, PatternCounts& counts) {
  CountFar(recent, size, counts);
}
#endif

}  // namespace

void PatternCounts::Add(const PatternCounts& other) {
  compared += other.compared;
  AddAll(by_offset, other.by_offset);
  AddAll(xors, other.xors);
  AddAll(differences, other.differences);
  AddAll(near_guesses, other.near_guesses);
  AddAll(context_guesses, other.context_guesses);
  AddAll(unequal_bits, other.unequal_bits);
  AddAll(equal_bytes, other.equal_bytes);
  AddAll(checksums, other.checksums);
  AddAll(pairs, other.pairs);
}

void PatternCounts::Clear() {
  static_assert(std::is_trivial_v<PatternCounts>);
  std::memset(this, 0, sizeof(*this));
}

PatternCounter::PatternCounter() : recent_(kHistory + kBlockBytes) {
  for (auto& table : context_successors_)
    table.resize(size_t{1} << kContextSlotBits);
}

void PatternCounter::CountValues(std::span<const uint8_t> block,
                                 PatternCounts& counts) {
  size_t offset = offset_;
  for (const uint8_t byte : block) {
    ++counts.by_offset[offset][byte];
    if (++offset == PatternCounts::kPeriod) offset = 0;
  }
  offset_ = offset;
}

void PatternCounter::CountDependence(std::span<const uint8_t> block,
                                     PatternCounts& counts) {
  std::copy(block.begin(), block.end(), recent_.begin() + kHistory);
  const std::span<const uint8_t> bytes(&recent_[kHistory], block.size());
  counts.compared += bytes.size();
  CountNear(bytes, counts);
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) {
    CountFarWithAvx2(recent_.data(), bytes.size(), counts);
  } else {
    CountFar(recent_.data(), bytes.size(), counts);
  }
#else
  CountFar(recent_.data(), bytes.size(), counts);
#endif
  // Pairs start at even offsets in one block and at odd ones in the next, so
  // that both kinds are seen.
  for (size_t i = std::exchange(odd_pairs_, !odd_pairs_) ? 1 : 0;
       i + 1 < bytes.size(); i += 2)
    ++counts.pairs[bytes[i] << 8 | bytes[i + 1]];
  std::memmove(recent_.data(), &recent_[block.size()], kHistory);
}

void PatternCounter::CountNear(std::span<const uint8_t> bytes,
                               PatternCounts& counts) {
  for (size_t lag = 0; lag < PatternCounts::kNearLags; ++lag) {
    const uint8_t* const earlier = bytes.data() - lag - 1;
    uint64_t right = 0;
    for (size_t i = 0; i < bytes.size(); ++i) {
      const uint8_t then = earlier[i];
      const uint8_t now = bytes[i];
      ++counts.xors[lag][now ^ then];
      ++counts.differences[lag][static_cast<uint8_t>(now - then)];
      right += std::exchange(successors_[lag][then], now) == now ? 1 : 0;
    }
    counts.near_guesses[lag] += right;
  }
  for (size_t context = 0; context < PatternCounts::kContexts; ++context) {
    uint8_t* const successors = context_successors_[context].data();
    for (size_t i = 0; i < bytes.size(); ++i) {
      uint32_t last = 0;
      std::memcpy(&last, bytes.data() + i - 4, 4);
      last >>= 16 - 8 * context;
      const uint32_t slot =
          context == 0 ? last : last * kScatter >> (32 - kContextSlotBits);
      counts.context_guesses[context] +=
          std::exchange(successors[slot], bytes[i]) == bytes[i] ? 1 : 0;
    }
  }
}

}  // namespace readonce::entropy
