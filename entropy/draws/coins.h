// Flips up to 64 coins of one bias at once, one for each set bit of a word.
#ifndef READONCE_ENTROPY_DRAWS_COINS_H_
#define READONCE_ENTROPY_DRAWS_COINS_H_

#include <bit>
#include <cstdint>

#include "entropy/bit_stream.h"
#include "entropy/draws/deposit.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::entropy {

// Flips a coin for each set place of `places`, and returns those that show
// heads. Fair coins take one bit each, and others two on average.
template <typename Dealer = PortableDeposit>
[[gnu::always_inline]] inline uint64_t FlipCoins(uint64_t places, Chance heads,
                                                 BitStream& bits) {
  if (heads >= kCertain) return places;
  uint64_t result = 0;
  // Compares each place's uniform with the chance, digit by digit.
  for (uint64_t digits = heads << 1; digits != 0 && places != 0; digits <<= 1) {
    const uint64_t uniform =
        Dealer::Deposit(bits.Bits(std::popcount(places)), places);
    const uint64_t digit = -(digits >> 63);
    result |= places & digit & ~uniform;
    places &= ~(digit ^ uniform);
  }
  return result;
}

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_COINS_H_
