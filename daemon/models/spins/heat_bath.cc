// Implements heat_bath.h: the table of digits. The sweep is in
// heat_bath_sweep.cc.
#include "daemon/models/spins/heat_bath.h"

#include <algorithm>
#include <cmath>

namespace readonce::models {
namespace {

// P(up) in units of 2^-64 for a site whose neighbours' spins sum to `sum`. The
// less likely spin is the one computed, so neither loses precision near 0 or 1.
uint64_t Threshold(double beta, double field, int sum) {
  const double log_odds = 2 * beta * (sum + field);
  const auto unlikely = static_cast<uint64_t>(
      std::ldexp(1 / (1 + std::exp(std::abs(log_odds))), 64));
  return log_odds <= 0 ? unlikely : -std::max<uint64_t>(unlikely, 1);
}

// `lowest_sum` is the neighbours' sum when none of the four fetched is up.
HeatBath::Digit DigitOf(double beta, double field, int lowest_sum, int place) {
  std::array<uint64_t, 5> by_count{};
  for (int count = 0; count < 5; ++count) {
    const uint64_t threshold = Threshold(beta, field, lowest_sum + 2 * count);
    by_count[count] = -(threshold >> (63 - place) & 1);
  }
  const auto [d0, d1, d2, d3, d4] = by_count;
  return {d0, d0 ^ d1, d0 ^ d2, d0 ^ d1 ^ d2 ^ d3, d0 ^ d4};
}

}  // namespace

HeatBath::HeatBath(double beta, double field) {
  for (int place = 0; place < 64; ++place) {
    table_[place] = {DigitOf(beta, field, -4, place),
                     DigitOf(beta, field, -3, place)};
  }
}

}  // namespace readonce::models
