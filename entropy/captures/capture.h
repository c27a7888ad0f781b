// Finds captures, which are files of recorded random bits, tests each one
// whole, and works out the identity by which the ledger knows it.
// capture_reader.h then spends them.
#ifndef READONCE_ENTROPY_CAPTURES_CAPTURE_H_
#define READONCE_ENTROPY_CAPTURES_CAPTURE_H_

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "entropy/byte_reader.h"
#include "entropy/captures/ledger.h"
#include "entropy/conditioning.h"
#include "entropy/formats/layout.h"
#include "entropy/source_record.h"

namespace readonce::entropy {

struct CaptureOptions {
  std::filesystem::path path;  // A file, or a folder of them.
  FormatRequest format;
  Conditioning conditioning;
  // The folder that holds the ledger. If none is given, the captures are
  // replayed from their start.
  std::optional<std::filesystem::path> state_dir;
};

// A file of recorded entropy that has passed the health tests, whole.
class Capture {
 public:
  // Checks the captures at `options.path`, and returns them in name order.
  static absl::StatusOr<std::vector<Capture>> CheckAll(
      const CaptureOptions& options,
      const std::shared_ptr<SourceRecord>& record, Waiter& waiter);

  const CaptureIdentity& identity() const { return identity_; }

  // Returns a reader of the decoded bytes, from the start. They end in an error
  // if the file is no longer the one that was checked, unless it has only
  // grown.
  ReaderOr Open(Waiter& waiter) const;

 private:
  Capture(std::filesystem::path path, FormatRequest format)
      : path_(std::move(path)), format_(std::move(format)) {}

  absl::Status Check(const Conditioning& conditioning, bool in_folder,
                     const std::shared_ptr<SourceRecord>& record,
                     Waiter& waiter);
  void AddPlainReadings(Waiter& waiter);

  std::filesystem::path path_;
  FormatRequest format_;
  CaptureIdentity identity_;
  // The checksum of each piece of the file, as it was when it was checked.
  std::shared_ptr<std::vector<size_t>> checksums_ =
      std::make_shared<std::vector<size_t>>();
  uint64_t file_bytes_ = 0;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_CAPTURES_CAPTURE_H_
