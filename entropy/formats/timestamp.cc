#include "entropy/formats/timestamp.h"

#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/time/time.h"

namespace readonce::entropy {
namespace {

constexpr int64_t kUnitsPerOne = 1'000'000'000'000'000;

// Fractions are often doubles printed with all their noise, which rounding to
// 15 digits removes. At worst that makes the clock coarser.
std::optional<Timestamp> ParseFraction(absl::string_view text) {
  double value = 0;
  if (!absl::SimpleAtod(text, &value) || !(std::abs(value) < 1e20)) {
    return std::nullopt;
  }
  std::array<char, 32> buffer{};
  const char* const end =
      std::to_chars(buffer.begin(), buffer.end(), std::abs(value),
                    std::chars_format::scientific, 14)
          .ptr;
  // d.ddddddddddddddeXX
  buffer[1] = buffer[0];
  int64_t digits = 0;
  int exponent = 0;
  if (!absl::SimpleAtoi({&buffer[1], 15}, &digits) ||
      !absl::SimpleAtoi(absl::string_view(&buffer[17], end - &buffer[17]),
                        &exponent)) {
    return std::nullopt;
  }
  Timestamp time = digits;
  for (++exponent; exponent > 0; --exponent) time *= 10;
  for (; exponent < 0 && time != 0; ++exponent) time /= 10;
  return value < 0 ? -time : time;
}

std::optional<Timestamp> ParseClock(absl::string_view text) {
  for (const char* format :
       {"%H:%M:%E*S", "%Y-%m-%dT%H:%M:%E*S", "%Y-%m-%dT%H:%M:%E*S%Ez"}) {
    absl::Time time;
    if (absl::ParseTime(format, text, &time, nullptr)) {
      return Timestamp(absl::ToUnixNanos(time)) * 1'000'000;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Timestamp> ParseTimestamp(absl::string_view text) {
  if (int64_t whole = 0; absl::SimpleAtoi(text, &whole)) {
    return Timestamp(whole) * kUnitsPerOne;
  }
  return absl::StrContains(text, ':') ? ParseClock(text) : ParseFraction(text);
}

}  // namespace readonce::entropy
