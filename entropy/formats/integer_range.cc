#include "entropy/formats/integer_range.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/health/cutoffs.h"
#include "entropy/health/surprise.h"

namespace readonce::entropy {
namespace {

// A sign and the 20 digits of 2^64.
constexpr size_t kLongestNumber = 21;
constexpr int kMostCells = 4096;
// Larger groups would waste fewer bits, but hide dependence from the health
// tests.
constexpr int kLargestGroup = 256;
constexpr uint64_t kHashBase =
    0xd1342543de82ef95;  // Odd, and otherwise arbitrary.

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

// One of the n numbers is the least, and all the others lie close above it.
bool SeenRange::IsTooNarrowFor(double size) const {
  const auto n = static_cast<double>(count_);
  return count_ > 1 &&
         (n - 1) * std::log2(size / static_cast<double>(range_.size())) -
                 std::log2(n) >
             kAlarmBitsPerByte;
}

absl::Status SeenRange::NotFilling(const std::string& what) const {
  return absl::InvalidArgumentError(absl::StrFormat(
      "it lists whole numbers from %d to %d, which do not fill %s; give the "
      "range that they were drawn from, as in `source_range` %s",
      range_.least, range_.most, what, range_.Text()));
}

RangeCode::RangeCode(IntegerRange range, bool by_digit, bool tested)
    : range_(range),
      by_digit_(by_digit),
      tested_(tested),
      cell_width_(range.size() <= kMostCells
                      ? 1
                      : static_cast<uint64_t>(range.size() / 256)),
      cells_(static_cast<size_t>(range.size() / cell_width_)),
      // At least 128 bits, so that no two lists share a window by chance.
      window_length_(
          128 / (std::bit_width(static_cast<uint64_t>(range.size() / 2))) + 1) {
  for (size_t i = 0; i < window_length_; ++i) oldest_weight_ *= kHashBase;
}

bool RangeCode::Add(absl::string_view token, std::vector<uint8_t>& bytes) {
  if (by_digit_) {
    return std::all_of(token.begin(), token.end(), [&](char c) {
      return c >= '0' && c <= '9' && AddValue(c - '0', bytes);
    });
  }
  absl::int128 value = 0;
  return token.size() <= kLongestNumber && absl::SimpleAtoi(token, &value) &&
         AddValue(value, bytes);
}

bool RangeCode::AddValue(absl::int128 value, std::vector<uint8_t>& bytes) {
  if (value < range_.least || value > range_.most) return false;
  const auto place = static_cast<uint64_t>(value - range_.least);
  seen_.Add(value);
  if (place / cell_width_ < cells_.size()) ++cells_[place / cell_width_];
  Remember(static_cast<uint64_t>(value));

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
  if (seen_.range().size() > 1 &&
      seen_.IsTooNarrowFor(static_cast<double>(range_.size())))
    return seen_.NotFilling("the range " + range_.Text());
  const auto [uneven, even] = SurpriseOfCounts(cells_);
  if (std::max(uneven, even) <= kAlarmBitsPerByte) return absl::OkStatus();
  const auto [least, most] = std::minmax_element(cells_.begin(), cells_.end());
  return absl::DataLossError(absl::StrCat(
      "failed the range test (", seen_.count(), " numbers fall too ",
      uneven > even ? "unevenly" : "evenly", " on ", range_.Text(), ": from ",
      *least, " to ", *most,
      cell_width_ == 1 ? " times each)" : " in equal parts of it)"));
}

// Keeps the smallest hashes of a window of numbers. They are part of the
// ledger's format.
void RangeCode::Remember(uint64_t value) {
  window_.push_back(MixForLandmark(value));
  window_hash_ = window_hash_ * kHashBase + window_.back();
  if (window_.size() <= window_length_) return;
  window_hash_ -= oldest_weight_ * window_.front();
  window_.pop_front();
  KeepSmallest(MixForLandmark(window_hash_), landmarks_);
}

}  // namespace readonce::entropy
