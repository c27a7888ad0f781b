// Decodes base64, in the standard or the URL-safe alphabet, a character at a
// time.
#ifndef READONCE_ENTROPY_FORMATS_BASE64_H_
#define READONCE_ENTROPY_FORMATS_BASE64_H_

#include <cstdint>
#include <vector>

#include "absl/strings/string_view.h"
#include "entropy/byte_reader.h"

namespace readonce::entropy {

class Base64Code {
 public:
  // Appends any byte that `c` completes. Returns false if `c` is not a
  // character of base64.
  bool Add(char c, std::vector<uint8_t>& bytes);
  // Ends a run of base64, and drops the bits left over, which are filler.
  void EndRun() { packer_ = {}; }

 private:
  BitPacker packer_;
};

// Measures how much `text` looks like base64. It counts the letters after f,
// other than x, in each case, and returns the smaller count. For hex and base32
// that is 0.
size_t LettersOfBase64(absl::string_view text);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_BASE64_H_
