#include "entropy/formats/layout.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace readonce::entropy {

absl::StatusOr<FormatRequest> FormatRequest::Parse(
    const std::string& format, std::optional<uint32_t> column,
    const std::string& byte_order) {
  // In the order of Format.
  constexpr std::array<absl::string_view, 12> kNames = {
      "auto",   "raw",     "bits",   "nibbles",   "hex",  "dump",
      "base64", "decimal", "digits", "dieharder", "json", "events"};
  const auto* const name =
      std::find(kNames.begin(), kNames.end(), format.empty() ? "auto" : format);
  if (name == kNames.end()) {
    return absl::InvalidArgumentError(
        absl::StrCat("`source_format` must be one of ",
                     absl::StrJoin(kNames, ", "), "; got '", format, "'"));
  }
  FormatRequest request{static_cast<Format>(name - kNames.begin()), column, {}};
  if (byte_order == "little") {
    request.byte_order = ByteOrder::kLittle;
  } else if (byte_order == "big") {
    request.byte_order = ByteOrder::kBig;
  } else if (!byte_order.empty()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "`source_byte_order` must be little or big; got '", byte_order, "'"));
  }
  return request;
}

}  // namespace readonce::entropy
