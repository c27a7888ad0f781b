// Reads and writes the ledger's text, as docs/ledger.md specifies it. Every
// later release must read every version that an earlier one wrote.
//
// A capture's "id" is a hash of its first decoded bytes. Its "landmarks" are
// fingerprints of its content, by which a file that overlaps it under another
// id is recognised.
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

// The entries are keyed by capture id.
using LedgerEntries = std::map<std::string, LedgerEntry>;

inline constexpr size_t kCaptureHeadBytes = 64;

// The id of a capture whose decoded bytes begin with `head`.
std::string CaptureId(std::span<const uint8_t, kCaptureHeadBytes> head);
// Returns the id's first 16 hexadecimal digits, as a landmark. A capture that
// has this landmark is the same data as the one with this id, read in another
// way.
uint64_t LandmarkOfId(const std::string& id);

std::string FormatLedger(const LedgerEntries& entries);
// An error's message is worded to follow "the ledger", as in "is corrupt".
absl::StatusOr<LedgerEntries> ParseLedger(const std::string& text);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_CAPTURES_LEDGER_FORMAT_H_
