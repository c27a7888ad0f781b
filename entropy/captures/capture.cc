#include "entropy/captures/capture.h"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "entropy/captures/ledger_format.h"
#include "entropy/file.h"
#include "entropy/formats/decoded_reader.h"
#include "entropy/health/tested_reader.h"
#include "entropy/sha256.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

namespace fs = std::filesystem;

// A file is read, and checksummed, in pieces of this size.
constexpr uint64_t kPieceBytes = 1 << 20;

// Reads the first `size` bytes of a file. The first pass records each piece's
// checksum and later passes must match it, so only tested bytes are ever used.
class FileReader final : public PieceReader {
 public:
  FileReader(File file, uint64_t size,
             std::shared_ptr<std::vector<size_t>> checksums)
      : file_(std::move(file)), left_(size), checksums_(std::move(checksums)) {}

 private:
  absl::StatusOr<bool> NextPiece(std::vector<uint8_t>& piece, size_t /*wanted*/,
                                 Waiter& waiter) override {
    piece.resize(std::min(left_, kPieceBytes));
    for (std::span<uint8_t> rest = piece; !rest.empty();) {
      const ssize_t count = file_.Read(rest);
      if (count < 0) return absl::UnavailableError(ErrorText());
      if (count == 0) return Changed();
      rest = rest.subspan(count);
    }
    const size_t checksum = std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(piece.data()), piece.size()});
    if (pieces_ == checksums_->size()) checksums_->push_back(checksum);
    if ((*checksums_)[pieces_++] != checksum) return Changed();
    left_ -= piece.size();
    waiter.Yield();
    return left_ > 0;
  }

  static absl::Status Changed() {
    return absl::FailedPreconditionError(
        "the file was rewritten while in use; run again once it is complete");
  }

  File file_;
  uint64_t left_;
  std::shared_ptr<std::vector<size_t>> checksums_;
  size_t pieces_ = 0;
};

absl::StatusOr<Decoded> OpenDecoded(
    const fs::path& path, uint64_t size, const FormatRequest& format,
    const std::shared_ptr<std::vector<size_t>>& checksums, Waiter& waiter) {
  File file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) {
    const bool denied = errno == EACCES;
    return absl::FailedPreconditionError(absl::StrCat(
        ErrorText(),
        denied ? "; grant read permission with chmod or setfacl" : ""));
  }
  return Decode(std::make_unique<FileReader>(std::move(file), size, checksums),
                format, kFileSampleBytes, waiter);
}

// Returns the id of a file as read with these options. Read with two different
// ranges, a file may give bytes that begin alike and then differ, so that what
// one reading has spent says nothing of the other. The same goes for two
// patterns, if one drops lines or parts of lines that the other reads. So each
// such reading gets an id of its own. The readings still share landmarks, and
// so the ledger refuses the second.
std::string IdOfReading(std::array<uint8_t, kCaptureHeadBytes> head,
                        const FormatRequest& format, bool skipped_data) {
  if (format.range || skipped_data || format.prefix) {
    const std::string reading = absl::StrCat(
        CaptureId(head), " ", format.range ? format.range->Text() : "", " ",
        skipped_data ? format.skip.text() : "", format.prefix ? "\n" : "",
        format.prefix.text());
    const Digest digest = Sha256(reading.data(), reading.size());
    head = {};
    std::copy(digest.begin(), digest.end(), head.begin());
  }
  return CaptureId(head);
}

// Whether this is a file that people keep beside their captures, such as a
// README, and not a capture itself.
bool IsCompanion(const fs::path& path) {
  const std::string name = absl::AsciiStrToLower(path.filename().string());
  const auto starts = [&](const char* text) {
    return absl::StartsWith(name, text);
  };
  const auto ends = [&](const char* text) {
    return absl::EndsWith(name, text);
  };
  return starts(".") || starts("readme") || starts("license") || ends(".md") ||
         ends("sums") || ends(".sha256") || name == "thumbs.db" ||
         name == "ledger" || starts("ledger.");
}

absl::StatusOr<std::vector<fs::path>> ListFolder(const fs::path& folder) {
  std::vector<fs::path> paths;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    std::error_code gone;
    if (entry->is_regular_file(gone) && entry->file_size(gone) > 0 &&
        !IsCompanion(entry->path())) {
      paths.push_back(entry->path());
    }
  }
  if (error) return absl::FailedPreconditionError(error.message());
  if (paths.empty()) {
    return absl::FailedPreconditionError("the folder holds no captures");
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

}  // namespace

absl::StatusOr<std::vector<Capture>> Capture::CheckAll(
    const CaptureOptions& options, const std::shared_ptr<SourceRecord>& record,
    Waiter& waiter) {
  std::error_code error;
  const bool is_folder = fs::is_directory(options.path, error);
  std::vector<fs::path> paths = {options.path};
  if (is_folder) {
    RO_ASSIGN_OR_RETURN(paths, ListFolder(options.path));
  }
  std::vector<Capture> captures;
  for (const fs::path& path : paths) {
    Capture capture(path, options.format);
    const absl::Status status =
        capture.Check(options.conditioning, is_folder, record, waiter);
    if (!status.ok()) {
      if (!is_folder) return status;
      return absl::Status(status.code(), absl::StrCat(path.filename().string(),
                                                      ": ", status.message()));
    }
    // If two files are copies of one capture, the longer serves for both.
    const auto copy = std::ranges::find_if(captures, [&](const Capture& other) {
      return other.identity_.id == capture.identity_.id;
    });
    if (copy == captures.end()) {
      captures.push_back(std::move(capture));
    } else if (copy->identity_.length < capture.identity_.length) {
      *copy = std::move(capture);
    }
  }
  return captures;
}

absl::Status Capture::Check(const Conditioning& conditioning, bool in_folder,
                            const std::shared_ptr<SourceRecord>& record,
                            Waiter& waiter) {
  std::error_code error;
  if (fs::is_other(path_, error)) {
    return absl::InvalidArgumentError(
        "this is a device or a FIFO, not a capture; give it as stream:PATH");
  }
  file_bytes_ = fs::file_size(path_, error);
  if (error) {
    return absl::FailedPreconditionError(error.message() + "; check the path");
  }

  RO_ASSIGN_OR_RETURN(Decoded decoded, OpenDecoded(path_, file_bytes_, format_,
                                                   checksums_, waiter));
  record->Note(absl::StrCat(in_folder ? path_.filename().string() + " " : "",
                            "read as ", decoded.description));
  if (decoded.published) record->Classify(SourceClass::kPublic);
  auto tested = std::make_unique<TestedReader>(
      std::move(decoded.reader), conditioning.input_claim(),
      RepeatFinder::Depth::kThorough, record);
  const TestedReader& input = *tested;
  const auto output = conditioning.ApplyAndTest(std::move(tested), record);
  const absl::Status status =
      Discard(*output, std::numeric_limits<uint64_t>::max(), waiter).status();
  if (absl::IsDataLoss(status)) {
    return absl::DataLossError(absl::StrCat(
        status.message(),
        conditioning.none()
            ? "; if this is raw noise, declare its min-entropy per bit with "
              "`condition` sha256:H"
            : "; the bits are not as good as `condition` declares"));
  }
  RO_RETURN_IF_ERROR(status);

  std::array<uint8_t, kCaptureHeadBytes> head{};
  if (input.tested_bytes() < head.size()) {
    return absl::ResourceExhaustedError(
        absl::StrCat("it holds only ", input.tested_bytes(),
                     " bytes, and a capture needs at least ", head.size()));
  }
  RO_ASSIGN_OR_RETURN(const std::unique_ptr<ByteReader> again, Open(waiter));
  RO_RETURN_IF_ERROR(ReadFully(*again, head, waiter).status());
  identity_ = {IdOfReading(head, format_,
                           decoded.skipped_data && decoded.skipped_data()),
               input.monitor().Landmarks(), input.tested_bytes(),
               path_.filename().string()};

  if (decoded.landmarks) identity_.landmarks.merge(decoded.landmarks());

  if (format_.range) AddPlainReadings(waiter);
  // The same data may have been saved with no prefixes.
  if (format_.prefix) identity_.landmarks.insert(LandmarkOfId(CaptureId(head)));

  // The file as it is stored is a landmark too, or another format would make it
  // a fresh capture.
  FileReader stored(File(open(path_.c_str(), O_RDONLY | O_CLOEXEC)),
                    file_bytes_, checksums_);
  std::vector<uint8_t> start(kFileSampleBytes);
  RO_ASSIGN_OR_RETURN(const size_t size, ReadFully(stored, start, waiter));
  uint64_t landmark = 0;
  std::memcpy(&landmark, Sha256(start.data(), size).data(), sizeof(landmark));
  identity_.landmarks.insert(landmark);
  return absl::OkStatus();
}

// A list that is read with a range could also be read without one, as bytes,
// words or digits. The bytes of those readings have nothing in common with this
// one's, so their ids are added as landmarks to link them.
void Capture::AddPlainReadings(Waiter& waiter) {
  FormatRequest plain = format_;
  plain.range.reset();
  plain.is_raw_noise = true;
  for (const Format format :
       {Format::kAuto, Format::kDecimal, Format::kDigits}) {
    for (const std::optional<ByteOrder> order :
         {std::optional<ByteOrder>(), {ByteOrder::kLittle}}) {
      plain.format = format;
      plain.byte_order = order;
      const absl::StatusOr<Decoded> decoded =
          OpenDecoded(path_, file_bytes_, plain, checksums_, waiter);
      std::array<uint8_t, kCaptureHeadBytes> head{};
      if (decoded.ok() &&
          ReadFully(*decoded->reader, head, waiter).value_or(0) == head.size())
        identity_.landmarks.insert(LandmarkOfId(CaptureId(head)));
    }
  }
}

ReaderOr Capture::Open(Waiter& waiter) const {
  RO_ASSIGN_OR_RETURN(Decoded decoded, OpenDecoded(path_, file_bytes_, format_,
                                                   checksums_, waiter));
  return std::move(decoded.reader);
}

}  // namespace readonce::entropy
