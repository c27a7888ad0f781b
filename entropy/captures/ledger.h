// The ledger records on disk how much of each capture is spent, so that no bit
// is used twice. Any number of processes may share it. docs/ledger.md describes
// it, and ledger_format.h defines a capture's id and landmarks.
#ifndef READONCE_ENTROPY_CAPTURES_LEDGER_H_
#define READONCE_ENTROPY_CAPTURES_LEDGER_H_

#include <cstdint>
#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "entropy/captures/ledger_format.h"
#include "entropy/waiter.h"

namespace readonce::entropy {

// A capture as the ledger knows it: by its decoded content.
struct CaptureIdentity {
  std::string id;
  std::set<uint64_t> landmarks;
  uint64_t length = 0;  // Decoded bytes.
  std::string name;     // Only for people.
};

struct ByteRange {
  uint64_t begin = 0;
  uint64_t end = 0;
};

// A ledger that cannot be read or written gives FAILED_PRECONDITION: it is
// never assumed that nothing was spent.
class Ledger {
 public:
  explicit Ledger(std::filesystem::path directory)
      : directory_(std::move(directory)) {}

  // Returns the entries, without creating or changing any file.
  absl::StatusOr<LedgerEntries> Read() const;

  // Returns how many bytes of `capture` are spent according to `entries`. It is
  // an error if it overlaps another capture there.
  static absl::StatusOr<uint64_t> Spent(const LedgerEntries& entries,
                                        const CaptureIdentity& capture);

  // Marks about `bytes` more as spent, and returns them once that is on disk.
  // The range is empty if none are left.
  absl::StatusOr<ByteRange> Reserve(const CaptureIdentity& capture,
                                    uint64_t bytes, Waiter& waiter) const;

  // Takes back the unread end of a reservation, unless a later one follows it.
  absl::Status GiveBack(const CaptureIdentity& capture, ByteRange unread,
                        Waiter& waiter) const;

 private:
  // Runs `change` under the lock, and stores the result if it returns true.
  absl::Status Update(
      const std::function<absl::StatusOr<bool>(LedgerEntries&)>& change,
      Waiter& waiter) const;
  absl::Status Store(const LedgerEntries& entries) const;
  absl::Status Unwritable(const std::string& cause) const;

  std::filesystem::path directory_;
};

// Returns the ledger's folder: `given`, or else $STATE_DIRECTORY, or else
// readonce's XDG state folder.
absl::StatusOr<std::filesystem::path> StateDirectory(const std::string& given);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_CAPTURES_LEDGER_H_
