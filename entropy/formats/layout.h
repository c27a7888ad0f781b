// The formats in which random bits may be stored, and the options with which a
// user describes a file's format.
#ifndef READONCE_ENTROPY_FORMATS_LAYOUT_H_
#define READONCE_ENTROPY_FORMATS_LAYOUT_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/numeric/int128.h"
#include "absl/status/statusor.h"
#include "entropy/formats/line_pattern.h"

namespace readonce::entropy {

enum class Format {
  kAuto,
  kRaw,
  kBits,  // ASCII, or one to a byte.
  kNibbles,
  kHex,
  kDump,
  kBase64,
  kDecimal,
  kDigits,
  kDieharder,
  kJson,
  kEvents,
  kBeacon,
};

// The formats' names, in the order of the enum.
inline constexpr auto kSourceFormats = std::to_array<absl::string_view>(
    {"auto", "raw", "bits", "nibbles", "hex", "dump", "base64", "decimal",
     "digits", "dieharder", "json", "events", "beacon"});

enum class ByteOrder { kLittle, kBig };

// The whole numbers from `least` to `most`.
struct IntegerRange {
  absl::int128 size() const { return most - least + 1; }
  std::string Text() const;  // Such as "1..6".

  absl::int128 least = 0;
  absl::int128 most = 0;
};

// What the user says about a source's layout. The rest is detected.
struct FormatRequest {
  static absl::StatusOr<FormatRequest> Parse(const std::string& format,
                                             std::optional<uint32_t> column,
                                             const std::string& byte_order);

  absl::Status SetRange(const std::string& text);

  bool Allows(Format other) const {
    return format == Format::kAuto || format == other;
  }

  Format format = Format::kAuto;
  // The column of event times, or else the first column of data, counting from
  // 0.
  std::optional<uint32_t> column;
  std::optional<ByteOrder> byte_order;
  // If this is set, the source lists numbers that are uniform on this range.
  std::optional<IntegerRange> range = {};
  // Lines that match this are dropped.
  LinePattern skip = {};
  // Whether the source is to be conditioned, so that its numbers need not be
  // uniform.
  bool is_raw_noise = false;
  // In a line that matches this, the data begin after the match.
  LinePattern prefix = {};
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_LAYOUT_H_
