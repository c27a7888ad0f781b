#include "entropy/formats/integer_range.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/health/cutoffs.h"
#include "entropy/health/surprise.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

// The longest number has a sign and the 20 digits of 2^64.
constexpr size_t kLongestNumber = 21;
// A range of up to this many values has a histogram cell for each. A larger one
// is cut into about 256 cells.
constexpr int kMostCells = 4096;
// Numbers up to this far apart in the list are tested for dependence.
constexpr size_t kLags = 8;
// A landmark is the hash of this many numbers in a row. Even two lists of coin
// tosses do not share so many by chance.
constexpr size_t kWindow = 64;
// Small numbers are combined into groups with up to this many possible values
// before they become bits. Larger groups would waste fewer bits, but hide
// dependence from the health tests.
constexpr int kLargestGroup = 256;
// The multiplier of the rolling hash is odd, and otherwise arbitrary.
constexpr uint64_t kHashBase = 0xd1342543de82ef95;

}  // namespace

void AddUniformValue(uint64_t value, absl::uint128 size, BitPacker& packer,
                     std::vector<uint8_t>& bytes) {
  int width =
      absl::Uint128High64(size) > 0
          ? 64
          : static_cast<int>(std::bit_width(absl::Uint128Low64(size))) - 1;
  for (; width < 64; --width) {
    const uint64_t part = absl::Uint128Low64(size) & uint64_t{1} << width;
    if (value < part) break;
    value -= part;
  }
  if (width > 32) packer.Add(value >> 32, width - 32, bytes);
  packer.Add(value & 0xffff'ffff, std::min(width, 32), bytes);
}

std::optional<absl::int128> WholeNumber(absl::string_view token) {
  if (absl::int128 value = 0;
      token.size() <= kLongestNumber && absl::SimpleAtoi(token, &value))
    return value;
  double real = 0;
  if (token.find('.') == absl::string_view::npos ||
      !absl::SimpleAtod(token, &real) || real != std::floor(real))
    return std::nullopt;
  // With fewer digits than it has places, it has been rounded.
  const size_t digits =
      std::min(token.find_first_of("eE"), token.size()) - (real < 0 ? 2 : 1);
  if (std::abs(real) >= std::min(0x1p53, std::pow(10, digits)))
    return std::nullopt;
  return static_cast<int64_t>(real);
}

void SeenRange::Add(absl::int128 value) {
  range_ = count_++ == 0 ? IntegerRange{value, value}
                         : IntegerRange{std::min(range_.least, value),
                                        std::max(range_.most, value)};
}

void SeenRange::AddIfNumber(absl::string_view token) {
  if (absl::int128 value = 0;
      token.size() <= kLongestNumber && absl::SimpleAtoi(token, &value))
    Add(value);
}

// For n uniform numbers to be so close, one must be the least and all the
// others lie just above it. That has probability at most n (seen size /
// size)^(n - 1).
bool SeenRange::IsTooNarrowFor(double size) const {
  const auto n = static_cast<double>(count_);
  return count_ > 1 &&
         (n - 1) * std::log2(size / static_cast<double>(range_.size())) -
                 std::log2(n) >
             kAlarmBitsPerByte;
}

absl::Status SeenRange::NotFilling(const std::string& what) const {
  // Only with many numbers to each value are both ends sure to have been seen.
  const bool sure = count_ / 10 > range_.size();
  return absl::InvalidArgumentError(absl::StrFormat(
      "it lists whole numbers from %s%d to %d, which do not fill %s; give the "
      "range that they were drawn from, as in `source_range` %s",
      sure ? "" : "about ", range_.least, range_.most, what,
      sure || range_.size() <= 256 ? range_.Text() : "LO..HI"));
}

RangeCode::RangeCode(IntegerRange range, bool by_digit, bool tested)
    : range_(range),
      by_digit_(by_digit),
      tested_(tested),
      cell_width_(range.size() <= kMostCells
                      ? 1
                      : static_cast<uint64_t>(range.size() / 256)),
      cells_(static_cast<size_t>(range.size() / cell_width_)),
      steps_(kLags, cells_) {
  for (size_t i = 0; i < kWindow; ++i) oldest_weight_ *= kHashBase;
}

bool RangeCode::Add(absl::string_view token, std::vector<uint8_t>& bytes) {
  if (by_digit_) {
    return std::all_of(token.begin(), token.end(), [&](char c) {
      return c >= '0' && c <= '9' && AddValue(c - '0', bytes);
    });
  }
  const std::optional<absl::int128> value = WholeNumber(token);
  return value && AddValue(*value, bytes);
}

bool RangeCode::AddValue(absl::int128 value, std::vector<uint8_t>& bytes) {
  if (value < range_.least || value > range_.most) return false;
  const auto place = static_cast<uint64_t>(value - range_.least);
  seen_.Add(value);
  Count(place, cells_);
  for (size_t lag = 1; lag <= std::min(kLags, window_.size()); ++lag) {
    const absl::int128 step = value - window_[window_.size() - lag];
    Count(static_cast<uint64_t>(step < 0 ? step + range_.size() : step),
          steps_[lag - 1]);
  }
  Remember(value);

  const auto size = static_cast<absl::uint128>(range_.size());
  group_ = group_ * absl::Uint128Low64(size) + place;
  group_size_ *= size;
  if (size > kLargestGroup || group_size_ * size > kLargestGroup)
    AddUniformValue(std::exchange(group_, 0), std::exchange(group_size_, 1),
                    packer_, bytes);
  return true;
}

absl::Status RangeCode::Judge(bool last) {
  if (!tested_ || (!last && seen_.count() < next_look_))
    return absl::OkStatus();
  next_look_ = 2 * seen_.count();
  const IntegerRange& seen = seen_.range();
  const auto size = static_cast<double>(range_.size());
  const auto unused_end = static_cast<double>(
      std::max(seen.least - range_.least, range_.most - seen.most));
  if (seen.size() > 1 && static_cast<double>(seen_.count()) *
                                 std::log2(size / (size - unused_end)) >
                             kAlarmBitsPerByte)
    return seen_.NotFilling("the range " + range_.Text());
  RO_RETURN_IF_ERROR(JudgeCounts(cells_, "the numbers"));
  // Whatever the earlier number is, the step to an independent one is uniform.
  for (size_t lag = 1; lag <= kLags; ++lag) {
    RO_RETURN_IF_ERROR(JudgeCounts(
        steps_[lag - 1], absl::StrCat("are they sorted, or drawn without "
                                      "replacement? The steps between numbers ",
                                      lag, " apart")));
  }
  return absl::OkStatus();
}

absl::Status RangeCode::JudgeCounts(const std::vector<uint64_t>& cells,
                                    const std::string& what) const {
  const auto [uneven, even] = SurpriseOfCounts(cells);
  const auto [least, most] = std::minmax_element(cells.begin(), cells.end());
  const uint64_t total =
      std::accumulate(cells.begin(), cells.end(), uint64_t{0});
  const auto count = static_cast<double>(cells.size());
  // A value that never comes shows first in the emptiest cell. The last term
  // allows for any cell having been that one.
  const double rarest =
      SurpriseOfHits(*least, total, 1 / count) - std::log2(count);
  if (std::max({uneven, even, rarest}) <= kAlarmBitsPerByte)
    return absl::OkStatus();
  return absl::DataLossError(absl::StrCat(
      "failed the range test (", what, " fall too ",
      even > std::max(uneven, rarest) ? "evenly" : "unevenly", ": from ",
      *least, " to ", *most,
      cell_width_ == 1 ? " times each)" : " in equal parts of the range)"));
}

// A large range has a remainder that fills no cell.
void RangeCode::Count(uint64_t place, std::vector<uint64_t>& cells) const {
  if (place / cell_width_ < cells.size()) ++cells[place / cell_width_];
}

// Hashes each window of numbers, and keeps the smallest hashes as landmarks.
// They are part of the ledger's format.
void RangeCode::Remember(absl::int128 value) {
  window_.push_back(value);
  window_hash_ =
      window_hash_ * kHashBase + MixForLandmark(absl::Int128Low64(value));
  if (window_.size() <= kWindow) return;
  window_hash_ -=
      oldest_weight_ * MixForLandmark(absl::Int128Low64(window_.front()));
  window_.pop_front();
  KeepSmallest(MixForLandmark(window_hash_), landmarks_);
}

}  // namespace readonce::entropy
