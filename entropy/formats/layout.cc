#include "entropy/formats/layout.h"

#include <algorithm>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"

namespace readonce::entropy {

std::string IntegerRange::Text() const {
  return absl::StrFormat("%d..%d", least, most);
}

absl::Status FormatRequest::SetRange(const std::string& text) {
  const std::pair<std::string, std::string> ends =
      absl::StrSplit(text, absl::MaxSplits("..", 1));
  const absl::int128 limit = absl::int128{1} << 64;
  IntegerRange given;
  if (!absl::SimpleAtoi(ends.first, &given.least) ||
      !absl::SimpleAtoi(ends.second, &given.most) || given.least < -limit ||
      given.most > limit || given.least >= given.most || given.size() > limit) {
    return absl::InvalidArgumentError(
        absl::StrCat("`source_range` must be LO..HI, such as 1..6, with from 2 "
                     "to 2^64 whole numbers; got '",
                     text, "'"));
  }
  if (format != Format::kAuto && format != Format::kDecimal &&
      format != Format::kDigits && format != Format::kJson) {
    return absl::InvalidArgumentError(
        "`source_range` is for a list of decimal numbers, so `source_format` "
        "must be auto, decimal, digits or json");
  }
  range = given;
  return absl::OkStatus();
}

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
