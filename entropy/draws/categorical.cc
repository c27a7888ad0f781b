#include "entropy/draws/categorical.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <numeric>

#include "entropy/draws/extended.h"

namespace readonce::entropy {

Categorical::Categorical(std::span<const double> weights)
    : shortcuts_(kShortcuts, kShortcutBits + 1) {
  const Extended total =
      std::accumulate(weights.begin(), weights.end(), Extended(0));
  assert(total > 0 && std::isfinite(static_cast<long double>(total)) &&
         weights.size() < (1U << 24));

  using std::round;
  std::vector<uint64_t> shares;
  shares.reserve(weights.size());
  for (const double weight : weights) {
    shares.push_back(
        static_cast<uint64_t>(round(weight / total * (uint64_t{1} << kDepth))));
  }
  // The largest share absorbs the rounding, of either sign.
  *std::max_element(shares.begin(), shares.end()) +=
      (uint64_t{1} << kDepth) -
      std::accumulate(shares.begin(), shares.end(), uint64_t{0});

  // The leaves are listed with no branch on a share's bits, which would be
  // mispredicted half the time. The last index written may not count, so it
  // needs a spare place.
  size_t ones = 0;
  for (const uint64_t share : shares) ones += std::popcount(share);
  leaves_.resize(ones + 1);
  uint32_t size = 0;
  for (uint32_t depth = 0; depth <= kDepth; ++depth) {
    for (uint32_t index = 0; index < shares.size(); ++index) {
      leaves_[size] = index;
      size += shares[index] >> (kDepth - depth) & 1;
    }
    first_leaf_[depth + 1] = size;
  }
  leaves_.pop_back();
  AddShortcuts(0, 0, 0);
}

uint32_t Categorical::Walk(BitStream& bits) const {
  uint32_t depth = 0;
  uint32_t node = 0;
  while (node >= LeavesAt(depth)) {
    node = 2 * (node - LeavesAt(depth)) + (bits.Bit() ? 1 : 0);
    ++depth;
  }
  return leaves_[first_leaf_[depth] + node];
}

void Categorical::AddShortcuts(uint32_t depth, uint32_t node, uint32_t path) {
  if (node < LeavesAt(depth)) {
    for (uint32_t next = path; next < kShortcuts; next += 1U << depth) {
      shortcuts_[next] = leaves_[first_leaf_[depth] + node] << 8 | depth;
    }
  } else if (depth < kShortcutBits) {
    const uint32_t child = 2 * (node - LeavesAt(depth));
    AddShortcuts(depth + 1, child, path);
    AddShortcuts(depth + 1, child + 1, path | 1U << depth);
  }
}

}  // namespace readonce::entropy
