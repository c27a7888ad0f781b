// Base64 in either alphabet, wrapped or not, in one run or many.
#include <algorithm>

#include "absl/strings/ascii.h"
#include "entropy/byte_reader.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/formats/numeral_code.h"

namespace readonce::entropy {
namespace {

constexpr int kPadding = 64;
constexpr int kForeign = 65;

int SextetOf(char c) {
  if (absl::ascii_isupper(c)) return c - 'A';
  if (absl::ascii_islower(c)) return c - 'a' + 26;
  if (absl::ascii_isdigit(c)) return c - '0' + 52;
  if (c == '+' || c == '-') return 62;
  if (c == '/' || c == '_') return 63;
  return c == '=' ? kPadding : kForeign;
}

bool IsBase64(const Line& line) {
  return std::all_of(line.text.begin(), line.text.end(),
                     [](char c) { return SextetOf(c) != kForeign; });
}

class Base64Decoder final : public LineDecoder {
 public:
  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    for (const char c : line.text) {
      const int sextet = SextetOf(c);
      if (sextet == kForeign) {
        return line.Error(
            "expected base64; mend the line, or name the right "
            "`source_format`");
      }
      if (sextet == kPadding) {
        packer_ = {};  // The bits left over are filler.
      } else {
        packer_.Add(sextet, 6, bytes);
      }
    }
    return absl::OkStatus();
  }

 private:
  BitPacker packer_;
};

// It must have letters beyond f in both cases, which hex and base32 do not.
bool LooksLikeBase64(std::span<const Line> body) {
  size_t all = 0;
  size_t upper = 0;
  size_t lower = 0;
  for (const Line& line : body) {
    all += line.text.size();
    if (!IsBase64(line)) continue;
    for (const char c : line.text) {
      if (DigitValue(c) < 16 || absl::ascii_tolower(c) == 'x') continue;
      upper += absl::ascii_isupper(c) ? 1 : 0;
      lower += absl::ascii_islower(c) ? 1 : 0;
    }
  }
  return 20 * std::min(upper, lower) > all;
}

}  // namespace

absl::StatusOr<Detection> DetectBase64(std::span<const Line> sample,
                                       const FormatRequest& request) {
  if (request.format != Format::kBase64 &&
      !(request.format == Format::kAuto && LooksLikeBase64(Body(sample)))) {
    return Detection();
  }
  // A title of one word is valid base64, but shorter than the lines below it.
  const size_t titles = CountTitleLines(sample, [&](size_t index) {
    const size_t size = sample[index].text.size();
    return IsBase64(sample[index]) && (size >= sample[index + 1].text.size() ||
                                       (size >= 32 && (size & 3) == 0));
  });
  return Detection{std::make_unique<Base64Decoder>(), "base64", titles};
}

}  // namespace readonce::entropy
