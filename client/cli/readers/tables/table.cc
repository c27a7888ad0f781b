#include "client/cli/readers/tables/table.h"

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "client/cli/readers/tables/brackets.h"
#include "client/cli/readers/tables/cells.h"
#include "entropy/formats/lines.h"

namespace readonce::cli {
namespace {

constexpr size_t kNowhere = absl::string_view::npos;

bool EndsRow(char c) { return c == '\n' || c == kRowBreak; }

absl::string_view FirstLineOf(absl::string_view text) {
  return text.substr(0, std::ranges::find_if(text, EndsRow) - text.begin());
}

bool IsComment(absl::string_view bare) {
  // A spreadsheet quotes a comment that has its delimiter in it.
  return (absl::StartsWith(bare, "#") && !entropy::IsSpreadsheetError(bare)) ||
         absl::StartsWith(bare, "\"# ") || absl::StartsWith(bare, "%") ||
         absl::StartsWith(bare, "//");
}

// Whether the line is a ruler, or the fence around a table that was pasted from
// Markdown.
bool IsRuler(absl::string_view bare) {
  if (absl::StartsWith(bare, "```")) return true;
  return bare.find_first_not_of("-=+|:_ \t,;") == kNowhere &&
         (absl::StrContains(bare, "---") || absl::StrContains(bare, "==="));
}

// Cuts rows off the front of a text.
class RowScanner {
 public:
  RowScanner(absl::string_view text, char delimiter)
      : text_(text), delimiter_(delimiter) {}

  absl::string_view rest() const { return text_.substr(at_); }
  uint32_t line() const { return line_; }

  // Moves to the start of the next row.
  void SkipRow() {
    at_ += FirstLineOf(rest()).size();
    if (at_ < text_.size() && text_[at_++] == '\n') ++line_;
  }

  // Appends each cell, and a NUL. Gives how many there are up to the last that
  // is filled, and how many in all.
  std::pair<size_t, size_t> ReadRow(std::string& cells) {
    std::pair<size_t, size_t> counts;
    for (bool more = true; more;) {
      while (!AtEnd() && absl::ascii_isblank(text_[at_]) &&
             (delimiter_ == ' ' || text_[at_] != delimiter_))
        ++at_;
      // If blanks are the delimiter, a comment may follow the cells.
      if (delimiter_ == ' ' && (AtEnd() || absl::StartsWith(rest(), "# ")))
        break;
      const size_t start = cells.size();
      more = ReadCell(cells);
      ++counts.second;
      if (cells.size() > start) counts.first = counts.second;
      cells += '\0';
    }
    SkipRow();
    return counts;
  }

 private:
  bool AtEnd() const { return at_ == text_.size() || EndsRow(text_[at_]); }
  bool IsDelimiter(char c) const {
    return delimiter_ == ' ' ? absl::ascii_isblank(c) : c == delimiter_;
  }

  // Returns the offset of the quote that closes the one here, or kNowhere. It
  // may be in a later line only if it ends a cell, so that a stray quote does
  // not swallow rows.
  size_t ClosingQuote() const {
    size_t end = text_.find('"', at_ + 1);
    while (end != kNowhere && text_.substr(end + 1, 1) == "\"")
      end = text_.find('"', end + 2);
    if (end == kNowhere) return end;
    const bool ends_cell = end + 1 == text_.size() || EndsRow(text_[end + 1]) ||
                           IsDelimiter(text_[end + 1]);
    return ends_cell || !absl::StrContains(text_.substr(at_, end - at_), '\n')
               ? end
               : kNowhere;
  }

  // networkx writes a tuple for a vertex, and a dict for an edge's attributes.
  // This is the bracket that ends such a cell, or 0.
  char Closing() const {
    if (AtEnd() || (text_[at_] != '{' && text_[at_] != '(')) return 0;
    const char closing = text_[at_] == '{' ? '}' : ')';
    constexpr size_t kLongestTuple = 100;
    return closing == '}' ||
                   absl::StrContains(
                       FirstLineOf(text_.substr(at_, kLongestTuple)), closing)
               ? closing
               : 0;
  }

  // Appends one cell, and returns whether another follows.
  bool ReadCell(std::string& cells) {
    const size_t start = cells.size();
    if (const size_t end =
            !AtEnd() && text_[at_] == '"' ? ClosingQuote() : kNowhere;
        end != kNowhere) {
      while (++at_ < end) {
        const char c = text_[at_];
        at_ += c == '"' ? 1 : 0;
        line_ += c == '\n' ? 1 : 0;
        if (c != '\0' && (cells.size() > start || !absl::ascii_isspace(c)))
          cells += c;
      }
      ++at_;
    }
    char closing = Closing();
    // Letters, digits and points need none of the care below.
    const size_t plain = at_;
    while (at_ < text_.size() && text_[at_] != delimiter_ &&
           (absl::ascii_isalnum(text_[at_]) || text_[at_] == '.'))
      ++at_;
    cells.append(text_.data() + plain, at_ - plain);
    for (; !AtEnd() && (closing != 0 || !IsDelimiter(text_[at_])); ++at_) {
      if (text_[at_] == '#' && cells.size() > start && cells.back() == ' ' &&
          PlainNumberIn(absl::string_view(cells).substr(start, 64)))
        break;
      if (text_[at_] == closing) closing = 0;
      if (text_[at_] != '\0') cells += text_[at_];
    }
    while (cells.size() > start && absl::ascii_isspace(cells.back()))
      cells.pop_back();
    if (AtEnd() || !IsDelimiter(text_[at_])) return false;
    ++at_;
    return true;
  }

  const absl::string_view text_;
  const char delimiter_;
  size_t at_ = 0;
  uint32_t line_ = 1;
};

// Returns the later half of the lines that hold data, up to 20.
std::vector<absl::string_view> LastLines(absl::string_view text) {
  std::vector<absl::string_view> lines;
  for (size_t end = text.size(); end > 0 && lines.size() < 40;) {
    const size_t before = text.rfind('\n', end - 1);
    const size_t start = before == kNowhere ? 0 : before + 1;
    const absl::string_view line = text.substr(start, end - start);
    if (const absl::string_view bare = absl::StripAsciiWhitespace(line);
        bare.find_first_not_of(",;\t \"") != kNowhere && !IsComment(bare) &&
        !IsRuler(bare))
      lines.push_back(line);
    end = before == kNowhere ? 0 : before;
  }
  lines.resize((lines.size() + 1) / 2);
  return lines;
}

// How well a delimiter splits some lines.
struct Cut {
  size_t lines = 0;  // How many lines it splits.
  int numbers = 0;
  // Cells such as "5 0" or "(5", which show that the delimiter is another.
  int miscut = 0;
  // Cells such as "1,Route", which commas should have split.
  int with_commas = 0;
};

Cut CutWith(char delimiter, const std::vector<absl::string_view>& lines) {
  Cut cut;
  for (const absl::string_view line : lines) {
    std::string cells;
    if (RowScanner(line, delimiter).ReadRow(cells).second < 2) continue;
    ++cut.lines;
    for (const absl::string_view cell : absl::StrSplit(cells, '\0')) {
      const bool has_blank =
          absl::StrContains(cell, ' ') && !absl::EndsWith(cell, "%");
      const bool is_number = NumberIn(cell).has_value();
      cut.with_commas += !is_number && absl::StrContains(cell, ',') &&
                                 cell.find_first_of("({") != 0
                             ? 1
                             : 0;
      cut.miscut +=
          absl::StrContains(cell, ')') != absl::StrContains(cell, '(') ? 1 : 0;
      cut.numbers += is_number && !has_blank ? 1 : 0;
      cut.miscut += has_blank && (!is_number || delimiter == ',') &&
                            cell.find_first_not_of("0123456789.- ") == kNowhere
                        ? 1
                        : 0;
    }
  }
  return cut;
}

// Guesses the delimiter: the one that finds the most numbers in the last lines,
// or if that is a tie, that splits the most of them.
char FindDelimiter(absl::string_view text) {
  const std::vector<absl::string_view> lines = LastLines(text);
  char best = ' ';
  std::optional<std::pair<int, size_t>> best_score;
  for (const char delimiter : {';', '\t', ',', '|', ' '}) {
    const Cut cut = CutWith(delimiter, lines);
    // Semicolons and tabs win outright, since commas would cut numbers with
    // decimal commas into twice as many.
    if ((delimiter == ';' || (delimiter == '\t' && cut.miscut == 0)) &&
        2 * cut.lines > lines.size())
      return delimiter;
    // Names may have blanks and bars in them.
    if (cut.with_commas > 0 && best == ',' &&
        CutWith(',', lines).lines == lines.size())
      continue;
    const std::pair score(cut.numbers - cut.miscut,
                          cut.lines * (delimiter == ' ' ? 1 : 2));
    if (cut.lines > 0 && (!best_score || score > *best_score)) {
      best = delimiter;
      best_score = score;
    }
  }
  return best;
}

// Whether a comment could be a row of data, such as "#tag,bob,2" in a table of
// three columns.
bool MayBeData(absl::string_view comment, char delimiter, size_t width) {
  std::string cells;
  return width > 1 && comment.size() > 1 && comment[0] == '#' &&
         absl::ascii_isalnum(comment[1]) &&
         RowScanner(comment, delimiter).ReadRow(cells).second == width;
}

}  // namespace

size_t TableRow::FilledCells() const {
  return std::ranges::count_if(
      cells, [](absl::string_view cell) { return !cell.empty(); });
}

absl::Status TableRow::CheckAsWideAs(const TableRow& other) const {
  if (cells.size() == other.cells.size()) return absl::OkStatus();
  return Error("this row has ", cells.size(), " cells, but line ", other.line,
               " has ", other.cells.size(), "; give each row as many");
}

Table::Table(absl::string_view text, Options options, Remarks& remarks)
    : delimiter_(options.delimiter) {
  const std::optional<std::string> unbracketed = WithoutBrackets(text);
  if (unbracketed) {
    text = *unbracketed;
    delimiter_ = '\t';
    options.keep_empty = false;
  }
  // A first line such as "sep=;" is Excel's way to name the delimiter.
  const bool names_delimiter =
      FirstLineOf(text).size() == 5 && absl::StartsWithIgnoreCase(text, "sep=");
  if (names_delimiter) delimiter_ = text[4];
  if (delimiter_ == 0) delimiter_ = FindDelimiter(text);

  RowScanner scanner(text, delimiter_);
  if (names_delimiter) scanner.SkipRow();
  cells_.reserve(text.size() + 1);
  rows_.reserve(std::ranges::count(text, '\n') + 1);
  bool has_warned = false;
  for (bool after_gap = false; !scanner.rest().empty();) {
    const uint32_t line = scanner.line();
    const absl::string_view whole = FirstLineOf(scanner.rest());
    const absl::string_view bare = absl::StripAsciiWhitespace(whole);
    const bool is_data = !bare.empty() && absl::ascii_isalnum(bare[0]);
    const bool is_empty =
        !is_data && (options.keep_empty && delimiter_ != ' '
                         ? bare.empty() && !absl::StrContains(whole, delimiter_)
                         : bare.find_first_not_of(",;\t \"") == kNowhere);
    if (is_empty || (!is_data && (IsComment(bare) || IsRuler(bare)))) {
      if (!rows_.empty() && !has_warned &&
          MayBeData(bare, delimiter_, width_)) {
        has_warned = true;
        remarks.Warn("line ", line,
                     " begins with #, so it is a comment; if it is data, "
                     "put its first cell in quotes");
      }
      if (rows_.empty() && IsComment(bare))
        last_comment_ = std::string(bare.substr(1));
      after_gap |= !rows_.empty() && (!unbracketed || !is_empty);
      scanner.SkipRow();
      continue;
    }
    const auto [filled, all] = scanner.ReadRow(cells_);
    if (all == 0) continue;
    width_ = std::max(width_, options.keep_empty ? all : filled);
    rows_.push_back({cells_.size(), line, std::exchange(after_gap, false),
                     whole[0] == '"'});
  }
}

TableRow Table::operator[](size_t row) const {
  const Row& found = rows_[row];
  TableRow result{found.line, {}, found.after_gap, found.starts_quoted};
  for (size_t at = row == 0 ? 0 : rows_[row - 1].end;
       at < found.end && result.cells.size() < width_;
       at += result.cells.back().size() + 1)
    result.cells.emplace_back(&cells_[at]);
  return result;
}

std::vector<std::string> Table::CommentAbove() const {
  std::vector<std::string> words =
      absl::StrSplit(last_comment_, delimiter_, absl::SkipWhitespace());
  if (delimiter_ == ' ' || words.size() < 2)
    words = absl::StrSplit(last_comment_, absl::ByAnyChar(" \t,;"),
                           absl::SkipEmpty());
  for (std::string& word : words) absl::StripAsciiWhitespace(&word);
  return !empty() && words.size() == back().cells.size()
             ? words
             : std::vector<std::string>();
}

std::vector<TableRow> Table::LaterRows() const {
  std::vector<TableRow> rows;
  const size_t count = std::min<size_t>((size() + 1) / 2, 200);
  for (size_t row = size() - count; row < size(); ++row)
    rows.push_back((*this)[row]);
  return rows;
}

}  // namespace readonce::cli
