#include "client/cli/readers/tables/brackets.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace readonce::cli {
namespace {

bool IsAmong(char c, absl::string_view set) {
  return absl::StrContains(set, c);
}

// R writes [,2] over a column, [2,] before a row, and [7] before a vector's
// line.
std::string WithoutRsIndices(absl::string_view text) {
  std::string plain;
  const bool is_vector = !absl::StrContains(text, ",]");
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    for (absl::string_view cell :
         absl::StrSplit(line, absl::ByAnyChar(" \t"), absl::SkipEmpty())) {
      if (absl::ConsumePrefix(&cell, "[,")) {
        absl::StrAppend(&plain, "V", absl::StripSuffix(cell, "]"), "\t");
      } else if (!absl::StartsWith(cell, "[")) {
        absl::StrAppend(&plain, cell, is_vector ? "\x1e" : "\t");
      }
    }
    plain += '\n';
  }
  return plain;
}

// Returns the offset of the opening bracket, past any comments and a beginning
// such as "P = np.array", or npos.
size_t FirstBracket(absl::string_view text) {
  size_t at = text.find_first_not_of(" \t\n");
  while (at < text.size() && IsAmong(text[at], "#%"))
    at = text.find_first_not_of(" \t\n", text.find('\n', at));
  while (at < text.size() &&
         (absl::ascii_isalpha(text[at]) || IsAmong(text[at], "_.= <-")))
    ++at;
  return at < text.size() && IsAmong(text[at], "[({") ? at
                                                      : absl::string_view::npos;
}

class Flattener {
 public:
  // False if anything lies outside the brackets, or one is left open.
  bool Read(absl::string_view text) {
    for (size_t at = 0; at < text.size(); ++at) {
      const char c = text[at];
      if (IsAmong(c, "[({")) {
        // Text such as "(0, 0) (0, 1)" is not an array: each tuple is the name
        // of a vertex.
        if (opened_.empty() && c != '[' && at > 0 && waiting_lines_ == 0 &&
            !after_comma_)
          return false;
        EndRow();
        opened_ += c;
      } else if (IsAmong(c, "])}")) {
        // An accountant's (5) is -5.
        if (opened_.empty() || (opened_ == "(" && cells_ == 1)) return false;
        opened_.pop_back();
        // The end of a list of rows is a gap, as between two rings.
        if (cells_ == 0)
          absl::StrAppend(&plain_, "#", std::string(1, kRowBreak));
        EndRow();
      } else if (c == '\n') {
        // MATLAB's rows end with their lines. NumPy wraps a long one.
        if (opened_.size() < 2 && !after_comma_) EndRow();
        in_cell_ = false;
        ++waiting_lines_;
      } else if (IsAmong(c, ",; \t")) {
        if (c == ';') EndRow();
        after_comma_ |= c == ',';
        in_cell_ = false;
      } else if (opened_.empty() || c == ':') {
        return false;
      } else if (IsAmong(c, "'\"") && !in_cell_) {
        const size_t end = text.find(c, at + 1);
        if (end == absl::string_view::npos) return false;
        Add(text.substr(at + 1, end - at - 1));
        at = end;
      } else {
        Add(text.substr(at, 1));
      }
    }
    return opened_.empty();
  }

  std::string& plain() { return plain_; }

 private:
  void Add(absl::string_view piece) {
    if (cells_ == 0) plain_.append(std::exchange(waiting_lines_, 0), '\n');
    if (!std::exchange(in_cell_, true) && cells_++ > 0) plain_ += '\t';
    plain_.append(piece.data(), piece.size());
    after_comma_ = false;
  }
  void EndRow() {
    if (std::exchange(cells_, 0) > 0) plain_ += kRowBreak;
    in_cell_ = false;
  }

  std::string plain_;
  std::string opened_;
  size_t cells_ = 0;
  size_t waiting_lines_ = 0;
  bool in_cell_ = false;
  bool after_comma_ = false;
};

}  // namespace

std::optional<std::string> WithoutBrackets(absl::string_view text) {
  const size_t first = FirstBracket(text);
  if (first == absl::string_view::npos) return std::nullopt;
  const absl::string_view rest = text.substr(first);
  if (absl::StartsWith(rest, "[,1]") ||
      (absl::StartsWith(rest, "[1] ") &&
       !absl::StrContains(rest.substr(0, 8), " [")))
    return WithoutRsIndices(text);
  Flattener flattener;
  flattener.plain().assign(std::count(text.begin(), text.begin() + first, '\n'),
                           '\n');
  if (!flattener.Read(rest)) return std::nullopt;
  return std::move(flattener.plain());
}

}  // namespace readonce::cli
