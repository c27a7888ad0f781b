// Decodes the "data" arrays in the JSON of ANU's quantum generator and of
// random.org.
#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "entropy/formats/base64.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/formats/numeral_code.h"

namespace readonce::entropy {
namespace {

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

constexpr const char* kBetweenItems = " \t,\"";

class JsonDecoder final : public TokenDecoder {
 public:
  using TokenDecoder::TokenDecoder;

  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    const std::string inside = arrays_.Inside(line.text);
    return AddTokens(line, Tokens(inside, kBetweenItems), bytes);
  }

 private:
  DataArrays arrays_;
};

// Decodes arrays of base64 strings. Writers of JSON may escape any of '/', '+'
// and '='.
class BlobDecoder final : public LineDecoder {
 public:
  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    for (const char c : arrays_.Inside(line.text)) {
      if (!Add(c, bytes))
        return line.Error("expected strings of base64; mend the line");
    }
    return absl::OkStatus();
  }

 private:
  bool Add(char c, std::vector<uint8_t>& bytes) {
    if (c == '\\' || !escape_.empty()) {
      escape_ += c;
      if (escape_.size() < (absl::StartsWith(escape_, "\\u") ? 6 : 2))
        return true;
      const std::string escape = std::exchange(escape_, "");
      if (escape == "\\n" || escape == "\\r") return true;
      if (escape == "\\/") return code_.Add('/', bytes);
      uint32_t point = 0;
      return absl::SimpleHexAtoi(escape.substr(2), &point) && point < 128 &&
             code_.Add(static_cast<char>(point), bytes);
    }
    if (c == '"') {
      code_.EndRun();
      in_string_ = !in_string_;
      return true;
    }
    return in_string_ ? code_.Add(c, bytes)
                      : c == ',' || absl::ascii_isspace(c);
  }

  DataArrays arrays_;
  Base64Code code_;
  bool in_string_ = false;
  std::string escape_;
};

absl::StatusOr<Detection> DetectBlobs(const std::string& inside) {
  // Random base64 has this many letters and digits, with neither of its other
  // two characters, only once in 2^64 times.
  constexpr size_t kLongRun = 1400;
  if (std::count_if(inside.begin(), inside.end(), absl::ascii_isalnum) >
          ptrdiff_t{kLongRun} &&
      inside.find_first_of("+/-_\\") == std::string::npos)
    return absl::InvalidArgumentError(
        "its strings have only letters and digits, so they are not base64; ask "
        "the service for blobs");
  return Detection{std::make_unique<BlobDecoder>(), "JSON with base64 data"};
}

absl::StatusOr<Detection> DetectNumbers(
    const std::vector<absl::string_view>& tokens, bool says_words,
    const FormatRequest& request) {
  if (request.range) {
    return Detection{
        std::make_unique<JsonDecoder>(NumeralCode::Range(
            {*request.range, /*by_digit=*/false, !request.is_raw_noise})),
        "JSON with whole numbers in " + request.range->Text()};
  }
  const auto long_numbers =
      std::count_if(tokens.begin(), tokens.end(), [](absl::string_view token) {
        return token.size() > 3 && token[0] != '-';
      });
  const int bits = says_words || 2 * long_numbers > std::ssize(tokens) ? 16 : 8;
  SeenRange seen;
  size_t too_large = 0;
  for (const absl::string_view token : tokens) {
    seen.AddIfNumber(token);
    if (int64_t value = 0;
        absl::SimpleAtoi(token, &value) && value >= 1 << bits)
      ++too_large;
  }
  // A few that are too large are damage, and get an error of their own.
  if (50 * too_large > tokens.size() ||
      (!request.is_raw_noise && seen.range().size() > 1 &&
       seen.IsTooNarrowFor(1 << bits)))
    return seen.NotFilling("bytes or 16-bit words");
  const ByteOrder order = request.byte_order.value_or(ByteOrder::kLittle);
  return Detection{
      std::make_unique<JsonDecoder>(NumeralCode::Numbers(10, bits, order)),
      "JSON data" + WordsNote(bits, order)};
}

}  // namespace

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
  const std::vector<absl::string_view> tokens = Tokens(inside, kBetweenItems);
  if (tokens.empty()) return Detection();
  if (request.range) return DetectNumbers(tokens, false, request);
  if (20 * LettersOfBase64(inside) > inside.size()) return DetectBlobs(inside);

  // The type may come after more data than the sample holds.
  const auto no_number =
      std::count_if(tokens.begin(), tokens.end(), [](absl::string_view token) {
        return token.find_first_not_of("-0123456789") !=
               absl::string_view::npos;
      });
  if (absl::StrContains(all, "\"hex") || 10 * no_number > std::ssize(tokens)) {
    return Detection{std::make_unique<JsonDecoder>(NumeralCode::Digits(16)),
                     "JSON with hexadecimal data"};
  }
  return DetectNumbers(tokens, absl::StrContains(all, "\"uint16\""), request);
}

}  // namespace readonce::entropy
