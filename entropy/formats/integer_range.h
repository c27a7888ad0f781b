// Turns lists of whole numbers that are uniform on a range, such as throws of a
// die, into fair bits, and tests that they are uniform.
#ifndef READONCE_ENTROPY_FORMATS_INTEGER_RANGE_H_
#define READONCE_ENTROPY_FORMATS_INTEGER_RANGE_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "entropy/byte_reader.h"
#include "entropy/formats/layout.h"

namespace readonce::entropy {

// Appends fair bits for a `value` that is uniform on 0..size-1, by Elias's
// method: the range splits into parts whose sizes are powers of two, and given
// the part, the place in it is a whole number of fair bits. `size` is at most
// 2^64.
void AddUniformValue(uint64_t value, absl::uint128 size, BitPacker& packer,
                     std::vector<uint8_t>& bytes);

// Parses a whole number, written as 4, -4, 4.0 or 4.000e+00.
std::optional<absl::int128> WholeNumber(absl::string_view token);

// The least and the greatest of some numbers.
class SeenRange {
 public:
  void Add(absl::int128 value);
  void AddIfNumber(absl::string_view token);

  // Whether the numbers lie too close together to be uniform on a range of that
  // size.
  bool IsTooNarrowFor(double size) const;
  // Returns an error that says that the numbers do not fill `what`, and tells
  // the user to give their range.
  absl::Status NotFilling(const std::string& what) const;

  const IntegerRange& range() const { return range_; }
  uint64_t count() const { return count_; }

 private:
  IntegerRange range_;
  uint64_t count_ = 0;
};

// Turns numbers that are uniform on a range into fair bits, exactly.
class RangeCode {
 public:
  // With `by_digit`, each digit of a token is a number. Unless `tested` is set,
  // Judge() passes everything.
  RangeCode(IntegerRange range, bool by_digit, bool tested);

  // False if the token is not a number in the range.
  bool Add(absl::string_view token, std::vector<uint8_t>& bytes);
  // Tests the numbers themselves, in which a fault shows sooner than in their
  // bits. It does so each time that their count has doubled, and when `last`
  // says that the list has ended.
  absl::Status Judge(bool last);

  const IntegerRange& range() const { return range_; }
  const std::set<uint64_t>& landmarks() const { return landmarks_; }

 private:
  bool AddValue(absl::int128 value, std::vector<uint8_t>& bytes);
  absl::Status JudgeCounts(const std::vector<uint64_t>& cells,
                           const std::string& what) const;
  void Count(uint64_t place, std::vector<uint64_t>& cells) const;
  void Remember(absl::int128 value);

  IntegerRange range_;
  bool by_digit_;
  bool tested_;
  BitPacker packer_;
  // Several small numbers are converted as one.
  uint64_t group_ = 0;
  absl::uint128 group_size_ = 1;

  SeenRange seen_;
  // `cells_` is a histogram of the numbers, with this many values to a cell.
  uint64_t cell_width_;
  std::vector<uint64_t> cells_;
  // These are histograms of the differences, modulo the range's size, between
  // numbers that stand 1, 2 and so on apart in the list.
  std::vector<std::vector<uint64_t>> steps_;
  uint64_t next_look_ = 256;

  std::deque<absl::int128> window_;  // The latest numbers.
  uint64_t window_hash_ = 0;
  uint64_t oldest_weight_ = 1;
  std::set<uint64_t> landmarks_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_INTEGER_RANGE_H_
