#include "entropy/health/regularities.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "entropy/health/cutoffs.h"

namespace readonce::entropy {
namespace {

// This many bytes of text in a row fail. 95 of the 256 values are text, so each
// such byte is 1.43 bits of evidence.
constexpr uint64_t kLongestText = kPatternAlarmBits * 100 / 143 + 1;
// This many predictable frames in a row fail. Each is 8 bits of evidence.
constexpr int kMostFrames = kPatternAlarmBits / 8 + 1;

}  // namespace

uint8_t Regularities::Steps::Add(uint8_t byte) {
  Place& place = places[next];
  if (++next == places.size()) next = 0;
  const auto step = static_cast<uint8_t>(byte - place.last);
  place = {byte, step,
           static_cast<uint8_t>(
               step == place.step ? std::min(place.run + 1, 255) : 0)};
  return place.run;
}

// With less than a full bit, a sample may be a word of any width that divides
// 24, and a run may begin and end within one.
Regularities::Regularities(double entropy_per_bit)
    : full_entropy_(entropy_per_bit == 1),
      longest_ramp_(static_cast<uint64_t>(
                        std::ceil(kPatternAlarmBits / (8 * entropy_per_bit))) +
                    (full_entropy_ ? 0 : 2 * kSampleBytes.back())),
      ramp_(full_entropy_ ? 1 : 24) {}

std::string Regularities::Test(std::span<const uint8_t> block) {
  for (const uint8_t byte : block) {
    ramp_bytes_ = ramp_.Add(byte) > 0 ? ramp_bytes_ + 1 : 0;
    if (ramp_bytes_ >= longest_ramp_)
      return absl::StrCat(ramp_bytes_,
                          " bytes go in equal steps, as a counter's do");
    if (!full_entropy_) continue;
    text_bytes_ = byte >= ' ' && byte <= '~' ? text_bytes_ + 1 : 0;
    if (text_bytes_ >= kLongestText)
      return absl::StrCat(text_bytes_, " bytes in a row are text");
    for (Steps& frame : frames_) {
      if (frame.Add(byte) >= kMostFrames)
        return absl::StrCat(
            "bytes ", frame.places.size(),
            " apart are equal or count up, as in a device's frames");
    }
  }
  return "";
}

}  // namespace readonce::entropy
