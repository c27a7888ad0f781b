#include "entropy/formats/lines.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace readonce::entropy {
namespace {

// Where a comment starts, or npos. A line of base64 may begin with "//", but
// holds no space.
size_t CommentStart(absl::string_view text, bool begins) {
  const absl::string_view bare = absl::StripAsciiWhitespace(text);
  if (begins &&
      (absl::StartsWith(bare, "%") || absl::StartsWith(bare, "/*") ||
       absl::StartsWith(bare, "-----") || absl::StartsWith(bare, "; ") ||
       (absl::StartsWith(bare, "//") && absl::StrContains(bare, ' ')))) {
    return 0;
  }
  const size_t slashes = text.find(" // ");
  const size_t hash = text.find('#');
  return hash < slashes && !IsSpreadsheetError(text.substr(hash)) ? hash
                                                                  : slashes;
}

}  // namespace

absl::Status Line::Error(absl::string_view problem) const {
  constexpr size_t kQuoted = 48;
  return absl::InvalidArgumentError(absl::StrCat(
      "line ", number, " ('", absl::CHexEscape(text.substr(0, kQuoted)),
      text.size() > kQuoted ? "..." : "", "'): ", problem));
}

void LineSplitter::Feed(absl::string_view text, std::vector<Line>& lines) {
  while (!text.empty()) {
    const absl::string_view room = text.substr(0, kMaxPiece - pending_.size());
    const size_t end = room.find('\n');
    const absl::string_view taken = room.substr(0, end);
    pending_.append(taken.data(), taken.size());
    text.remove_prefix(taken.size());
    if (end != absl::string_view::npos) {
      text.remove_prefix(1);
      Emit(pending_.size(), /*ends=*/true, lines);
    } else if (pending_.size() == kMaxPiece) {
      // A long line is cut between two tokens if possible.
      const size_t last = pending_.find_last_of(" \t,;:\\");
      const bool found = last != std::string::npos && last > 0;
      Emit(found ? last : kMaxPiece, /*ends=*/false, lines);
    }
  }
}

void LineSplitter::Emit(size_t size, bool ends, std::vector<Line>& lines) {
  absl::string_view piece(pending_.data(), size);
  if (prefix_ && begins_)
    piece.remove_prefix(prefix_.EndOfMatchIn(std::string(piece)));
  const size_t comment = in_comment_ ? 0 : CommentStart(piece, begins_);
  const bool commented = comment != absl::string_view::npos;
  piece = absl::StripAsciiWhitespace(piece.substr(0, comment));
  // A spreadsheet saves an empty row as its separators.
  if (piece.find_first_not_of(",; \t") != absl::string_view::npos) {
    lines.push_back({number_, std::string(piece), begins_, ends || commented});
  }
  pending_.erase(0, size);
  in_comment_ = commented && !ends;
  begins_ = ends;
  if (ends) ++number_;
}

bool IsSpreadsheetError(absl::string_view text) {
  constexpr std::array kErrors = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                  "#NUM!",   "#REF!", "#VALUE!"};
  return absl::StartsWith(text, "#") &&
         std::any_of(kErrors.begin(), kErrors.end(), [&](const char* error) {
           return absl::StartsWith(text, error);
         });
}

std::span<const Line> Body(std::span<const Line> sample) {
  size_t total = 0;
  for (const Line& line : sample) total += line.text.size();
  size_t first = sample.size();
  for (size_t later = 0; 2 * later < total;)
    later += sample[--first].text.size();
  return sample.subspan(first);
}

std::vector<absl::string_view> Tokens(absl::string_view text,
                                      absl::string_view separators) {
  return absl::StrSplit(text, absl::ByAnyChar(separators), absl::SkipEmpty());
}

}  // namespace readonce::entropy
