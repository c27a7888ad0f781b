// Turns text as people save it into UTF-8 with no byte-order mark and with \n
// line ends. Bytes of a legacy code page pass through.
#ifndef READONCE_ENTROPY_FORMATS_TEXT_ENCODING_H_
#define READONCE_ENTROPY_FORMATS_TEXT_ENCODING_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace readonce::entropy {

class TextDecoder {
 public:
  // Returns the decoder for a file that begins with `sample`, or nothing if
  // that is not text. More than the fraction `least_ascii` of it must be
  // printable ASCII. Random bytes are 37% so, and the default keeps them out.
  static std::optional<TextDecoder> Detect(std::span<const uint8_t> sample,
                                           double least_ascii = 0.6);

  // Appends the text of the next bytes, which may end within a character.
  void Decode(std::span<const uint8_t> bytes, std::string& text);
  // Whether these bytes, as a whole file, are their own text and all ASCII.
  bool LeavesAlone(std::span<const uint8_t> bytes) const;

  // The encoding's name, which is empty for UTF-8 and ASCII.
  std::string name() const {
    return unit_bytes_ == 1 ? "" : "UTF-" + std::to_string(8 * unit_bytes_);
  }

 private:
  TextDecoder(int unit_bytes, bool big_endian)
      : unit_bytes_(unit_bytes), big_endian_(big_endian) {}

  void AddUnit(uint32_t unit, std::string& text);

  int unit_bytes_;
  bool big_endian_;
  uint32_t unit_ = 0;
  int filled_ = 0;
  uint32_t previous_ = 0;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_TEXT_ENCODING_H_
