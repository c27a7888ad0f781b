#include "client/cli/input/table.h"

#include <iconv.h>

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "entropy/formats/lines.h"
#include "entropy/formats/utf8.h"

namespace readonce::cli {
namespace {

// A blank stands for any run of blanks.
std::vector<std::string> SplitCells(absl::string_view line, char delimiter) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  bool started = false;
  for (size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c == '"' && (quoted || !started)) {
      const bool doubled = quoted && i + 1 < line.size() && line[i + 1] == '"';
      if (doubled) cells.back() += line[++i];
      quoted = doubled || !quoted;
      started = true;
    } else if (!quoted &&
               (delimiter == ' ' ? absl::ascii_isblank(c) : c == delimiter)) {
      if (started || delimiter != ' ') cells.emplace_back();
      started = false;
    } else {
      cells.back() += c;
      started = started || !absl::ascii_isblank(c);
    }
  }
  if (delimiter == ' ' && !started) cells.pop_back();
  for (std::string& cell : cells) absl::StripAsciiWhitespace(&cell);
  return cells;
}

// The one that makes the most numbers of the last lines, or else the most
// cells.
char FindDelimiter(
    const std::vector<std::pair<uint32_t, absl::string_view>>& lines) {
  char best = ' ';
  std::pair<int, int> best_score = {-1, -1};
  for (const char delimiter : {';', '\t', ',', ' '}) {
    std::pair<int, int> score;
    int split_lines = 0;
    const size_t first =
        lines.size() - std::min<size_t>((lines.size() + 1) / 2, 20);
    for (size_t i = first; i < lines.size(); ++i) {
      const std::vector<std::string> cells =
          SplitCells(lines[i].second, delimiter);
      if (cells.size() < 2) continue;
      ++split_lines;
      score.first += static_cast<int>(std::count_if(
          cells.begin(), cells.end(),
          [](const std::string& cell) { return NumberIn(cell).has_value(); }));
      score.second += delimiter == ' ' ? 1 : 2;
    }
    // Commas would cut decimal commas into twice as many numbers.
    if ((delimiter == ';' || delimiter == '\t') &&
        2 * split_lines > static_cast<int>(lines.size() - first)) {
      return delimiter;
    }
    if (split_lines > 0 && score > best_score) {
      best = delimiter;
      best_score = score;
    }
  }
  return best;
}

}  // namespace

absl::Status TableRow::Error(const std::string& problem) const {
  return absl::InvalidArgumentError(absl::StrCat("line ", line, ": ", problem));
}

absl::Status TableRow::CheckAsWideAs(const TableRow& other) const {
  if (cells.size() == other.cells.size()) return absl::OkStatus();
  return Error(absl::StrCat("this row has ", cells.size(), " cells, but line ",
                            other.line, " has ", other.cells.size()));
}

std::vector<TableRow> ParseTable(const std::string& text, char delimiter,
                                 bool keep_empty) {
  std::vector<std::pair<uint32_t, absl::string_view>> lines;
  uint32_t number = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    const absl::string_view bare = absl::StripAsciiWhitespace(line);
    if (bare.size() == 5 && absl::StartsWithIgnoreCase(bare, "sep=")) {
      delimiter = bare.back();
    } else if (bare.find_first_not_of(keep_empty ? "" : ",;\t \"") !=
                   absl::string_view::npos &&
               (bare[0] != '#' || entropy::IsSpreadsheetError(bare)) &&
               bare[0] != '%') {
      lines.emplace_back(number, line);
    }
  }
  if (delimiter == 0) delimiter = FindDelimiter(lines);

  std::vector<TableRow> rows;
  size_t width = 0;
  for (const auto& [line, content] : lines) {
    rows.push_back({line, SplitCells(content, delimiter),
                    !rows.empty() && line > rows.back().line + 1,
                    content[0] == '"'});
    const std::vector<std::string>& cells = rows.back().cells;
    const auto last =
        std::find_if(cells.rbegin(), cells.rend(),
                     [](const std::string& cell) { return !cell.empty(); });
    width = std::max<size_t>(width,
                             keep_empty ? cells.size() : cells.rend() - last);
  }
  for (TableRow& row : rows)
    row.cells.resize(
        std::clamp<size_t>(row.cells.size(), 1, std::max<size_t>(width, 1)));
  return rows;
}

std::optional<double> NumberIn(const std::string& cell) {
  double number = 0;
  if ((absl::SimpleAtod(cell, &number) ||
       absl::SimpleAtod(absl::StrReplaceAll(cell, {{",", "."}, {"−", "-"}}),
                        &number)) &&
      std::isfinite(number)) {
    return number;
  }
  return std::nullopt;
}

absl::Status CheckThousands(const std::vector<TableRow>& rows) {
  const TableRow* doubtful = nullptr;
  bool has_hundreds = false;
  for (const TableRow& row : rows) {
    for (const std::string& cell : row.cells) {
      const size_t mark = cell.find_first_of(",.");
      if (!NumberIn(cell)) continue;
      if (mark == std::string::npos) {
        has_hundreds |= cell.size() == 3;
      } else if (mark > 3 || cell.size() != mark + 4 || cell[0] == '0') {
        return absl::OkStatus();
      } else if (doubtful == nullptr) {
        doubtful = &row;
      }
    }
  }
  if (doubtful == nullptr || !has_hundreds) return absl::OkStatus();
  return doubtful->Error(
      "a number such as 1,200 could have decimals or thousands; write it as "
      "1200 or 1.2");
}

bool IsMissing(const std::string& cell) {
  const std::string lower = absl::AsciiStrToLower(cell);
  return lower.empty() || lower == "na" || lower == "nan" || lower == "null" ||
         lower == "n/a" || lower == "#n/a";
}

std::string AsUtf8(const std::string& text) {
  if (entropy::IsUtf8(text)) return text;
  std::string legacy = text;
  std::string result(3 * text.size(), '\0');
  char* in = legacy.data();
  char* out = result.data();
  size_t in_left = legacy.size();
  size_t out_left = result.size();
  iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
  while (iconv(converter, &in, &in_left, &out, &out_left) ==
             static_cast<size_t>(-1) &&
         in_left > 0) {
    // A byte that the code page lacks.
    *out++ = absl::ascii_isascii(*in) ? *in : '?';
    ++in;
    --in_left;
    --out_left;
  }
  if (reinterpret_cast<intptr_t>(converter) != -1) iconv_close(converter);
  result.resize(result.size() - out_left);
  return result;
}

}  // namespace readonce::cli
