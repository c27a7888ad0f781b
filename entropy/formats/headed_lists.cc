// Lists whose header says what their numbers are: dieharder's text files, and
// the JSON of the ANU quantum generator.
#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/formats/numeral_code.h"

namespace readonce::entropy {
namespace {

absl::Status AddTokens(const Line& line, absl::string_view text,
                       NumeralCode& code, std::vector<uint8_t>& bytes) {
  for (const absl::string_view token : Tokens(text, " \t,\"")) {
    if (!code.Add(token, bytes)) {
      return line.Error(
          absl::StrCat("expected ", code.Expected(), "; mend the line"));
    }
  }
  return absl::OkStatus();
}

// Such words were made as numbers, so no byte order is the file's own.
std::string WordsNote(int bits, ByteOrder order) {
  if (bits <= 8 || (bits & 7) != 0) return "";
  return absl::StrCat(" of ", bits, "-bit words, ",
                      order == ByteOrder::kLittle ? "little" : "big",
                      "-endian (see `source_byte_order`)");
}

class DieharderDecoder final : public LineDecoder {
 public:
  explicit DieharderDecoder(NumeralCode code) : code_(code) {}

  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    return AddTokens(line, line.text, code_, bytes);
  }

 private:
  NumeralCode code_;
};

// Finds the insides of every "data" array, in one response or in many.
class DataArrays {
 public:
  std::string Inside(absl::string_view text) {
    constexpr absl::string_view kOpening = "\"data\":[";
    std::string inside;
    for (const char c : text) {
      if (matched_ == kOpening.size()) {
        inside += c == ']' ? ' ' : c;
        if (c == ']') matched_ = 0;
      } else if (c == kOpening[matched_]) {
        ++matched_;
      } else if (!absl::ascii_isspace(c)) {
        matched_ = c == '"' ? 1 : 0;
      }
    }
    return inside;
  }

 private:
  size_t matched_ = 0;
};

class JsonDecoder final : public LineDecoder {
 public:
  explicit JsonDecoder(NumeralCode code) : code_(code) {}

  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    return AddTokens(line, arrays_.Inside(line.text), code_, bytes);
  }

 private:
  DataArrays arrays_;
  NumeralCode code_;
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

absl::StatusOr<Detection> DetectJson(std::span<const Line> sample,
                                     const FormatRequest& request) {
  if (!request.Allows(Format::kJson)) return Detection();
  DataArrays arrays;
  std::string all;
  std::string inside;
  for (const Line& line : sample) {
    all += line.text;
    absl::StrAppend(&inside, arrays.Inside(line.text), " ");
  }
  const std::vector<absl::string_view> tokens = Tokens(inside, " \t,\"");
  if (tokens.empty()) return Detection();

  // The type may come after more data than the sample holds.
  const auto count = [&](auto test) {
    return std::count_if(tokens.begin(), tokens.end(), test);
  };
  const auto no_number = count([](absl::string_view token) {
    return token.find_first_not_of("0123456789") != absl::string_view::npos;
  });
  if (absl::StrContains(all, "\"hex") || 10 * no_number > std::ssize(tokens)) {
    return Detection{std::make_unique<JsonDecoder>(NumeralCode::Digits(16)),
                     "JSON with hexadecimal data"};
  }
  const auto long_numbers =
      count([](absl::string_view token) { return token.size() > 3; });
  const int bits = absl::StrContains(all, "\"uint16\"") ||
                           2 * long_numbers > std::ssize(tokens)
                       ? 16
                       : 8;
  const ByteOrder order = request.byte_order.value_or(ByteOrder::kLittle);
  return Detection{
      std::make_unique<JsonDecoder>(NumeralCode::Numbers(10, bits, order)),
      "JSON data" + WordsNote(bits, order)};
}

}  // namespace readonce::entropy
