// Decodes the pulses of a randomness beacon: the JSON of NIST IR 8213, or the
// XML of NIST's first version. Only each pulse's output counts. Its other
// values are inputs to that hash, or copies of earlier outputs.
#include <algorithm>
#include <charconv>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "entropy/formats/line_decoder.h"

namespace readonce::entropy {
namespace {

constexpr absl::string_view kKey = "outputValue";
// An output has 512 bits, which are this many hexadecimal digits.
constexpr size_t kDigits = 128;

class BeaconDecoder final : public LineDecoder {
 public:
  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    for (const char c : line.text) {
      if (matched_ < kKey.size()) {
        matched_ = c == kKey[matched_] ? matched_ + 1
                                       : static_cast<size_t>(c == kKey[0]);
      } else if (absl::ascii_isxdigit(c) && digits_.size() < kDigits) {
        digits_ += absl::ascii_tolower(c);
      } else if (!digits_.empty() || !absl::StrContains("\"':> \t", c)) {
        if (!EndValue(c, bytes))
          return line.Error(
              "expected an outputValue of 128 hexadecimal digits; fetch that "
              "pulse again");
      }
    }
    return absl::OkStatus();
  }

 private:
  bool EndValue(char next, std::vector<uint8_t>& bytes) {
    matched_ = 0;
    // XML's closing tag has the name too.
    if (digits_.empty()) return next == '<';
    if (digits_.size() < kDigits || absl::ascii_isalnum(next)) return false;
    // Whoever asks for the latest pulse too soon gets the same one again.
    if (digits_ != previous_) {
      for (size_t at = 0; at < kDigits; at += 2) {
        const char* const pair = digits_.data() + at;
        std::from_chars(pair, pair + 2, bytes.emplace_back(), 16);
      }
    }
    previous_ = std::exchange(digits_, "");
    return true;
  }

  size_t matched_ = 0;
  std::string digits_;
  std::string previous_;
};

}  // namespace

absl::StatusOr<Detection> DetectBeacon(std::span<const Line> sample,
                                       const FormatRequest& request) {
  std::string text;
  for (const Line& line : sample) text += line.text;
  if (!request.Allows(Format::kBeacon) || !absl::StrContains(text, kKey))
    return Detection();
  return Detection{std::make_unique<BeaconDecoder>(),
                   "a beacon's pulses, whose values are public", 0,
                   /*published=*/true};
}

}  // namespace readonce::entropy
