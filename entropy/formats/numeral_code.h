// Turns tokens of binary, octal, decimal or hexadecimal digits into bytes.
// Several text formats share this once they have found their tokens.
#ifndef READONCE_ENTROPY_FORMATS_NUMERAL_CODE_H_
#define READONCE_ENTROPY_FORMATS_NUMERAL_CODE_H_

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/string_view.h"
#include "entropy/byte_reader.h"
#include "entropy/formats/integer_range.h"
#include "entropy/formats/layout.h"
#include "entropy/formats/line_decoder.h"

namespace readonce::entropy {

// The value of a digit up to base 16; 16 or more for any other character.
int DigitValue(char c);

// How tokens of digits stand for bits.
class NumeralCode {
 public:
  // The digits run on from token to token. `base` is 2, 10 or 16.
  static NumeralCode Digits(int base) { return {base, 0, ByteOrder::kBig}; }
  // Each token is a number of 1 to 64 bits. A decimal one may be negative.
  static NumeralCode Numbers(int base, int bits, ByteOrder order) {
    return {base, bits, order};
  }

  static NumeralCode Range(RangeCode range) {
    NumeralCode code = Digits(10);
    code.range_ = std::move(range);
    return code;
  }

  // Appends any bytes that the token completes. Returns false if it is not
  // valid in this code.
  bool Add(absl::string_view token, std::vector<uint8_t>& bytes);

  // What a token should be, for an error message.
  std::string Expected() const;

  // These serve LineDecoder's methods of the same names.
  absl::Status Judge(bool last) {
    return range_ ? range_->Judge(last) : absl::OkStatus();
  }
  std::set<uint64_t> Landmarks() const {
    return range_ ? range_->landmarks() : std::set<uint64_t>();
  }

 private:
  NumeralCode(int base, int bits, ByteOrder order)
      : base_(base), bits_(bits), order_(order) {}

  bool AddNumber(absl::string_view token, std::vector<uint8_t>& bytes);
  void AddDecimalDigit(int digit, std::vector<uint8_t>& bytes);

  int base_;
  int bits_;
  ByteOrder order_;
  BitPacker packer_;
  uint32_t group_ = 0;
  int group_digits_ = 0;
  std::optional<RangeCode> range_;
};

// A decoder that finds tokens in lines, and leaves the rest to a code.
class TokenDecoder : public LineDecoder {
 public:
  explicit TokenDecoder(NumeralCode code) : code_(std::move(code)) {}

  absl::Status Judge(bool last) final { return code_.Judge(last); }
  std::set<uint64_t> Landmarks() const final { return code_.Landmarks(); }

 protected:
  absl::Status AddTokens(const Line& line,
                         const std::vector<absl::string_view>& tokens,
                         std::vector<uint8_t>& bytes);
  bool RejectsAny(const std::vector<absl::string_view>& tokens) const;

 private:
  NumeralCode code_;
};

// Returns a remark for users on which byte order is applied to words of this
// width, or "" if none is needed. Such words were made as numbers, so the file
// has no byte order of its own.
std::string WordsNote(int bits, ByteOrder order);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_NUMERAL_CODE_H_
