// Implements base64.h, and detects text that is base64: wrapped or not, in one
// run or many.
#include "entropy/formats/base64.h"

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
      if (!code_.Add(c, bytes)) {
        return line.Error(
            "expected base64; mend the line, or name the right "
            "`source_format`");
      }
    }
    return absl::OkStatus();
  }

 private:
  Base64Code code_;
};

bool LooksLikeBase64(std::span<const Line> body) {
  size_t all = 0;
  std::string fitting;
  for (const Line& line : body) {
    all += line.text.size();
    if (IsBase64(line)) fitting += line.text;
  }
  return 20 * LettersOfBase64(fitting) > all;
}

}  // namespace

bool Base64Code::Add(char c, std::vector<uint8_t>& bytes) {
  const int sextet = SextetOf(c);
  if (sextet == kPadding) EndRun();
  if (sextet < kPadding) packer_.Add(sextet, 6, bytes);
  return sextet != kForeign;
}

size_t LettersOfBase64(absl::string_view text) {
  size_t upper = 0;
  size_t lower = 0;
  for (const char c : text) {
    if (DigitValue(c) < 16 || absl::ascii_tolower(c) == 'x') continue;
    upper += absl::ascii_isupper(c) ? 1 : 0;
    lower += absl::ascii_islower(c) ? 1 : 0;
  }
  return std::min(upper, lower);
}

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
