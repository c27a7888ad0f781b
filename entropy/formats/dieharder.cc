// Decodes the text files of the dieharder test suite, whose header says how
// wide their numbers are.
#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/formats/numeral_code.h"

namespace readonce::entropy {
namespace {

class DieharderDecoder final : public TokenDecoder {
 public:
  using TokenDecoder::TokenDecoder;

  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    return AddTokens(line, Tokens(line.text, " \t,\""), bytes);
  }
};

}  // namespace

absl::StatusOr<Detection> DetectDieharder(std::span<const Line> sample,
                                          const FormatRequest& request) {
  if (!request.Allows(Format::kDieharder)) return Detection();
  for (size_t i = 0; i < std::min(sample.size(), kMaxTitleLines); ++i) {
    absl::string_view text = sample[i].text;
    if (!absl::ConsumePrefix(&text, "numbit:")) continue;
    int bits = 0;
    if (!absl::SimpleAtoi(text, &bits) || bits < 1 || bits > 64) {
      return sample[i].Error("numbit must be from 1 to 64");
    }
    const ByteOrder order = request.byte_order.value_or(ByteOrder::kLittle);
    return Detection{std::make_unique<DieharderDecoder>(
                         NumeralCode::Numbers(10, bits, order)),
                     "dieharder text" + WordsNote(bits, order), i + 1};
  }
  return Detection();
}

}  // namespace readonce::entropy
