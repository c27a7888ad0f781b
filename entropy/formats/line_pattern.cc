#include "entropy/formats/line_pattern.h"

#include <array>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"

namespace readonce::entropy {

absl::StatusOr<LinePattern> LinePattern::Parse(const std::string& text,
                                               const std::string& field) {
  const auto invalid = [&](const char* problem) {
    return absl::InvalidArgumentError(absl::StrCat(
        "`", field, "` must be a pattern as for grep -E, such as '^CPM'; got '",
        text, "': ", problem));
  };
  // The C library would take it for the letter.
  if (absl::StrContains(text, "\\d")) return invalid("write [0-9] for \\d");
  auto compiled = std::make_unique<regex_t>();
  if (const int error = regcomp(compiled.get(), text.c_str(), REG_EXTENDED)) {
    std::array<char, 128> problem{};
    regerror(error, compiled.get(), problem.data(), problem.size());
    return invalid(problem.data());
  }
  LinePattern pattern;
  pattern.text_ = text;
  pattern.compiled_ = {compiled.release(), [](regex_t* done) {
                         regfree(done);
                         delete done;
                       }};
  return pattern;
}

size_t LinePattern::EndOfMatchIn(const std::string& line) const {
  regmatch_t match{};
  return regexec(compiled_.get(), line.c_str(), 1, &match, 0) == 0 ? match.rm_eo
                                                                   : 0;
}

}  // namespace readonce::entropy
