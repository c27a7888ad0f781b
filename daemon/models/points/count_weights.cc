#include "daemon/models/points/count_weights.h"

#include <algorithm>

#include "entropy/draws/extended.h"

namespace readonce::models {
namespace {

// A power of two, so that dividing by it rounds nothing.
constexpr double kHugeWeight = 0x1p900;

}  // namespace

// The weights rise to a peak and then fall ever faster, so the list can end at
// the first negligible one.
std::vector<double> CountWeights(double mean, double factor) {
  using entropy::Extended;
  std::vector<Extended> weights = {1};
  Extended highest = 1;
  for (Extended rate = mean;; rate *= factor) {
    const Extended next = weights.back() * rate / weights.size();
    if (next <= highest * kNegligibleWeight) break;
    weights.push_back(next);
    highest = std::max(highest, next);
    if (highest < kHugeWeight) continue;
    // A huge mean would overflow. The earliest weights are 0 by now.
    for (size_t count = weights.size(); count-- > 0 && weights[count] > 0;)
      weights[count] /= kHugeWeight;
    highest /= kHugeWeight;
  }
  std::vector<double> shares;
  shares.reserve(weights.size());
  for (const Extended& weight : weights)
    shares.push_back(static_cast<double>(weight / highest));
  return shares;
}

}  // namespace readonce::models
