// Cuts a source's text into lines and tokens for the decoders, dropping
// comments and blank lines.
#ifndef READONCE_ENTROPY_FORMATS_LINES_H_
#define READONCE_ENTROPY_FORMATS_LINES_H_

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "entropy/formats/line_pattern.h"

namespace readonce::entropy {

// A line of text with its comment and outer blanks removed, or a piece of a
// long one. Never empty.
struct Line {
  uint64_t number = 0;
  std::string text;
  bool begins = true;  // Whether this piece begins its line,
  bool ends = true;    // and whether it ends it.

  // Returns an INVALID_ARGUMENT error that quotes the line.
  absl::Status Error(absl::string_view problem) const;
};

// Cuts text into lines in bounded memory. The pieces depend on the text alone,
// not on how it is fed.
class LineSplitter {
 public:
  static constexpr size_t kMaxPiece = 1024;

  LineSplitter() = default;
  // Each line loses everything up to the end of its match with `prefix`, before
  // a comment is looked for.
  explicit LineSplitter(LinePattern prefix) : prefix_(std::move(prefix)) {}

  void Feed(absl::string_view text, std::vector<Line>& lines);
  void Finish(std::vector<Line>& lines) { Feed("\n", lines); }

 private:
  void Emit(size_t size, bool ends, std::vector<Line>& lines);

  LinePattern prefix_;
  std::string pending_;
  uint64_t number_ = 1;
  bool begins_ = true;
  bool in_comment_ = false;
};

// Whether `text` starts like #DIV/0! or #N/A, which is damage and not a
// comment.
bool IsSpreadsheetError(absl::string_view text);

// The parts of `text` between any of the `separators`.
std::vector<absl::string_view> Tokens(absl::string_view text,
                                      absl::string_view separators);

// The lines that hold the later half of the text. They tell the format even if
// a title comes first.
std::span<const Line> Body(std::span<const Line> sample);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_LINES_H_
