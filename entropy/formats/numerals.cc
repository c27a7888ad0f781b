// Detects and decodes lists of binary, decimal or hexadecimal tokens, however
// they are grouped. This is the most general text format, and is tried last.
#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/formats/numeral_code.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

// How a line is cut into bare tokens.
struct Syntax {
  std::string separators = " \t,;[](){\"'\\";
  std::vector<std::string> prefixes = {"0x", "0X", "x"};
  uint32_t first_column = 0;

  std::vector<absl::string_view> Split(const Line& line) const {
    absl::string_view text = line.text;
    // In an array in source code, only what is between the brackets counts.
    if (const size_t equals = text.find('=');
        equals != absl::string_view::npos) {
      const size_t open = text.find_first_of("[{(", equals);
      if (open != absl::string_view::npos) text.remove_prefix(open);
    }
    std::vector<absl::string_view> tokens =
        Tokens(text.substr(0, text.find('}')), separators);
    if (line.begins) {
      tokens.erase(tokens.begin(),
                   tokens.begin() +
                       std::min<ptrdiff_t>(first_column, std::ssize(tokens)));
    }
    for (absl::string_view& token : tokens) {
      for (const std::string& prefix : prefixes) {
        if (token.size() > prefix.size()) absl::ConsumePrefix(&token, prefix);
      }
    }
    return tokens;
  }
};

bool ClosesArray(const Line& line) { return absl::StrContains(line.text, '}'); }

class NumeralDecoder final : public TokenDecoder {
 public:
  NumeralDecoder(Syntax syntax, NumeralCode code)
      : TokenDecoder(std::move(code)), syntax_(std::move(syntax)) {}

  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    // After its array, `xxd -i` declares the length.
    if (closed_ && absl::StrContains(line.text, "_len"))
      return absl::OkStatus();
    closed_ = ClosesArray(line);
    return AddTokens(line, syntax_.Split(line), bytes);
  }

  bool Rejects(const Line& line) const override {
    return !ClosesArray(line) && RejectsAny(syntax_.Split(line));
  }

 private:
  const Syntax syntax_;
  bool closed_ = false;
};

// What the tokens of the body look like.
struct Census {
  Census(std::span<const Line> body, const Syntax& syntax) {
    for (const Line& line : body) {
      for (const absl::string_view token : syntax.Split(line)) Count(token);
    }
  }

  void Count(absl::string_view token) {
    // The very last token may have been cut short.
    if (last_width > 0) narrowest = std::min(narrowest, last_width);
    last_width = token.size();
    widest = std::max(widest, token.size());
    leading_zero |= token.size() > 1 && token[0] == '0';
    numbers.AddIfNumber(token);
    is_signed |= absl::ConsumePrefix(&token, "-");
    for (const char c : token) ++characters[DigitValue(c)];
    if (uint64_t value = 0; absl::SimpleAtoi(token, &value))
      values.push_back(value);
  }

  // The fraction of the characters whose DigitValue() is from `first` to
  // `last`.
  double Share(int first, int last) const {
    double part = 0;
    double all = 0;
    for (int value = 0; value <= 16; ++value) {
      all += static_cast<double>(characters[value]);
      if (value >= first && value <= last)
        part += static_cast<double>(characters[value]);
    }
    return all > 0 ? part / all : 1;
  }

  // Leaves out the top 2%, so that a damaged line gets an error of its own.
  uint64_t TypicalLargest() const {
    std::vector<uint64_t> sorted = values;
    std::sort(sorted.begin(), sorted.end());
    return sorted.empty() ? 0 : sorted[sorted.size() * 49 / 50];
  }

  // Returns the range of the characters that are decimal digits.
  SeenRange Digits() const {
    SeenRange digits;
    for (int digit = 0; digit <= 9; ++digit) {
      for (uint64_t i = 0; i < characters[digit]; ++i) digits.Add(digit);
    }
    return digits;
  }

  bool fixed_width() const { return narrowest >= widest; }
  // Whether the numbers have lost their leading zeros, as when Python's hex()
  // prints them.
  bool unpadded() const { return !fixed_width() && !leading_zero; }

  // These counts are indexed by DigitValue().
  std::array<uint64_t, 17> characters{};
  std::vector<uint64_t> values;  // Without their signs.
  SeenRange numbers;
  size_t narrowest = ~size_t{0};
  size_t widest = 0;
  size_t last_width = 0;
  bool leading_zero = false;
  bool is_signed = false;
};

Syntax SyntaxOf(std::span<const Line> body, const FormatRequest& request) {
  Syntax syntax;
  syntax.first_column = request.column.value_or(0);
  // Columns are then counted as a spreadsheet would, with a date as one.
  if (request.range && syntax.first_column > 0) return syntax;
  // These characters are separators only if at least half the body's lines have
  // them within tokens. Otherwise a date in a title would pass for data.
  for (const char c : {':', '-', '_', '|'}) {
    const auto within = std::ranges::count_if(body, [&](const Line& line) {
      const size_t at = line.text.find(c, 1);
      return at != std::string::npos &&
             (c != '-' || absl::ascii_isalnum(line.text[at - 1]));
    });
    if (2 * within >= std::ssize(body)) syntax.separators += c;
  }
  const std::vector<absl::string_view> tokens = syntax.Split(body.front());
  if (!tokens.empty() &&
      std::ranges::all_of(tokens, [](absl::string_view token) {
        return absl::StartsWith(token, "0b") && token.size() > 2 &&
               token.find_first_not_of("01", 2) == absl::string_view::npos;
      })) {
    syntax.prefixes = {"0b"};
  }
  return syntax;
}

// Whether the lines' first tokens rise in equal steps.
bool IsNumbered(std::span<const Line> body, const Syntax& syntax, int base) {
  constexpr size_t kEnough = 6;
  std::vector<uint64_t> numbers;
  for (const Line& line : body.first(std::min(body.size(), kEnough))) {
    std::vector<absl::string_view> tokens = syntax.Split(line);
    if (!line.begins || tokens.size() < 2) return false;
    absl::ConsumeSuffix(tokens.data(), ".");
    uint64_t& number = numbers.emplace_back();
    if (!(base == 10 ? absl::SimpleAtoi(tokens[0], &number)
                     : absl::SimpleHexAtoi(tokens[0], &number))) {
      return false;
    }
  }
  if (numbers.size() < 4 || numbers[1] <= numbers[0]) return false;
  return std::ranges::adjacent_find(numbers, [&](uint64_t a, uint64_t b) {
           return b - a != numbers[1] - numbers[0];
         }) == numbers.end();
}

// Whether every line begins with one word that is no numeral, such as "rng".
// The last line may be cut short, so it takes three for two to be compared.
bool IsLabelled(std::span<const Line> body, const Syntax& syntax) {
  const std::vector<absl::string_view> first = syntax.Split(body.front());
  return body.size() > 2 && first.size() > 1 &&
         std::ranges::any_of(first[0],
                             [](char c) {
                               return absl::ascii_isalpha(c) &&
                                      DigitValue(c) == 16;
                             }) &&
         std::ranges::all_of(
             body.first(body.size() - 1), [&](const Line& line) {
               const std::vector<absl::string_view> tokens = syntax.Split(line);
               return !tokens.empty() && tokens[0] == first[0];
             });
}

struct Reading {
  NumeralCode code;
  std::string description;
};

Format GuessFormat(const Census& census) {
  if (census.Share(10, 15) > 0.02) return Format::kHex;
  if (census.Share(2, 9) <= 0.02) return Format::kBits;
  // A run of digits too long for a number has no value at all.
  const bool byte_list = census.widest >= 3 && !census.values.empty() &&
                         census.TypicalLargest() <= 255;
  return byte_list || (census.unpadded() && census.widest <= 20)
             ? Format::kDecimal
             : Format::kDigits;
}

// A list that is stuck at one number is left to the health tests.
absl::Status CheckFills(const SeenRange& seen, double size,
                        const std::string& what, const FormatRequest& request) {
  return !request.is_raw_noise && seen.range().size() > 1 &&
                 seen.IsTooNarrowFor(size)
             ? seen.NotFilling(what)
             : absl::OkStatus();
}

Reading ReadingOfRange(const Census& census, const FormatRequest& request,
                       IntegerRange range) {
  // In a run such as 1536243 each digit is a number. But 01, 05 and 03 are
  // three numbers.
  const bool by_digit =
      request.format == Format::kDigits ||
      (request.format == Format::kAuto && range.least >= 0 && range.most <= 9 &&
       census.Share(10, 16) < 0.02 &&
       (census.values.empty() || census.TypicalLargest() > 9));
  return {NumeralCode::Range({range, by_digit, !request.is_raw_noise}),
          (by_digit ? "digits in " : "whole numbers in ") + range.Text()};
}

absl::StatusOr<Reading> ReadingOfDecimals(const Census& census,
                                          const FormatRequest& request) {
  const uint64_t largest = census.TypicalLargest()
                           << (census.is_signed ? 1 : 0);
  const int width =
      static_cast<int>(std::bit_width(largest - (largest > 0 ? 1 : 0)));
  if (width <= 8) {
    if (census.numbers.range().least == 1 && census.numbers.range().most == 256)
      return census.numbers.NotFilling("the bytes 0 to 255");
    RO_RETURN_IF_ERROR(CheckFills(census.numbers, 256, "bytes", request));
    return Reading{NumeralCode::Numbers(10, 8, ByteOrder::kBig),
                   "decimal bytes"};
  }
  if (width != 16 && width != 32 && width != 64) {
    return absl::InvalidArgumentError(absl::StrCat(
        census.numbers.NotFilling("bytes or 16-, 32- or 64-bit words")
            .message(),
        ", or if they are times give `source_format` events"));
  }
  const std::string words = absl::StrCat(width, "-bit decimal words");
  RO_RETURN_IF_ERROR(
      CheckFills(census.numbers, std::exp2(width), words, request));
  if (!request.byte_order) return AmbiguousByteOrder("it lists " + words);
  return Reading{NumeralCode::Numbers(10, width, *request.byte_order), words};
}

absl::StatusOr<Reading> ReadingOf(const Census& census,
                                  const FormatRequest& request) {
  if (request.range) return ReadingOfRange(census, request, *request.range);
  const Format format =
      request.format == Format::kAuto ? GuessFormat(census) : request.format;
  if (format == Format::kDecimal) return ReadingOfDecimals(census, request);
  if (format == Format::kDigits) {
    // These are octal bytes, as `od -An -b` writes them.
    if (request.format == Format::kAuto && census.widest == 3 &&
        census.Share(8, 9) == 0 && census.TypicalLargest() <= 377) {
      return Reading{NumeralCode::Numbers(8, 8, ByteOrder::kBig),
                     "octal bytes"};
    }
    if (census.fixed_width() && census.widest <= 20) {
      RO_RETURN_IF_ERROR(CheckFills(census.numbers, std::pow(10, census.widest),
                                    "their decimal digits", request));
    }
    RO_RETURN_IF_ERROR(
        CheckFills(census.Digits(), 10, "the decimal digits", request));
    return Reading{NumeralCode::Digits(10),
                   "decimal digits, 3.1 bits to a digit"};
  }
  const int base = format == Format::kHex ? 16 : 2;
  const size_t bits = census.widest * (base == 16 ? 4 : 1);
  const bool numbers = bits >= 8 && bits <= 64 && std::has_single_bit(bits) &&
                       (census.unpadded() || request.byte_order);
  return Reading{numbers ? NumeralCode::Numbers(
                               base, static_cast<int>(bits),
                               request.byte_order.value_or(ByteOrder::kBig))
                         : NumeralCode::Digits(base),
                 base == 16 ? "hexadecimal text" : "ASCII bits"};
}

// Whether a line that does not fit is damaged data rather than a title: it is
// as wide as the row below, and mostly numbers. A header that numbers the
// columns after a word, as in "run 1 2 3", is still a title.
bool IsDamagedRow(const std::vector<absl::string_view>& tokens,
                  ptrdiff_t misfits, size_t width_below) {
  bool counts_up = tokens.size() > 2;
  for (size_t i = 2; i < tokens.size(); ++i) {
    const auto before = WholeNumber(tokens[i - 1]);
    counts_up &= before && WholeNumber(tokens[i]) == *before + 1;
  }
  return tokens.size() == width_below && 4 * misfits <= std::ssize(tokens) &&
         !counts_up;
}

}  // namespace

absl::StatusOr<Detection> DetectNumerals(std::span<const Line> sample,
                                         const FormatRequest& request) {
  if (!request.Allows(Format::kBits) && !request.Allows(Format::kHex) &&
      !request.Allows(Format::kDecimal) && !request.Allows(Format::kDigits)) {
    return Detection();
  }
  const auto closing = std::ranges::find_if(sample, ClosesArray);
  if (closing != sample.end()) sample = {sample.begin(), closing + 1};
  const std::span<const Line> body = Body(sample);
  const Syntax syntax = SyntaxOf(body, request);
  if (IsNumbered(body, syntax, 10) || IsNumbered(body, syntax, 16)) {
    return body.front().Error(absl::StrCat(
        "the first column looks like line numbers, which are not random; skip "
        "it with `source_column` ",
        syntax.first_column + 1,
        ", or for event times give `source_format` events"));
  }
  if (IsLabelled(body, syntax)) {
    return absl::InvalidArgumentError(
        absl::StrCat("each line begins with the same word, which is not "
                     "random; skip it with `source_column` ",
                     syntax.first_column + 1, ", or with `source_prefix`"));
  }
  const Census census(body, syntax);
  // Apart from signs, characters that are not digits must be rare.
  if (request.format == Format::kAuto && !request.range &&
      census.Share(16, 16) > 0.05) {
    return Detection();
  }
  RO_ASSIGN_OR_RETURN(const Reading reading, ReadingOf(census, request));

  const size_t titles = CountTitleLines(sample, [&](size_t index) {
    const std::vector<absl::string_view> tokens = syntax.Split(sample[index]);
    std::vector<uint8_t> ignored;
    NumeralCode code = reading.code;
    const auto misfits =
        std::ranges::count_if(tokens, [&](absl::string_view token) {
          // A number out of range is damage, and no title.
          if (request.range)
            return !WholeNumber(token) && !code.Add(token, ignored);
          const bool grouped = census.fixed_width() && census.widest <= 16;
          return !code.Add(token, ignored) ||
                 (grouped && token.size() != census.widest);
        });
    return misfits == 0 || IsDamagedRow(tokens, misfits,
                                        syntax.Split(sample[index + 1]).size());
  });
  return Detection{std::make_unique<NumeralDecoder>(syntax, reading.code),
                   reading.description, titles};
}

}  // namespace readonce::entropy
