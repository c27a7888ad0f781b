// The ledger's text, as docs/ledger.md specifies it. Every later release must
// read every version that an earlier one wrote.
#ifndef READONCE_ENTROPY_CAPTURES_LEDGER_FORMAT_H_
#define READONCE_ENTROPY_CAPTURES_LEDGER_FORMAT_H_

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>

#include "absl/status/statusor.h"

namespace readonce::entropy {

struct LedgerEntry {
  uint64_t spent = 0;
  uint64_t length = 0;
  std::set<uint64_t> landmarks;
  std::string name;

  bool operator==(const LedgerEntry&) const = default;
};

// By capture id.
using LedgerEntries = std::map<std::string, LedgerEntry>;

inline constexpr size_t kCaptureHeadBytes = 64;

// The id of a capture whose decoded bytes begin with `head`.
std::string CaptureId(std::span<const uint8_t, kCaptureHeadBytes> head);
// Its first 16 digits. A capture that has this landmark is another reading of
// that one.
uint64_t LandmarkOfId(const std::string& id);

std::string FormatLedger(const LedgerEntries& entries);
// An error's message goes on from "the ledger".
absl::StatusOr<LedgerEntries> ParseLedger(const std::string& text);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_CAPTURES_LEDGER_FORMAT_H_
