// Writes and reads the file of a receipt.
#ifndef READONCE_DAEMON_LIBRARY_RECEIPT_FILE_H_
#define READONCE_DAEMON_LIBRARY_RECEIPT_FILE_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/packing.h"
#include "daemon/workers/receipt_format.h"
#include "entropy/file.h"
#include "entropy/waiter.h"

namespace readonce::library {

// A new file that only its owner may read. If nothing is written, it is removed
// again.
class ReceiptWriter {
 public:
  // It never writes over a file, which might be the only record of another run.
  static absl::StatusOr<std::shared_ptr<ReceiptWriter>> Create(
      const std::string& path);
  ReceiptWriter(entropy::File file, std::string path)
      : file_(std::move(file)), path_(std::move(path)) {}
  ~ReceiptWriter();

  absl::Status Write(absl::string_view bytes);

 private:
  const entropy::File file_;
  const std::string path_;
  bool is_empty_ = true;
};

// A daemon cannot send a receipt's end to a client that has cancelled. This
// drops any part of a frame and supplies that end, unless it is there.
absl::Status CloseAsCancelled(const std::string& path);

// Adds the last frame to a receipt from the command line, unless its stream was
// cut off.
absl::Status AppendOutput(const std::string& path,
                          const v1::ReceiptOutput& output);

// What a receipt holds, up to any damage. The bits stay in the file.
struct Receipt {
  struct Stretch {
    uint64_t offset;
    uint32_t bytes;
  };

  // Reads the whole file, and checks every frame. It fails if the opening
  // cannot be read. With `only_opening` it stops there.
  static absl::StatusOr<std::shared_ptr<const Receipt>> Open(
      const std::string& path, entropy::Waiter& waiter,
      bool only_opening = false);

  uint64_t samples() const { return marks.empty() ? 0 : marks.back().samples; }
  Packing packing() const {
    return {opening.header().layout(), opening.number_bytes() == 1};
  }

  std::string path;
  entropy::File file;
  v1::ReceiptOpening opening;
  std::vector<std::vector<Stretch>> bits;  // By lane.
  std::vector<workers::SampleMark> marks;
  std::optional<uint64_t> closing;
  std::optional<v1::ReceiptOutput> output;
  // Unless the file is whole, this says where it ends and why.
  absl::Status ending;
  uint64_t sound_bytes = 0;  // Up to the end of the last sound frame.
};

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_RECEIPT_FILE_H_
