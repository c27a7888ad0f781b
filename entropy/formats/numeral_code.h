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
  // The digits run on from token to token. Base 2, 10 or 16.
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

  // False if the token is not of this code.
  bool Add(absl::string_view token, std::vector<uint8_t>& bytes);

  // What a token should be, for an error message.
  std::string Expected() const;

  // For LineDecoder's methods of these names.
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

// Such words were made as numbers, so no byte order is the file's own.
std::string WordsNote(int bits, ByteOrder order);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_NUMERAL_CODE_H_
