// Draws the length of a run of successes of a biased coin, from flips that are
// made many at a time. A success is called a "pass", and a failure a "stop".
#ifndef READONCE_ENTROPY_DRAWS_COIN_RUN_H_
#define READONCE_ENTROPY_DRAWS_COIN_RUN_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "entropy/bit_stream.h"
#include "entropy/draws/categorical.h"

namespace readonce::entropy {

// A coin that passes with one probability, and otherwise stops.
class BiasedCoin {
 public:
  static constexpr uint32_t kFlips = 56;

  // `pass` is the probability of a pass, from 0 to 1.
  explicit BiasedCoin(double pass);

  // Flips the coin kFlips times, using few more bits than the flips' entropy.
  // Each stop sets a bit of the result.
  uint64_t FlipMany(BitStream& bits) const;

 private:
  double pass_;
  // The joint law of 8 flips. A coin that is fair, or never passes, needs none.
  std::optional<Categorical> bytes_;
};

// Flips of one coin, made ahead of need and each handed out once.
class CoinRun {
 public:
  CoinRun() = default;
  CoinRun(CoinRun&& other) noexcept : ahead_(std::exchange(other.ahead_, 1)) {}
  CoinRun& operator=(CoinRun&& other) noexcept {
    ahead_ = std::exchange(other.ahead_, 1);
    return *this;
  }

  // Flips until the first stop, but at most `most` times. Returns how many
  // passed. Every call must name the same coin.
  [[gnu::always_inline]] uint32_t Passes(uint32_t most, const BiasedCoin& coin,
                                         BitStream& bits) {
    uint32_t passes = 0;
    return TryPasses(most, passes) ? passes : PassesBeyond(most, coin, bits);
  }
  // Does what Passes() does, unless that needs more flips than have been made.
  // Then it does nothing, and returns false.
  [[gnu::always_inline]] bool TryPasses(uint32_t most, uint32_t& passes) {
    const auto before_stop = static_cast<uint32_t>(__builtin_ctzll(ahead_));
    const uint64_t rest = ahead_ >> std::min(before_stop + 1, most);
    if (rest == 0) [[unlikely]]
      return false;
    ahead_ = rest;
    passes = std::min(before_stop, most);
    return true;
  }
  // Flips `count` times, at most 32. Each stop sets a bit of the result.
  [[gnu::always_inline]] uint32_t Stops(uint32_t count, const BiasedCoin& coin,
                                        BitStream& bits) {
    // Too few flips are passed over unseen, which biases nothing.
    if (ahead_ >> count == 0) [[unlikely]]
      ahead_ = coin.FlipMany(bits) | uint64_t{1} << BiasedCoin::kFlips;
    const uint64_t stops = ahead_ & ((uint64_t{1} << count) - 1);
    ahead_ >>= count;
    return static_cast<uint32_t>(stops);
  }

 private:
  uint32_t PassesBeyond(uint32_t most, const BiasedCoin& coin, BitStream& bits);

  // This holds the unused flips, the next one lowest, and then a 1 that marks
  // their end.
  uint64_t ahead_ = 1;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_COIN_RUN_H_
