#include "entropy/draws/lazy_uniform.h"

#include <numeric>

#include "entropy/draws/extended.h"

namespace readonce::entropy {

void AppendCumulative(std::span<const double> weights,
                      std::vector<Chance>& cumulative) {
  const Extended total =
      std::accumulate(weights.begin(), weights.end(), Extended(0));
  Extended sum = 0;
  for (const double weight : weights) {
    sum += weight;
    cumulative.push_back(static_cast<Chance>(sum / total * 0x1p63));
  }
}

GuidedIndex::GuidedIndex(std::span<const double> weights) {
  AppendCumulative(weights, cuts_);
  for (size_t index = 0; guide_.size() <= kGuides; guide_.push_back(index)) {
    while (index + 1 < weights.size() &&
           cuts_[index + 1] <= kCertain / kGuides * guide_.size())
      ++index;
  }
}

}  // namespace readonce::entropy
