// Where output goes: a file, or standard output. An existing file keeps its
// contents until the first write, and a new one that is never written is
// removed again.
#ifndef READONCE_CLIENT_CLI_OUTPUT_DESTINATION_H_
#define READONCE_CLIENT_CLI_OUTPUT_DESTINATION_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "entropy/file.h"
#include "entropy/sha256.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

class Destination {
 public:
  // "" and "-" are standard output.
  static absl::StatusOr<std::unique_ptr<Destination>> Open(
      const std::string& path);
  ~Destination();

  // Appends whole records. If that fails, a file is cut back to the last ones
  // that were written. Returns ABORTED if a pipe's reader has gone.
  //
  // `closing` is written after the last record, and the next call writes over
  // it. It may be given only if can_rewrite().
  absl::Status Write(absl::string_view records, absl::string_view closing = "");

  // Overwrites the first bytes of the file. It needs can_rewrite().
  absl::Status RewriteStart(absl::string_view bytes);
  bool can_rewrite() const { return is_file_; }

  // After this call it keeps a digest of what is written. Describe() gives
  // that, and how many bytes there are, once all are written.
  void KeepDigest() { digest_.emplace(); }
  absl::StatusOr<v1::ReceiptOutput> Describe();

  // Has `prepare` called before each write, or nothing if it is null.
  void BeforeWrites(std::function<void()> prepare) {
    prepare_ = std::move(prepare);
  }

  bool is_terminal() const { return isatty(file_.descriptor()) != 0; }
  bool ReaderHasGone() const;

 private:
  Destination(entropy::File file, std::string name, bool is_file, bool created)
      : file_(std::move(file)),
        name_(std::move(name)),
        is_file_(is_file),
        created_(created) {}

  absl::Status Failure() const;

  const entropy::File file_;
  const std::string name_;
  const bool is_file_;
  const bool created_;
  off_t written_ = 0;
  std::function<void()> prepare_;
  std::optional<entropy::Sha256Stream> digest_;
  bool has_rewritten_ = false;  // The digest is then out of date.
};

// Returns a file's size and digest.
absl::StatusOr<v1::ReceiptOutput> DescribeFile(const std::string& path);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_DESTINATION_H_
