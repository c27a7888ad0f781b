#ifndef READONCE_ENTROPY_FORMATS_LAYOUT_H_
#define READONCE_ENTROPY_FORMATS_LAYOUT_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"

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
};

// Their names, in that order.
inline constexpr auto kSourceFormats = std::to_array<absl::string_view>(
    {"auto", "raw", "bits", "nibbles", "hex", "dump", "base64", "decimal",
     "digits", "dieharder", "json", "events"});

enum class ByteOrder { kLittle, kBig };

// What the user says about a source's layout. The rest is detected.
struct FormatRequest {
  static absl::StatusOr<FormatRequest> Parse(const std::string& format,
                                             std::optional<uint32_t> column,
                                             const std::string& byte_order);

  bool Allows(Format other) const {
    return format == Format::kAuto || format == other;
  }

  Format format = Format::kAuto;
  // From 0: the column of event times, or else the first column of data.
  std::optional<uint32_t> column;
  std::optional<ByteOrder> byte_order;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_LAYOUT_H_
