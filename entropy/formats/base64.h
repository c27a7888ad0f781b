#ifndef READONCE_ENTROPY_FORMATS_BASE64_H_
#define READONCE_ENTROPY_FORMATS_BASE64_H_

#include <cstdint>
#include <vector>

#include "absl/strings/string_view.h"
#include "entropy/byte_reader.h"

namespace readonce::entropy {

// Base64 in either alphabet.
class Base64Code {
 public:
  // False if the character is not of base64.
  bool Add(char c, std::vector<uint8_t>& bytes);
  // The bits left over are filler.
  void EndRun() { packer_ = {}; }

 private:
  BitPacker packer_;
};

// How many letters of `text` lie beyond f, in the rarer of the two cases. Hex
// and base32 have none.
size_t LettersOfBase64(absl::string_view text);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_BASE64_H_
