#include "daemon/models/lattices/direct_permutation.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "entropy/draws/continuous.h"

namespace readonce::models {

DirectPermutation::DirectPermutation(uint32_t size, double q) : q_(q) {
  for (int digit = 0; digit < static_cast<int>(std::bit_width(size)); ++digit) {
    const double odds = entropy::PortableExp(
        std::ldexp(-std::abs(entropy::PortableLog(q)), digit));
    if (const entropy::Chance chance = entropy::ChanceOf(odds / (1 + odds));
        chance > 0)
      digits_.push_back(chance);
  }
}

void DirectPermutation::Draw(std::span<int32_t> items,
                             entropy::BitStream& bits) const {
  const auto size = static_cast<uint32_t>(items.size());
  if (q_ == 1) {
    // Fisher and Yates's shuffle.
    for (uint32_t item = 0; item < size; ++item) {
      bits.Charge(15);
      items[item] = static_cast<int32_t>(item);
      std::swap(items[item], items[bits.Uniform(item + 1)]);
    }
    return;
  }
  // This is a Fenwick tree: with b the lowest set bit of i, element i counts
  // how many of the b items before item i are left.
  std::vector<uint32_t> tree(std::bit_ceil(size));
  for (uint32_t i = 0; i < tree.size(); ++i) tree[i] = i & -i;
  for (uint32_t left = size; left > 0; --left) {
    bits.Charge(
        static_cast<double>(5 * std::bit_width(size) + 8 * digits_.size()));
    uint32_t passed = DrawCount(left, bits);
    if (q_ > 1) passed = left - 1 - passed;
    uint32_t item = 0;
    for (auto step = static_cast<uint32_t>(tree.size() / 2); step > 0;
         step /= 2) {
      uint32_t& before = tree[item + step];
      const bool beyond = before <= passed;
      passed -= beyond ? before : 0;
      before -= beyond ? 0 : 1;
      item += beyond ? step : 0;
    }
    items[size - left] = static_cast<int32_t>(item);
  }
}

// Draws the digits, and tries again if the count is too large. At least half of
// the tries are in range.
uint32_t DirectPermutation::DrawCount(uint32_t left,
                                      entropy::BitStream& bits) const {
  const size_t digits =
      std::min<size_t>(std::bit_width(left - 1), digits_.size());
  for (;;) {
    uint32_t count = 0;
    for (size_t digit = 0; digit < digits; ++digit)
      count |= uint32_t{entropy::LazyUniform(bits).Below(digits_[digit])}
               << digit;
    if (count < left) return count;
  }
}

}  // namespace readonce::models
