// Decodes the output of xxd, hexdump and od. Each line has an offset, the data,
// and perhaps the same again as characters. The steps between the offsets show
// how many bytes each token stands for.
#include <algorithm>
#include <charconv>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/formats/numeral_code.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

constexpr size_t kNowhere = absl::string_view::npos;

struct Row {
  uint64_t offset = 0;
  bool colon = false;
  absl::string_view rest;
};

std::optional<Row> ParseRow(const Line& line, int base) {
  Row row;
  const char* const begin = line.text.data();
  const char* const end = begin + line.text.size();
  const auto [stop, error] = std::from_chars(begin, end, row.offset, base);
  if (error != std::errc() || stop - begin < 4 ||
      (stop != end && *stop != ':' && *stop != ' ')) {
    return std::nullopt;
  }
  row.colon = stop != end && *stop == ':';
  row.rest = absl::string_view(stop, end - stop).substr(row.colon ? 1 : 0);
  return row;
}

// The error for a dump that has replaced repeated lines by a "*".
absl::Status Squeezed(const Line& line) {
  return line.Error(
      "the * stands for repeated lines that the dump left out; dump the file "
      "again with -v (for xxd, without -a)");
}

class DumpDecoder final : public LineDecoder {
 public:
  DumpDecoder(int offset_base, size_t data_end, NumeralCode code)
      : offset_base_(offset_base),
        data_end_(data_end),
        code_(std::move(code)) {}

  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    if (line.text == "*") return Squeezed(line);
    const std::optional<Row> row = ParseRow(line, offset_base_);
    if (!row) return line.Error("expected an offset; mend the line");
    if (!held_.empty()) {
      // The closing offset shows how much of the last word is padding.
      const uint64_t size = row->offset - held_offset_;
      if (size > held_.size() || (size < held_.size() && !row->rest.empty())) {
        return line.Error(
            "the offset does not follow on; a line is missing or damaged");
      }
      held_.resize(size);
      Finish(bytes);
    }
    held_offset_ = row->offset;
    for (const absl::string_view token :
         Tokens(row->rest.substr(0, data_end_), " ")) {
      if (!code_.Add(token, held_)) {
        return line.Error(
            absl::StrCat("expected ", code_.Expected(), "; mend the line"));
      }
    }
    return absl::OkStatus();
  }

  void Finish(std::vector<uint8_t>& bytes) override {
    bytes.insert(bytes.end(), held_.begin(), held_.end());
    held_.clear();
  }

 private:
  const int offset_base_;
  const size_t data_end_;
  NumeralCode code_;
  std::vector<uint8_t> held_;
  uint64_t held_offset_ = 0;
};

// Returns the first few rows if their offsets rise in equal steps, and
// otherwise none.
std::vector<Row> EvenRows(std::span<const Line> lines, int base) {
  constexpr size_t kEnough = 10;
  std::vector<Row> rows;
  for (const Line& line : lines.first(std::min(lines.size(), kEnough))) {
    const std::optional<Row> row = ParseRow(line, base);
    if (!row || row->rest.empty()) break;
    if (rows.size() >= 2 &&
        row->offset - rows.back().offset != rows[1].offset - rows[0].offset) {
      break;
    }
    rows.push_back(*row);
  }
  if (rows.size() < 4 || rows[1].offset <= rows[0].offset + 1) return {};
  rows.pop_back();  // It may be short.
  return rows;
}

// Where the column of characters starts.
size_t DataEnd(std::span<const Row> rows) {
  size_t end = kNowhere;
  for (const Row& row : rows) {
    end = std::min(end, row.rest.find_first_not_of("0123456789abcdefABCDEF "));
  }
  if (end == kNowhere) return end;
  for (const Row& row : rows) {
    const size_t gap = row.rest.substr(0, end).rfind("  ");
    if (gap != kNowhere && end - gap < 8) end = gap;
  }
  return end;
}

struct Words {
  int base = 0;
  uint64_t bytes = 0;  // 0 if the digits simply run on.
};

std::optional<Words> WordsOf(std::span<const Row> rows, size_t data_end) {
  const uint64_t step = rows[1].offset - rows[0].offset;
  size_t tokens = 0;
  size_t digits = 0;
  int highest = 0;
  for (const Row& row : rows) {
    for (const absl::string_view token :
         Tokens(row.rest.substr(0, data_end), " ")) {
      ++tokens;
      digits += token.size();
      for (const char c : token) highest = std::max(highest, DigitValue(c));
    }
  }
  if (tokens == 0 || step > LineSplitter::kMaxPiece) return std::nullopt;
  const uint64_t all_bytes = step * rows.size();
  const uint64_t bytes = all_bytes / tokens;
  const bool words = bytes * tokens == all_bytes && bytes <= 8;
  if (digits == 8 * all_bytes && highest < 2) return Words{2, 0};
  if (digits == 2 * all_bytes) return Words{16, words ? bytes : 0};
  if (!words || highest > 9 || digits < 2 * all_bytes) return std::nullopt;
  const bool octal = highest < 8 && digits == tokens * ((8 * bytes + 2) / 3);
  return Words{octal ? 8 : 10, bytes};
}

// xxd writes its groups in file order, unless it is given -e. Its column of
// characters shows which it did.
bool IsInFileOrder(std::span<const Row> rows, size_t data_end) {
  return std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
    std::vector<uint8_t> bytes;
    NumeralCode code = NumeralCode::Digits(16);
    for (const absl::string_view token :
         Tokens(row.rest.substr(0, data_end), " ")) {
      code.Add(token, bytes);
    }
    std::string shown;
    for (const uint8_t byte : bytes) {
      shown += absl::ascii_isprint(byte) ? static_cast<char>(byte) : '.';
    }
    return row.colon &&
           absl::StartsWith(absl::StripAsciiWhitespace(shown),
                            absl::StripAsciiWhitespace(row.rest.substr(
                                std::min(data_end, row.rest.size()))));
  });
}

absl::StatusOr<Detection> DetectFrom(std::span<const Line> lines,
                                     int offset_base,
                                     const FormatRequest& request) {
  const std::vector<Row> rows = EvenRows(lines, offset_base);
  if (rows.empty()) return Detection();
  const size_t data_end = DataEnd(rows);
  const std::optional<Words> words = WordsOf(rows, data_end);
  if (!words) return Detection();

  const bool in_file_order = words->base == 16 && IsInFileOrder(rows, data_end);
  const int bits = static_cast<int>(8 * words->bytes);
  const bool ordered = words->bytes <= 1 || in_file_order;
  if (!ordered && !request.byte_order) {
    return AmbiguousByteOrder(
        absl::StrCat("it is a dump of ", bits, "-bit words"));
  }
  const NumeralCode code =
      bits == 0 || in_file_order
          ? NumeralCode::Digits(words->base)
          : NumeralCode::Numbers(words->base, bits,
                                 request.byte_order.value_or(ByteOrder::kBig));
  return Detection{std::make_unique<DumpDecoder>(offset_base, data_end, code),
                   "a dump with offsets, as from xxd, hexdump or od"};
}

}  // namespace

absl::StatusOr<Detection> DetectDump(std::span<const Line> sample,
                                     const FormatRequest& request) {
  if (!request.Allows(Format::kDump) && !request.Allows(Format::kHex))
    return Detection();
  if (request.column) return Detection();
  for (size_t i = 1; i < sample.size(); ++i) {
    if (sample[i].text == "*" && ParseRow(sample[i - 1], 16))
      return Squeezed(sample[i]);
  }
  for (size_t titles = 0; titles < std::min(kMaxTitleLines, sample.size());
       ++titles) {
    for (const int base : {8, 16, 10}) {
      RO_ASSIGN_OR_RETURN(Detection detection,
                          DetectFrom(sample.subspan(titles), base, request));
      detection.title_lines = titles;
      if (detection.decoder != nullptr) return detection;
    }
  }
  return Detection();
}

}  // namespace readonce::entropy
