#include "entropy/formats/numeral_code.h"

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

// Elias's method. Nine digits are uniform on 0..10^9-1, a range that splits
// into powers of two. Given the part, the place in it is that many fair bits.
void NumeralCode::AddDecimalDigit(int digit, std::vector<uint8_t>& bytes) {
  constexpr uint32_t kRange = 1'000'000'000;
  group_ = 10 * group_ + digit;
  if (++group_digits_ < 9) return;
  group_digits_ = 0;
  uint32_t value = std::exchange(group_, 0);
  for (int width = 29;; --width) {
    const uint32_t part = kRange & 1U << width;
    if (value < part) return packer_.Add(value, width, bytes);
    value -= part;
  }
}

}  // namespace readonce::entropy
