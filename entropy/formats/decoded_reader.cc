#include "entropy/formats/decoded_reader.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/formats/receipt_mark.h"
#include "entropy/formats/text_encoding.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

using namespace std::string_view_literals;

// This many bytes are enough to tell text from binary, and no more than a
// start-up test reads.
constexpr size_t kFirstLookBytes = 1024;

// Reads bytes that each hold 1, 4 or 8 random bits, and packs those bits.
class BinaryReader final : public PieceReader {
 public:
  BinaryReader(std::unique_ptr<ByteReader> input, std::vector<uint8_t> sample,
               int bits_per_byte)
      : input_(std::move(input)),
        bytes_(std::move(sample)),
        bits_(bits_per_byte) {}

 private:
  absl::StatusOr<bool> NextPiece(std::vector<uint8_t>& piece, size_t wanted,
                                 Waiter& waiter) override {
    if (bytes_.empty()) {
      bytes_.resize(wanted * 8 / bits_);
      RO_ASSIGN_OR_RETURN(const size_t count, input_->Read(bytes_, waiter));
      if (count == 0) return false;
      bytes_.resize(count);
    }
    if (bits_ == 8) piece.swap(bytes_);
    for (const uint8_t byte : bytes_) {
      if (byte >> bits_ != 0) {
        return absl::InvalidArgumentError(absl::StrCat(
            "byte ", offset_, " is ", byte,
            ", but the bytes were taken to hold ", bits_,
            " bit(s) each; if they are packed give `source_format` raw"));
      }
      packer_.Add(byte, bits_, piece);
      ++offset_;
    }
    bytes_.clear();
    return true;
  }

  std::unique_ptr<ByteReader> input_;
  std::vector<uint8_t> bytes_;
  const int bits_;
  BitPacker packer_;
  uint64_t offset_ = 0;
};

class TextReader final : public PieceReader {
 public:
  TextReader(std::unique_ptr<ByteReader> input, TextDecoder text,
             const FormatRequest& request)
      : input_(std::move(input)),
        text_(text),
        splitter_(request.prefix),
        skip_(request.skip) {}

  std::set<uint64_t> Landmarks() const { return decoder_->Landmarks(); }
  bool published() const { return published_; }
  bool skipped_data() const { return skipped_data_; }

  // Reads on to `sample_bytes` and chooses the decoder. Returns what it found.
  absl::StatusOr<std::string> Detect(std::span<const uint8_t> first_look,
                                     const FormatRequest& request,
                                     size_t sample_bytes, Waiter& waiter) {
    Split(first_look);
    // Comments do not count, however long they run.
    for (size_t read = 0; !ended_ && read < sample_bytes;) {
      std::array<uint8_t, kFirstLookBytes> bytes{};
      RO_ASSIGN_OR_RETURN(const size_t count,
                          ReadFully(*input_, bytes, waiter));
      if (waiter.cancelled()) return absl::CancelledError("cancelled");
      Split(std::span(bytes).first(count));
      if (lines_.size() > 1) read += count;
    }
    if (lines_.empty()) {
      return absl::InvalidArgumentError(
          skip_            ? "`source_skip` leaves none of its lines"
          : request.prefix ? "`source_prefix` leaves nothing of its lines"
                           : "it holds only comments and blank lines");
    }
    const std::vector<Detector*> detectors =
        request.range
            ? std::vector<Detector*>{DetectJson, DetectNumerals}
            : std::vector<Detector*>{
                  DetectBeacon, DetectJson,   DetectDieharder, DetectDump,
                  DetectEvents, DetectBase64, DetectNumerals};
    for (Detector* detect : detectors) {
      RO_ASSIGN_OR_RETURN(Detection found, detect(lines_, request));
      if (found.decoder == nullptr) continue;
      decoder_ = std::move(found.decoder);
      published_ = found.published;
      JudgeSkipped();
      if (skip_)
        absl::StrAppend(&found.description, ", without the lines that match ",
                        skip_.text());
      if (request.prefix)
        absl::StrAppend(&found.description, ", after ", request.prefix.text(),
                        " in each line");
      if (!text_.name().empty())
        absl::StrAppend(&found.description, ", in ", text_.name());
      if (found.title_lines > 0) {
        absl::StrAppend(&found.description,
                        ", after a title that ends in line ",
                        lines_[found.title_lines - 1].number);
      }
      lines_.erase(lines_.begin(),
                   lines_.begin() + static_cast<ptrdiff_t>(found.title_lines));
      return found.description;
    }
    return Body(lines_).front().Error(
        request.format == Format::kAuto
            ? "this is text, but in no known layout of random data; name the "
              "layout with `source_format`, drop what comes before each line's "
              "data with `source_prefix`, or for whole numbers give "
              "`source_range`"
            : "this is not the `source_format` that was named; try auto");
  }

 private:
  absl::StatusOr<bool> NextPiece(std::vector<uint8_t>& piece, size_t wanted,
                                 Waiter& waiter) override {
    if (lines_.empty() && !ended_) {
      std::vector<uint8_t> bytes(2 * wanted);
      RO_ASSIGN_OR_RETURN(const size_t count, input_->Read(bytes, waiter));
      Split(std::span(bytes).first(count));
    }
    for (const Line& line : lines_) {
      RO_RETURN_IF_ERROR(decoder_->Decode(line, piece));
      RO_RETURN_IF_ERROR(decoder_->Judge(/*last=*/false));
    }
    lines_.clear();
    if (!ended_) return true;
    decoder_->Finish(piece);
    RO_RETURN_IF_ERROR(decoder_->Judge(/*last=*/true));
    return false;
  }

  // Cuts `bytes` into lines, and queues those that are not skipped. An empty
  // span means that the input has ended.
  void Split(std::span<const uint8_t> bytes) {
    std::string text;
    text_.Decode(bytes, text);
    std::vector<Line> lines;
    splitter_.Feed(text, lines);
    ended_ = bytes.empty();
    if (ended_) splitter_.Finish(lines);
    for (Line& line : lines) {
      if (skip_ && line.begins) skipping_ = skip_.FoundIn(line.text);
      if (skipping_ && line.begins && !skipped_data_) skipped_.push_back(line);
      if (!skipping_) lines_.push_back(std::move(line));
    }
    JudgeSkipped();
  }

  // Sets `skipped_data_` if a skipped line could have been data. If too many
  // lines pile up before the format is known, it assumes so.
  void JudgeSkipped() {
    constexpr size_t kMostKept = 10'000;
    if (decoder_ == nullptr && skipped_.size() < kMostKept) return;
    for (const Line& line : std::exchange(skipped_, {}))
      skipped_data_ =
          skipped_data_ || decoder_ == nullptr || !decoder_->Rejects(line);
  }

  std::unique_ptr<ByteReader> input_;
  TextDecoder text_;
  LineSplitter splitter_;
  const LinePattern skip_;
  bool skipping_ = false;
  // Skipped lines wait here until there is a decoder to judge them.
  std::vector<Line> skipped_;
  bool skipped_data_ = false;
  bool published_ = false;
  std::vector<Line> lines_;
  std::unique_ptr<LineDecoder> decoder_;
  bool ended_ = false;
};

// Whether most lines have a # after their start, as a serial monitor's may.
bool HasTrailingComments(std::span<const uint8_t> sample) {
  const std::vector<absl::string_view> lines = Tokens(
      {reinterpret_cast<const char*>(sample.data()), sample.size()}, "\n");
  return 2 * std::ranges::count_if(lines,
                                   [](absl::string_view line) {
                                     return line[0] != '#' &&
                                            absl::StrContains(line, '#');
                                   }) >
         std::ssize(lines);
}

// Compressed data passes most tests of randomness without being random.
absl::Status RefuseWrappings(std::span<const uint8_t> sample) {
  constexpr std::array<std::pair<std::string_view, const char*>, 10>
      kSignatures = {{{"\x1f\x8b\x08"sv, "gzip"},
                      {"PK\x03\x04"sv, "zip"},
                      {"\xfd"
                       "7zXZ"sv,
                       "xz"},
                      {"BZh91AY"sv, "bzip2"},
                      {"\x28\xb5\x2f\xfd"sv, "zstd"},
                      {"7z\xbc\xaf"sv, "7z"},
                      {"\x89PNG"sv, "PNG"},
                      {"\xff\xd8\xff"sv, "JPEG"},
                      {"RIFF"sv, "WAV"},
                      {"\x93NUMPY"sv, "NumPy"}}};
  const std::string_view start(reinterpret_cast<const char*>(sample.data()),
                               sample.size());
  for (const auto& [signature, kind] : kSignatures) {
    if (start.starts_with(signature)) {
      return absl::InvalidArgumentError(
          absl::StrCat("it looks like a ", kind,
                       " file; take the random bytes out of it, or "
                       "if it is raw after all give `source_format` raw"));
    }
  }
  // A start is refused if it has this many bytes of text with a line end among
  // them, or twice as many without. Only a few random files in 10^8 start so.
  constexpr size_t kSuspectText = 16;
  const std::string_view::const_iterator binary = std::find_if(
      start.begin(), start.end(),
      [](char c) { return !absl::ascii_isprint(c) && c != '\n' && c != '\r'; });
  const std::string_view text(start.begin(), binary);
  if (text.size() >= 2 * kSuspectText ||
      (text.size() >= kSuspectText &&
       text.find('\n') != std::string_view::npos)) {
    return absl::InvalidArgumentError(
        absl::StrCat("it begins with about ", text.size(),
                     " bytes of text and goes on in "
                     "binary; cut the text off, since it is not random"));
  }
  return absl::OkStatus();
}

absl::StatusOr<Decoded> DecodeBinary(std::unique_ptr<ByteReader> input,
                                     std::vector<uint8_t> sample,
                                     Format format) {
  if (format == Format::kAuto) {
    RO_RETURN_IF_ERROR(RefuseWrappings(sample));
    // All zeros are a dead source, which the health tests will say.
    const uint8_t largest = *std::max_element(sample.begin(), sample.end());
    format = largest == 0 || largest > 15 ? Format::kRaw
             : largest == 1               ? Format::kBits
                                          : Format::kNibbles;
  }
  const auto decoded = [&](int bits, const char* description) {
    return Decoded{std::make_unique<BinaryReader>(std::move(input),
                                                  std::move(sample), bits),
                   description};
  };
  if (format == Format::kRaw) return decoded(8, "packed bytes");
  if (format == Format::kBits) return decoded(1, "one bit per byte");
  if (format == Format::kNibbles) return decoded(4, "one nibble per byte");
  return absl::InvalidArgumentError(
      "it is binary, but the `source_format` that was named is text; try auto");
}

}  // namespace

absl::StatusOr<Decoded> Decode(std::unique_ptr<ByteReader> input,
                               const FormatRequest& request,
                               size_t sample_bytes, Waiter& waiter) {
  std::vector<uint8_t> sample(kFirstLookBytes);
  RO_ASSIGN_OR_RETURN(const size_t count, ReadFully(*input, sample, waiter));
  sample.resize(count);
  if (absl::StrContains({reinterpret_cast<const char*>(sample.data()), count},
                        kReceiptMark)) {
    return absl::InvalidArgumentError(
        "this is a receipt, whose bits are spent; 'readonce replay' gives its "
        "samples again");
  }
  if (count == 0) return DecodeBinary(std::move(input), {}, Format::kRaw);

  const std::optional<TextDecoder> text =
      request.format == Format::kRaw || request.format == Format::kNibbles
          ? std::nullopt
          : TextDecoder::Detect(sample);
  if (!text && (request.range || request.skip || request.prefix)) {
    return absl::InvalidArgumentError(
        absl::StrCat(request.range  ? "`source_range`"
                     : request.skip ? "`source_skip`"
                                    : "`source_prefix`",
                     " is for text, but this is binary; leave it out"));
  }
  if (!text)
    return DecodeBinary(std::move(input), std::move(sample), request.format);
  auto reader = std::make_unique<TextReader>(std::move(input), *text, request);
  absl::StatusOr<std::string> detected =
      reader->Detect(sample, request, sample_bytes, waiter);
  if (absl::IsInvalidArgument(detected.status()) && !request.prefix &&
      HasTrailingComments(sample))
    return absl::InvalidArgumentError(absl::StrCat(
        "all after a # is taken as a comment; if the data stand there, give "
        "what comes just before them as `source_prefix`. As it is, ",
        detected.status().message()));
  RO_ASSIGN_OR_RETURN(std::string description, std::move(detected));
  const auto landmarks = std::bind_front(&TextReader::Landmarks, reader.get());
  const bool published = reader->published();
  const auto skipped_data =
      std::bind_front(&TextReader::skipped_data, reader.get());
  return Decoded{std::move(reader), std::move(description), landmarks,
                 published, skipped_data};
}

}  // namespace readonce::entropy
