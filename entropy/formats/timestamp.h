// Parses the times in a log of random events, for events.cc.
#ifndef READONCE_ENTROPY_FORMATS_TIMESTAMP_H_
#define READONCE_ENTROPY_FORMATS_TIMESTAMP_H_

#include <optional>

#include "absl/numeric/int128.h"
#include "absl/strings/string_view.h"

namespace readonce::entropy {

// A time, in units of 10^-15 of whatever unit the text uses. It is an integer
// so that equal intervals tie, instead of being told apart by rounding, which
// is not random.
using Timestamp = absl::int128;

// Reads 12, 12.5, 1.25e1, 10:30:12.5 or 2026-01-31T10:30:12.5, the last with or
// without a zone.
std::optional<Timestamp> ParseTimestamp(absl::string_view text);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_TIMESTAMP_H_
