#include "entropy/formats/numeral_code.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"

namespace readonce::entropy {

int DigitValue(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  const int lower = c | 0x20;
  return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : 16;
}

bool NumeralCode::Add(absl::string_view token, std::vector<uint8_t>& bytes) {
  if (range_) return range_->Add(token, bytes);
  if (bits_ > 0) return AddNumber(token, bytes);
  for (const char c : token) {
    const int digit = DigitValue(c);
    if (digit >= base_) return false;
    if (base_ == 10) {
      AddDecimalDigit(digit, bytes);
    } else {
      packer_.Add(digit, base_ == 2 ? 1 : 4, bytes);
    }
  }
  return !token.empty();
}

std::string NumeralCode::Expected() const {
  if (range_) return "whole numbers in " + range_->range().Text();
  const char* kind = base_ == 2    ? "binary"
                     : base_ == 8  ? "octal"
                     : base_ == 10 ? "decimal"
                                   : "hexadecimal";
  return bits_ == 0 ? absl::StrCat(kind, " digits")
                    : absl::StrCat(kind, " numbers of ", bits_, " bits");
}

bool NumeralCode::AddNumber(absl::string_view token,
                            std::vector<uint8_t>& bytes) {
  const bool negative = base_ == 10 && absl::ConsumePrefix(&token, "-");
  const uint64_t most = ~uint64_t{0} >> (64 - bits_);
  uint64_t value = 0;
  const char* const end = token.data() + token.size();
  const auto [stop, error] = std::from_chars(token.data(), end, value, base_);
  if (error != std::errc() || stop != end ||
      value > (negative ? most / 2 + 1 : most)) {
    return false;
  }
  if (negative) value = -value & most;
  const bool little = order_ == ByteOrder::kLittle && (bits_ & 7) == 0;
  for (int done = 0; done < bits_; done += 8) {
    const int count = std::min(8, bits_ - done);
    const int shift = little ? done : bits_ - done - count;
    packer_.Add(value >> shift & ((1U << count) - 1), count, bytes);
  }
  return true;
}

// Nine digits are uniform on 0..10^9-1.
void NumeralCode::AddDecimalDigit(int digit, std::vector<uint8_t>& bytes) {
  constexpr uint32_t kRange = 1'000'000'000;
  group_ = 10 * group_ + digit;
  if (++group_digits_ < 9) return;
  group_digits_ = 0;
  AddUniformValue(std::exchange(group_, 0), kRange, packer_, bytes);
}

absl::Status TokenDecoder::AddTokens(
    const Line& line, const std::vector<absl::string_view>& tokens,
    std::vector<uint8_t>& bytes) {
  for (const absl::string_view token : tokens) {
    if (!code_.Add(token, bytes)) {
      return line.Error(
          absl::StrCat("expected ", code_.Expected(),
                       "; mend the line, pass over its like with "
                       "`source_skip`, drop a label with `source_prefix`, or "
                       "name the right `source_format`"));
    }
  }
  return absl::OkStatus();
}

bool TokenDecoder::RejectsAny(
    const std::vector<absl::string_view>& tokens) const {
  NumeralCode trial = code_;
  std::vector<uint8_t> ignored;
  return std::any_of(
      tokens.begin(), tokens.end(),
      [&](absl::string_view token) { return !trial.Add(token, ignored); });
}

std::string WordsNote(int bits, ByteOrder order) {
  if (bits <= 8 || (bits & 7) != 0) return "";
  return absl::StrCat(" of ", bits, "-bit words, ",
                      order == ByteOrder::kLittle ? "little" : "big",
                      "-endian (see `source_byte_order`)");
}

}  // namespace readonce::entropy
