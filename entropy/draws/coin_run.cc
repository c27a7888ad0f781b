#include "entropy/draws/coin_run.h"

#include <array>
#include <bit>

namespace readonce::entropy {

BiasedCoin::BiasedCoin(double pass) : pass_(pass) {
  if (pass == 0 || pass == 0.5) return;
  std::array<double, 256> weights{1};
  for (size_t known = 1; known < weights.size(); known *= 2) {
    for (size_t flips = 0; flips < known; ++flips) {
      weights[known + flips] = weights[flips] * (1 - pass);
      weights[flips] *= pass;
    }
  }
  bytes_.emplace(weights);
}

uint64_t BiasedCoin::FlipMany(BitStream& bits) const {
  if (pass_ == 0) return (uint64_t{1} << kFlips) - 1;
  if (!bytes_) return bits.Bits(kFlips);
  uint64_t stops = 0;
  for (uint32_t place = 0; place < kFlips; place += 8)
    stops |= uint64_t{bytes_->Draw(bits)} << place;
  return stops;
}

uint32_t CoinRun::PassesBeyond(uint32_t most, const BiasedCoin& coin,
                               BitStream& bits) {
  uint32_t before = 0;
  uint32_t passes = 0;
  do {
    before += std::countr_zero(ahead_);  // All that were left have passed.
    ahead_ = coin.FlipMany(bits) | uint64_t{1} << BiasedCoin::kFlips;
  } while (!TryPasses(most - before, passes));
  return before + passes;
}

}  // namespace readonce::entropy
