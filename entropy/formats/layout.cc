#include "entropy/formats/layout.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace readonce::entropy {

absl::StatusOr<FormatRequest> FormatRequest::Parse(
    const std::string& format, std::optional<uint32_t> column,
    const std::string& byte_order) {
  const auto* const name =
      std::find(kSourceFormats.begin(), kSourceFormats.end(),
                format.empty() ? "auto" : format);
  if (name == kSourceFormats.end()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "`source_format` must be one of ", absl::StrJoin(kSourceFormats, ", "),
        "; got '", format, "'"));
  }
  FormatRequest request{
      static_cast<Format>(name - kSourceFormats.begin()), column, {}};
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
