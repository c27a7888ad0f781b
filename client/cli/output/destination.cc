#include "client/cli/output/destination.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include "absl/strings/str_cat.h"

namespace readonce::cli {

using entropy::File;

namespace {

v1::ReceiptOutput Described(uint64_t bytes, entropy::Sha256Stream& hash) {
  const entropy::Digest digest = hash.Finish();
  v1::ReceiptOutput output;
  output.set_bytes(bytes);
  output.set_sha256(digest.data(), digest.size());
  return output;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Destination>> Destination::Open(
    const std::string& path) {
  if (path.empty() || path == "-") {
    return std::unique_ptr<Destination>(
        new Destination(File(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)),
                        "standard output", false, false));
  }
  File file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  const bool created = file.is_open();
  if (!created && errno == EEXIST)
    file = File(open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
  struct stat info {};
  if (!file.is_open() || fstat(file.descriptor(), &info) != 0) {
    return absl::InvalidArgumentError(absl::StrCat("cannot write ", path, ": ",
                                                   entropy::ErrorText(),
                                                   "; choose another -o"));
  }
  return std::unique_ptr<Destination>(
      new Destination(std::move(file), path, S_ISREG(info.st_mode), created));
}

Destination::~Destination() {
  if (created_ && written_ == 0) unlink(name_.c_str());
}

absl::Status Destination::Write(absl::string_view records,
                                absl::string_view closing) {
  if (records.empty()) return absl::OkStatus();
  if (prepare_) prepare_();
  const int file = file_.descriptor();
  if (is_file_ && written_ == 0 && ftruncate(file, 0) != 0) return Failure();
  if (!closing.empty() && lseek(file, written_, SEEK_SET) < 0) return Failure();
  if (file_.WriteAll(records) && file_.WriteAll(closing)) {
    written_ += static_cast<off_t>(records.size());
    has_rewritten_ |= !closing.empty();
    if (digest_ && !has_rewritten_)
      digest_->Add(records.data(), records.size());
    return absl::OkStatus();
  }
  absl::Status failure = Failure();
  if (!is_file_) return failure;
  if (written_ == 0) closing = "";
  // Put the closing back. It fitted before the failed write, so it fits again.
  if (ftruncate(file, written_) != 0 ||
      pwrite(file, closing.data(), closing.size(), written_) < 0)
    return Failure();
  return failure;
}

absl::Status Destination::RewriteStart(absl::string_view bytes) {
  has_rewritten_ = true;
  if (pwrite(file_.descriptor(), bytes.data(), bytes.size(), 0) !=
      std::ssize(bytes))
    return Failure();
  return absl::OkStatus();
}

absl::StatusOr<v1::ReceiptOutput> Destination::Describe() {
  if (has_rewritten_ || !digest_) return DescribeFile(name_);
  return Described(written_, *digest_);
}

absl::StatusOr<v1::ReceiptOutput> DescribeFile(const std::string& path) {
  const File file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  entropy::Sha256Stream digest;
  uint64_t bytes = 0;
  for (std::vector<uint8_t> piece(128 << 10);;) {
    const ssize_t count = file.is_open() ? file.Read(piece) : -1;
    if (count < 0)
      return absl::InvalidArgumentError(
          absl::StrCat("cannot read ", path, ": ", entropy::ErrorText()));
    if (count == 0) return Described(bytes, digest);
    digest.Add(piece.data(), count);
    bytes += count;
  }
}

bool Destination::ReaderHasGone() const {
  pollfd watched{file_.descriptor(), 0, 0};
  return poll(&watched, 1, 0) > 0 &&
         (watched.revents & (POLLERR | POLLHUP)) != 0;
}

absl::Status Destination::Failure() const {
  if (errno == EPIPE) return absl::AbortedError("the pipe is closed");
  return absl::UnknownError(
      absl::StrCat("cannot write ", name_, ": ", entropy::ErrorText()));
}

}  // namespace readonce::cli
