#include "client/cli/readers/tables/cells.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "entropy/formats/lines.h"
#include "entropy/formats/utf8.h"

namespace readonce::cli {
namespace {

absl::string_view Unsigned(absl::string_view cell) {
  if (!cell.empty() && absl::ascii_isdigit(cell[0])) return cell;
  for (const char* sign : {"-", "+", "−"}) absl::ConsumePrefix(&cell, sign);
  return cell;
}

// Whether the digits are grouped in thousands by `mark`, as in 1,200 or
// 12,345,678.
bool IsGrouped(absl::string_view digits, absl::string_view mark) {
  const std::vector<absl::string_view> groups = absl::StrSplit(digits, mark);
  return groups.size() > 1 && AreDigits(groups[0]) && groups[0].size() <= 3 &&
         groups[0][0] != '0' &&
         std::all_of(groups.begin() + 1, groups.end(),
                     [](absl::string_view group) {
                       return group.size() == 3 && AreDigits(group);
                     });
}

std::optional<double> GroupedNumberIn(absl::string_view cell) {
  for (const absl::string_view mark : {",", ".", " ", "'", "’", "\u202f"}) {
    const absl::string_view digits = Unsigned(cell);
    const size_t decimal =
        digits.find_first_of(mark == "," ? "." : (mark == "." ? "," : ".,"));
    if (IsGrouped(digits.substr(0, decimal), mark) &&
        (decimal == absl::string_view::npos ||
         AreDigits(digits.substr(decimal + 1))))
      return PlainNumberIn(absl::StrReplaceAll(cell, {{mark, ""}}));
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> PlainNumberIn(absl::string_view cell) {
  if (cell.empty() || absl::ascii_isalpha(cell[0])) return std::nullopt;
  double number = 0;
  const bool is_read =
      absl::SimpleAtod(cell, &number) ||
      (std::ranges::any_of(cell,
                           [](char c) { return c == ',' || c == '\xe2'; }) &&
       absl::SimpleAtod(absl::StrReplaceAll(cell, {{",", "."}, {"−", "-"}}),
                        &number));
  return is_read && std::isfinite(number) ? std::optional(number)
                                          : std::nullopt;
}

std::optional<double> NumberIn(absl::string_view cell) {
  if (const std::optional<double> plain = PlainNumberIn(cell)) return plain;
  if (cell.empty() || absl::ascii_isalpha(cell[0])) return std::nullopt;
  std::optional<double> above;
  std::optional<double> below;
  if (const size_t slash = cell.find('/'); slash != absl::string_view::npos) {
    above = PlainNumberIn(cell.substr(0, slash));
    below = PlainNumberIn(cell.substr(slash + 1));
  } else if (absl::ConsumeSuffix(&cell, "%")) {
    above = PlainNumberIn(cell);
    below = 100;
  } else {
    return GroupedNumberIn(cell);
  }
  if (!above || !below || !std::isfinite(*above / *below)) return std::nullopt;
  return *above / *below;
}

std::optional<double> EntryIn(absl::string_view cell) {
  if (const std::optional<double> number = NumberIn(cell)) return number;
  cell = absl::StripAsciiWhitespace(cell);
  const bool forbids = absl::EqualsIgnoreCase(cell, "-inf") ||
                       absl::EqualsIgnoreCase(cell, "-infinity");
  return forbids ? std::optional(-HUGE_VAL) : std::nullopt;
}

bool AreDigits(absl::string_view text) {
  return !text.empty() && std::ranges::all_of(text, absl::ascii_isdigit);
}

std::vector<absl::string_view> WordsIn(absl::string_view text) {
  return absl::StrSplit(text, absl::ByAnyChar(" \t\n"), absl::SkipEmpty());
}

bool IsMissing(absl::string_view cell) {
  constexpr std::array kUsual = {"",     "na",  "nan",  "-nan", "null",
                                 "none", "n/a", "#n/a", "<na>", "-",
                                 "--",   "–",   "—",    "."};
  return std::any_of(kUsual.begin(), kUsual.end(), [&](const char* usual) {
    return absl::EqualsIgnoreCase(cell, usual);
  });
}

bool IsWord(absl::string_view cell) {
  const auto is_letter = [](char c) {
    return absl::ascii_isalpha(c) || !absl::ascii_isascii(c);
  };
  double infinite = 0;
  return std::any_of(cell.begin(), cell.end(), is_letter) && !IsMissing(cell) &&
         !NumberIn(cell) && !absl::SimpleAtod(cell, &infinite) &&
         !entropy::IsSpreadsheetError(cell);
}

void TakeAsNumbers(v1::Column& column) {
  if (!std::ranges::all_of(column.texts(), [](const std::string& text) {
        return text.empty() || NumberIn(text);
      }))
    return;
  for (const std::string& text : column.texts())
    column.add_numbers(NumberIn(text).value_or(NAN));
  column.clear_texts();
}

std::string NotANumber(absl::string_view cell) {
  constexpr size_t kMostQuoted = 60;
  return absl::StrCat(
      cell.empty()
          ? "an empty cell"
          : absl::StrCat("'", entropy::AsValidUtf8(cell.substr(0, kMostQuoted)),
                         "'"),
      " is not a number; put one in its place");
}

void DecimalMarks::Add(absl::string_view cell, uint32_t line) {
  const absl::string_view digits = Unsigned(cell);
  const auto last = std::find_if(digits.rbegin(), digits.rend(),
                                 [](char c) { return c == ',' || c == '.'; });
  if (last == digits.rend()) {
    has_hundreds_ |= digits.size() == 3 && AreDigits(digits);
    return;
  }
  const size_t at = digits.rend() - last - 1;
  Mark& mark = digits[at] == ',' ? comma_ : point_;
  if (mark.is_decimal) return;
  if (!IsGrouped(digits, digits.substr(at, 1))) {
    mark.is_decimal = true;
  } else if (at > 3) {
    // A repeated mark, as in 1,234,567, separates thousands, so the other mark
    // must be the decimal one.
    (digits[at] == ',' ? point_ : comma_).is_decimal = true;
  } else if (mark.doubtful.empty()) {
    mark.doubtful_line = line;
    mark.doubtful = std::string(cell);
  }
}

absl::Status DecimalMarks::Judge(Remarks& remarks) const {
  for (const auto& [mark, other] :
       {std::pair(&comma_, &point_), std::pair(&point_, &comma_)}) {
    const bool is_comma = mark == &comma_;
    if (mark->is_decimal || mark->doubtful.empty()) continue;
    const std::string whole =
        absl::StrReplaceAll(mark->doubtful, {{",", ""}, {".", ""}});
    const std::string decimal =
        absl::StrReplaceAll(mark->doubtful, {{",", "."}});
    if (other->is_decimal || (is_comma && has_hundreds_))
      return BadLine(mark->doubtful_line, mark->doubtful,
                     " could have decimals or thousands; write it as ", whole,
                     ", or as ", mark->doubtful, "0");
    if (is_comma || has_hundreds_)
      remarks.Warn("line ", mark->doubtful_line, ": ", mark->doubtful,
                   " is read as ", decimal, "; if it has thousands, and is ",
                   whole, ", save the file without such marks");
  }
  return absl::OkStatus();
}

}  // namespace readonce::cli
