// A POSIX extended regular expression, as `grep -E` takes. Users give these to
// skip lines of a source, or to drop their prefixes.
#ifndef READONCE_ENTROPY_FORMATS_LINE_PATTERN_H_
#define READONCE_ENTROPY_FORMATS_LINE_PATTERN_H_

#include <regex.h>

#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace readonce::entropy {

class LinePattern {
 public:
  // The default is no pattern, and converts to false.
  LinePattern() = default;
  // An error names the `field`.
  static absl::StatusOr<LinePattern> Parse(
      const std::string& text, const std::string& field = "source_skip");

  explicit operator bool() const { return compiled_ != nullptr; }
  bool FoundIn(const std::string& line) const {
    return regexec(compiled_.get(), line.c_str(), 0, nullptr, 0) == 0;
  }
  // Where its first match ends, or 0 if there is none.
  size_t EndOfMatchIn(const std::string& line) const;
  const std::string& text() const { return text_; }

 private:
  std::string text_;
  std::shared_ptr<regex_t> compiled_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_LINE_PATTERN_H_
