// Fixed-point probabilities, and draws that compare one uniform with them while
// spending only as many bits as the outcome's entropy.
#ifndef READONCE_ENTROPY_DRAWS_LAZY_UNIFORM_H_
#define READONCE_ENTROPY_DRAWS_LAZY_UNIFORM_H_

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "entropy/bit_stream.h"

namespace readonce::entropy {

// A probability, in units of 2^-63.
using Chance = uint64_t;
inline constexpr Chance kCertain = Chance{1} << 63;

inline Chance ChanceOf(double probability) {
  return probability < 1 ? static_cast<int64_t>(probability * 0x1p63)
                         : kCertain;
}

// 1 / (1 + exp(-log_odds)), as precise near 1 as near 0.
inline Chance ChanceOfLogOdds(double log_odds) {
  const Chance unlikely = ChanceOf(1 / (1 + std::exp(std::abs(log_odds))));
  return log_odds <= 0 ? unlikely : kCertain - unlikely;
}

// One uniform on (0, 1), seen only through comparisons. It costs the entropy of
// their answers and no more: given the answers it is still uniform on an
// interval, and the destructor returns that randomness to the stream. Each
// answer's probability is right to 2^-62. While it lives, do not call the
// stream's Uniform() or make another LazyUniform on it, since they would reuse
// the same spare randomness.
class LazyUniform {
 public:
  explicit LazyUniform(BitStream& bits) : bits_(bits) {
    const int more = std::countl_zero(bits.spare_range_) - 1;
    const uint64_t fresh = bits.Bits(more);
    value_ = bits.spare_ << more | fresh;
    high_ = range_ = bits.spare_range_ << more;
  }
  LazyUniform(const LazyUniform&) = delete;
  LazyUniform& operator=(const LazyUniform&) = delete;
  ~LazyUniform() {
    bits_.spare_ = value_ - low_;
    bits_.spare_range_ = high_ - low_;
  }

  bool Below(Chance chance) {
    const auto cut = static_cast<uint64_t>(
        static_cast<unsigned __int128>(range_) * chance >> 63);
    const bool below = value_ < cut;
    const uint64_t if_below = -static_cast<uint64_t>(below);
    high_ = std::min(high_, cut | ~if_below);
    low_ = std::max(low_, cut & ~if_below);
    return below;
  }

 private:
  friend class GuidedIndex;

  BitStream& bits_;
  uint64_t value_;  // Uniform on 0..range_-1, with 2^62 <= range_ < 2^63.
  uint64_t range_;
  uint64_t low_ = 0;
  uint64_t high_;
};

// Appends the cumulative probabilities of `weights`, of which at least one must
// be positive.
void AppendCumulative(std::span<const double> weights,
                      std::vector<Chance>& cumulative);

// Like DrawIndex(), but `cumulative` leaves out the last value, which is always
// kCertain.
inline size_t DrawIndexBefore(std::span<const Chance> cumulative,
                              BitStream& bits) {
  LazyUniform uniform(bits);
  return std::partition_point(
             cumulative.begin(), cumulative.end(),
             [&](Chance share) { return !uniform.Below(share); }) -
         cumulative.begin();
}

// Draws an index, given the cumulative probabilities. Unlike Categorical it
// needs no other table, which suits many small distributions.
inline size_t DrawIndex(std::span<const Chance> cumulative, BitStream& bits) {
  return DrawIndexBefore(cumulative.first(cumulative.size() - 1), bits);
}

// Draws as DrawIndex() does, and for as few bits, but begins its search at an
// index that a guide table suggests. There may be up to 256 weights.
class GuidedIndex {
 public:
  explicit GuidedIndex(std::span<const double> weights);

  size_t Draw(BitStream& bits) const {
    LazyUniform uniform(bits);
    // The guess affects neither the result nor the randomness that is put back.
    size_t index = guide_[static_cast<size_t>(
        static_cast<double>(static_cast<int64_t>(uniform.value_)) /
        static_cast<double>(static_cast<int64_t>(uniform.range_)) * kGuides)];
    while (!uniform.Below(cuts_[index + 1])) ++index;
    while (uniform.Below(cuts_[index])) --index;
    return index;
  }

 private:
  static constexpr size_t kGuides = 4096;

  std::vector<Chance> cuts_ = {0};
  std::vector<uint8_t> guide_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_LAZY_UNIFORM_H_
