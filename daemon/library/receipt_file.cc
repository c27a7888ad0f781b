#include "daemon/library/receipt_file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstring>
#include <filesystem>
#include <utility>

#include "absl/strings/match.h"
#include "daemon/catalog/failure.h"
#include "daemon/versions/protobuf.h"
#include "daemon/workers/limits.h"
#include "entropy/formats/receipt_mark.h"
#include "entropy/status_macros.h"

namespace readonce::library {
namespace {

using workers::Checksum;
using workers::FrameHead;

// Reads fewer bytes at the end of the file, or after an error.
void ReadAt(const entropy::File& file, uint64_t offset, size_t size,
            std::string& bytes) {
  bytes.resize(size);
  size_t done = 0;
  for (ssize_t count = 1; done < size && count > 0;
       done += std::max<ssize_t>(count, 0))
    count =
        TEMP_FAILURE_RETRY(pread(file.descriptor(), &bytes[done], size - done,
                                 static_cast<off_t>(offset + done)));
  bytes.resize(done);
}

absl::Status CannotWrite(const std::string& path) {
  return Fail(v1::Failure::REASON_INTERNAL, "receipt",
              "cannot write the receipt ", path, ": ", entropy::ErrorText(),
              "; the run ends here, and the receipt replays what it holds");
}

bool EndsWithClosing(const entropy::File& file) {
  constexpr off_t kClosingBytes =
      FrameHead::kBytes + sizeof(uint64_t) + sizeof(Checksum);
  const off_t size = lseek(file.descriptor(), 0, SEEK_END);
  if (size < kClosingBytes) return false;
  std::string bytes;
  ReadAt(file, size - kClosingBytes, FrameHead::kBytes, bytes);
  const std::optional<FrameHead> head = FrameHead::Parse(bytes);
  return head && head->kind == FrameHead::kClosing;
}

// The file must end with a whole frame.
absl::Status AppendFrame(const entropy::File& file, const std::string& path,
                         FrameHead::Kind kind, absl::string_view contents) {
  Checksum last = {};
  std::string frame;
  ReadAt(file, lseek(file.descriptor(), 0, SEEK_END) - last.size(), last.size(),
         frame);
  frame.copy(last.data(), last.size());
  frame = workers::NewFrame(contents);
  workers::Seal(kind, 0, last, frame);
  return file.WriteAll(frame) ? absl::OkStatus() : CannotWrite(path);
}

// Returns false if the frame cannot stand here.
bool TakeFrame(const FrameHead& head, uint64_t offset,
               absl::string_view contents, Receipt& receipt) {
  const auto parse = [&](google::protobuf::Message& message) {
    const versions::QuietProtobuf quiet;
    return message.ParseFromArray(contents.data(),
                                  static_cast<int>(contents.size()));
  };
  const auto copy = [&](auto& plain) {
    if (contents.size() == sizeof(plain))
      std::memcpy(static_cast<void*>(&plain), contents.data(), sizeof(plain));
    return contents.size() == sizeof(plain);
  };
  if (receipt.bits.empty()) {
    if (head.kind != FrameHead::kOpening || !parse(receipt.opening) ||
        receipt.opening.header().lanes() > workers::kMaxLanes)
      return false;
    receipt.bits.resize(receipt.opening.header().lanes());
    return !receipt.bits.empty();
  }
  if (receipt.closing)
    return head.kind == FrameHead::kOutput && !receipt.output &&
           parse(receipt.output.emplace());
  if (head.kind == FrameHead::kClosing) return copy(receipt.closing.emplace());
  if (workers::SampleMark mark; head.kind == FrameHead::kSamples) {
    const v1::SubscribeRequest& request = receipt.opening.request();
    const uint64_t asked = request.forever() ? UINT64_MAX
                           : !request.each().empty()
                               ? request.each(0).numbers_size()
                               : std::max<uint64_t>(request.count(), 1);
    if (!copy(mark) || mark.samples <= receipt.samples() ||
        mark.samples > asked)
      return false;
    receipt.marks.push_back(mark);
    return true;
  }
  if (head.kind != FrameHead::kBits || head.lane >= receipt.bits.size() ||
      head.length % 8 != 0)
    return false;
  receipt.bits[head.lane].push_back({offset, head.length});
  return true;
}

absl::Status CheckFirstLine(const Receipt& receipt) {
  std::string line;
  ReadAt(receipt.file, 0, workers::kReceiptLine.size(), line);
  if (line == workers::kReceiptLine) return absl::OkStatus();
  if (absl::StartsWith(workers::kReceiptLine, line))
    return Invalid("receipt", receipt.path,
                   " is empty or cut short, and holds no sample");
  return Invalid("receipt", receipt.path,
                 absl::StartsWith(line, entropy::kReceiptMark)
                     ? " is damaged in its first line, or has a later format "
                       "than 1; if so, upgrade readonce"
                     : " is not a receipt, or is damaged in its first line; if "
                       "it is compressed, unpack it");
}

}  // namespace

absl::StatusOr<std::shared_ptr<ReceiptWriter>> ReceiptWriter::Create(
    const std::string& path) {
  entropy::File file(
      open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (!file.is_open())
    return Invalid("receipt", "cannot create the receipt ", path, ": ",
                   entropy::ErrorText(), "; name a new file");
  std::error_code unknown;
  return std::make_shared<ReceiptWriter>(
      std::move(file), std::filesystem::absolute(path, unknown));
}

ReceiptWriter::~ReceiptWriter() {
  if (is_empty_) unlink(path_.c_str());
}

absl::Status ReceiptWriter::Write(absl::string_view bytes) {
  is_empty_ &= bytes.empty();
  return file_.WriteAll(bytes) ? absl::OkStatus() : CannotWrite(path_);
}

absl::Status CloseAsCancelled(const std::string& path) {
  const entropy::File file(open(path.c_str(), O_RDWR | O_APPEND | O_CLOEXEC));
  if (EndsWithClosing(file)) return absl::OkStatus();
  entropy::ThreadWaiter waiter;
  const auto receipt = Receipt::Open(path, waiter);
  if (!receipt.ok() || (*receipt)->closing ||
      FailureOf((*receipt)->ending).reason() !=
          v1::Failure::REASON_SOURCE_EXHAUSTED)
    return absl::OkStatus();
  const uint64_t size = (*receipt)->sound_bytes;
  if (ftruncate(file.descriptor(), static_cast<off_t>(size)) != 0)
    return CannotWrite(path);
  return AppendFrame(file, path, FrameHead::kClosing,
                     workers::BytesOf<uint64_t>(v1::Failure::REASON_CANCELLED));
}

absl::Status AppendOutput(const std::string& path,
                          const v1::ReceiptOutput& output) {
  const entropy::File file(open(path.c_str(), O_RDWR | O_APPEND | O_CLOEXEC));
  if (!EndsWithClosing(file)) return absl::OkStatus();
  return AppendFrame(file, path, FrameHead::kOutput,
                     output.SerializeAsString());
}

absl::StatusOr<std::shared_ptr<const Receipt>> Receipt::Open(
    const std::string& path, entropy::Waiter& waiter, bool only_opening) {
  RO_RETURN_IF_ERROR(workers::CheckCanChecksum());
  const auto receipt = std::make_shared<Receipt>();
  receipt->path = path;
  receipt->file =
      entropy::File(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  struct stat info {};
  if (!receipt->file.is_open() || fstat(receipt->file.descriptor(), &info) != 0)
    return Invalid("receipt", "cannot read the receipt ", path, ": ",
                   entropy::ErrorText());
  if (!S_ISREG(info.st_mode))
    return Invalid("receipt", "the receipt ", path,
                   " must be a file, not a pipe or a folder");
  RO_RETURN_IF_ERROR(CheckFirstLine(*receipt));

  const auto size = static_cast<uint64_t>(info.st_size);
  uint64_t offset = workers::kReceiptLine.size();
  bool is_damaged = false;
  Checksum last = {};
  for (std::string frame; size - offset >= FrameHead::kBytes &&
                          !(only_opening && !receipt->bits.empty());
       offset += frame.size()) {
    waiter.Yield();
    if (waiter.cancelled()) return absl::CancelledError("cancelled");
    ReadAt(receipt->file, offset, FrameHead::kBytes, frame);
    const std::optional<FrameHead> head = FrameHead::Parse(frame);
    is_damaged = !head;
    const size_t covered = FrameHead::kBytes + (head ? head->length : 0);
    if (!head || size - offset < covered + last.size()) break;
    ReadAt(receipt->file, offset, covered + last.size(), frame);
    const absl::string_view bytes = frame;
    last = workers::ChecksumOf(last, bytes.substr(0, covered));
    is_damaged =
        bytes.size() < covered ||
        bytes.substr(covered) != workers::BytesOf(last) ||
        !TakeFrame(*head, offset + FrameHead::kBytes,
                   bytes.substr(FrameHead::kBytes, head->length), *receipt);
    if (is_damaged) break;
  }
  receipt->sound_bytes = offset;
  const bool is_complete =
      receipt->closing &&
      (receipt->output ||
       receipt->opening.request().recording().format().empty());
  if (is_complete && offset == size) return receipt;
  const std::string where =
      absl::StrCat(" at byte ", offset, ", after ", receipt->samples(),
                   receipt->samples() == 1 ? " sample" : " samples");
  receipt->ending =
      is_damaged || is_complete
          ? Invalid("receipt", "the receipt ", path, " is damaged", where,
                    "; for any more, find another copy")
          : Fail(v1::Failure::REASON_SOURCE_EXHAUSTED, "receipt",
                 "the receipt ", path, " ends", where,
                 ": its run was killed or is still going, its disk was full, "
                 "or the file was cut short");
  if (receipt->bits.empty()) return receipt->ending;
  return receipt;
}

}  // namespace readonce::library
