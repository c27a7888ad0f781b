#include "client/cli/readable_text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "daemon/library/queries.h"
#include "daemon/program/log.h"

namespace readonce::cli {

void AppendNumber(double number, std::string& text) {
  std::array<char, 32> digits;
  text.append(digits.data(),
              std::to_chars(digits.begin(), digits.end(), number).ptr);
}

std::string Amount(double number, const std::string& unit) {
  constexpr std::array kPrefixes = {"", "k", "M", "G", "T", "P"};
  size_t prefix = 0;
  for (; number >= 999.5 && prefix + 1 < kPrefixes.size(); ++prefix)
    number /= 1000;
  return absl::StrFormat("%.3g %s%s", number, kPrefixes[prefix], unit);
}

std::string Duration(double seconds) {
  if (seconds < 0.9995e-3) return absl::StrFormat("%.3g µs", seconds * 1e6);
  if (seconds < 0.9995) return absl::StrFormat("%.3g ms", seconds * 1e3);
  if (seconds < 120) return absl::StrFormat("%.3g s", seconds);
  if (seconds < 7200) return absl::StrFormat("%.0f min", seconds / 60);
  if (seconds < 172800) return absl::StrFormat("%.0f h", seconds / 3600);
  return absl::StrFormat("%.0f days", seconds / 86400);
}

std::string SourceText(const v1::SourceInfo& source) {
  return absl::StrCat(source.name(), " (",
                      library::ClassName(source.source_class()), ")");
}

std::string OneOf(const std::vector<std::string>& choices) {
  std::string text;
  for (size_t i = 0; i < choices.size(); ++i) {
    absl::StrAppend(&text,
                    i == 0 ? "" : (i + 1 < choices.size() ? ", " : " or "),
                    choices[i]);
  }
  return text;
}

std::string AlignedColumns(const std::vector<std::vector<std::string>>& rows) {
  std::vector<size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i + 1 < row.size(); ++i)
      widths[i] = std::max(widths[i], row[i].size() + 2);
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i)
      absl::StrAppendFormat(&line, "%-*s", widths[i],
                            program::WithFlags(row[i]));
    absl::StrAppend(
        &text, program::Printable(absl::StripTrailingAsciiWhitespace(line)),
        "\n");
  }
  return text;
}

}  // namespace readonce::cli
