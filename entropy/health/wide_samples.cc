#include "entropy/health/wide_samples.h"

#include <algorithm>
#include <vector>

namespace readonce::entropy {
namespace {

uint32_t LikeFirst(std::span<const uint8_t> samples, size_t width) {
  uint32_t count = 0;
  for (size_t i = 0; i + width <= samples.size(); i += width)
    count +=
        std::equal(samples.data(), samples.data() + width, samples.data() + i)
            ? 1
            : 0;
  return count;
}

}  // namespace

WideSamples::WideSamples(double entropy_per_bit) {
  for (size_t i = 0; i < cutoffs_.size(); ++i)
    cutoffs_[i] = ProportionCutoff(entropy_per_bit, kSampleBytes[i]);
}

bool WideSamples::Explain(std::span<const uint8_t> block, uint64_t offset) {
  for (size_t i = 0; i < block.size(); ++i)
    by_offset_[(offset + i) % by_offset_.size()] +=
        block[i] == block[0] ? 1 : 0;
  for (size_t i = 1; i < cutoffs_.size(); ++i) {
    const size_t width = kSampleBytes[i];
    const size_t to_next_sample =
        std::min<size_t>((width - offset % width) % width, block.size());
    if (KeepsToPlaces(width) &&
        LikeFirst(block.subspan(to_next_sample), width) < cutoffs_[i])
      return true;
  }
  return false;
}

bool WideSamples::KeepsToPlaces(size_t width) const {
  std::vector<uint64_t> by_place(width);
  for (size_t i = 0; i < by_offset_.size(); ++i)
    by_place[i % width] += by_offset_[i];
  const auto [least, most] = std::ranges::minmax_element(by_place);
  // The favoured bytes must be over 1.5 times as common at one place as at
  // another.
  return 2 * *most > 3 * *least;
}

}  // namespace readonce::entropy
