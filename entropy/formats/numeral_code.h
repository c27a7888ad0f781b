#ifndef READONCE_ENTROPY_FORMATS_NUMERAL_CODE_H_
#define READONCE_ENTROPY_FORMATS_NUMERAL_CODE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "entropy/byte_reader.h"
#include "entropy/formats/layout.h"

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

  // False if the token is not of this code.
  bool Add(absl::string_view token, std::vector<uint8_t>& bytes);

  // What a token should be, for an error message.
  std::string Expected() const;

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
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_NUMERAL_CODE_H_
