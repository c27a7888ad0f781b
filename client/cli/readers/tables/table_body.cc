#include "client/cli/readers/tables/table_body.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "absl/strings/match.h"
#include "client/cli/readers/tables/cells.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "entropy/formats/lines.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

constexpr size_t kMostTitles = 40;

std::vector<bool> TextColumns(const std::vector<TableRow>& rows, size_t width) {
  std::vector<bool> is_text(width);
  for (size_t column = 0; column < width; ++column) {
    int balance = 0;
    for (const TableRow& row : rows) {
      const absl::string_view cell = row.CellAt(column);
      if (!IsMissing(cell) && !entropy::IsSpreadsheetError(cell))
        balance += NumberIn(cell) ? -1 : 1;
    }
    is_text[column] = balance > 0;
  }
  return is_text;
}

bool AreEvenlySpaced(catalog::Names cells) {
  std::vector<double> numbers;
  for (const std::string& cell : cells)
    numbers.push_back(NumberIn(cell).value_or(NAN));
  if (numbers.size() < 3) return false;
  const double step = numbers[1] - numbers[0];
  for (size_t i = 1; i < numbers.size(); ++i) {
    if (!(std::abs(numbers[i] - numbers[i - 1] - step) < 0.02 * std::abs(step)))
      return false;
  }
  return true;
}

bool HasDigit(const TableRow& row, const std::vector<bool>& is_text) {
  for (size_t column = 0; column < std::min(row.cells.size(), is_text.size());
       ++column) {
    const absl::string_view cell = row.cells[column];
    if (!is_text[column] &&
        cell.find_first_of("0123456789") != absl::string_view::npos &&
        !row.cells[0].empty())
      return true;
  }
  return false;
}

// Judges the rows at the top against those further down.
class Judge {
 public:
  Judge(const Table& table, bool gaps)
      : table_(table),
        gaps_(gaps),
        width_(table.back().cells.size()),
        is_text_(TextColumns(table.LaterRows(), width_)) {}

  bool IsHeader(size_t index) const {
    const TableRow row = table_[index];
    const bool is_short = row.cells.size() + 1 == width_;
    if (!is_short && row.cells.size() != width_) return false;
    const std::vector<std::string> texts = row.Texts();
    const catalog::Names names =
        catalog::Names(texts).subspan(is_short ? 0 : 1);
    const bool has_corner = is_short || texts[0].empty() || IsWord(texts[0]);
    if (has_corner && LabelsRowsBelow(index, names)) return true;
    if (is_short) {
      // R's write.table leaves out the corner.
      const TableRow below = table_[index + 1];
      return below.cells.size() == width_ &&
             std::ranges::all_of(texts, IsWord) &&
             (catalog::CountFrom(1, FirstCellsBelow(index)) ||
              (is_text_[0] && names.size() > 1) ||
              (below.starts_quoted && row.starts_quoted));
    }
    if (width_ > 1 && has_corner && NumbersColumns(index, names)) return true;
    return HasWordsOverNumbers(row);
  }

  // A title begins with a word, and has a different shape from the data.
  bool IsTitle(size_t index) const {
    const TableRow row = table_[index];
    const auto is_number = [](absl::string_view cell) {
      return NumberIn(cell).has_value();
    };
    const auto words = std::ranges::count_if(row.cells, IsWord);
    if (row.FilledCells() == 1)
      return IsWord(row.cells[0]) &&
             !(is_text_[0] && row.cells.size() == width_ &&
               !absl::StrContains(row.cells[0], ' ') && !IsHeaderNear(index));
    // Blanks cut a title into words, of which some may be numbers.
    if (row.cells.size() != width_ && table_.delimiter() == ' ' && words > 1)
      return true;
    if (!IsWord(row.cells[0]) || row.FilledCells() == width_) return false;
    return IsHeaderNear(index) ||
           (!is_text_[0] && std::ranges::count_if(row.cells, is_number) < 2) ||
           std::cmp_equal(words, row.FilledCells());
  }

  const std::vector<bool>& is_text() const { return is_text_; }

 private:
  bool IsHeaderNear(size_t index) const {
    for (size_t below = index + 1;
         below + 1 < std::min(table_.size(), kMostTitles); ++below) {
      if (IsHeader(below)) return true;
    }
    return false;
  }

  std::vector<std::string> FirstCellsBelow(size_t index) const {
    return TableBody{table_, index + 1}.Column(0);
  }

  bool LabelsRowsBelow(size_t index, catalog::Names names) const {
    if (names.size() != table_.size() - index - 1) return false;
    const std::set<std::string> across(names.begin(), names.end());
    const std::vector<std::string> down = FirstCellsBelow(index);
    return names.size() > 1 && across.size() == names.size() &&
           across == std::set<std::string>(down.begin(), down.end());
  }

  // Whether the row labels the columns with numbers: counting up, as pandas and
  // R do, or the coordinates of a grid.
  bool NumbersColumns(size_t index, catalog::Names names) const {
    const bool corner_is_empty = table_[index].cells[0].empty();
    // Above rows that have names, it could be one more of those.
    if (is_text_[0] && !catalog::IsOneOf(table_[index].cells[0],
                                         {"", "id", "name", "node", "site"}))
      return false;
    if (catalog::CountFrom(0, names))
      return corner_is_empty || names.size() > 1;
    if (catalog::CountFrom(1, names) &&
        (names.size() > 2 || (!gaps_ && corner_is_empty)))
      return true;
    return AreEvenlySpaced(names) && (table_.size() == index + 3 ||
                                      AreEvenlySpaced(FirstCellsBelow(index)));
  }

  // Whether the row has words above columns of numbers. A single word among
  // numbers is a damaged cell, and so is one word repeated.
  bool HasWordsOverNumbers(const TableRow& row) const {
    size_t words = 0;
    size_t others = 0;
    std::set<absl::string_view> different;
    for (size_t column = 0; column < width_; ++column) {
      const absl::string_view cell = row.cells[column];
      if (entropy::IsSpreadsheetError(cell)) return false;
      if (is_text_[column] || cell.empty()) continue;
      ++(IsWord(cell) ? words : others);
      if (IsWord(cell)) different.insert(cell);
    }
    if (words > 1 && different.size() == 1) return false;
    if (others > 0)
      return words > (row.cells[0].empty() && !gaps_ ? 0 : 1) &&
             2 * words >= others;
    return words > 0 && row.FilledCells() + 1 >= width_ &&
           (row.FilledCells() > 1 || width_ == 1 || row.cells[0].empty());
  }

  const Table& table_;
  const bool gaps_;
  const size_t width_;
  const std::vector<bool> is_text_;
};

}  // namespace

std::vector<std::string> TableBody::Column(size_t column) const {
  std::vector<std::string> cells;
  cells.reserve(rows());
  for (size_t i = 0; i < rows(); ++i)
    cells.emplace_back((*this)[i].CellAt(column));
  return cells;
}

void NoteTitle(const TableRow& row, Remarks& remarks) {
  remarks.Note("line ", row.line, " is taken as a title");
}

absl::StatusOr<TableBody> FindBody(const Table& table, bool gaps,
                                   Remarks& remarks) {
  if (table.empty()) return BadFile("there are no numbers in it");
  const Judge judge(table, gaps);
  TableBody body{table, 0, {}, judge.is_text()};
  std::optional<size_t> header;
  for (; body.first + 1 < table.size() && body.first < kMostTitles;
       ++body.first) {
    // Under a header, "about 0.5" is a damaged number.
    if (header && HasDigit(table[body.first], body.is_text)) break;
    if (judge.IsHeader(body.first)) {
      // Under a header that names the axes, a row of words gives their units.
      if (catalog::FindAxes(body.header).y) {
        NoteTitle(table[body.first], remarks);
        continue;
      }
      if (header) NoteTitle(table[*header], remarks);
      header = body.first;
      body.header = table[body.first].Texts();
    } else if (!header && judge.IsTitle(body.first)) {
      NoteTitle(table[body.first], remarks);
    } else {
      break;
    }
  }
  if (const catalog::AxisColumns axes = catalog::FindAxes(table.CommentAbove());
      !header && axes.x && axes.y)
    body.header = table.CommentAbove();
  if (header && body.header.size() < body.width())
    body.header.emplace(body.header.begin());
  for (size_t row = 0; row < body.rows(); ++row)
    RO_RETURN_IF_ERROR(body[row].CheckAsWideAs(body[0]));
  // The last row or two of a small table do not show what its columns hold.
  if (body.rows() <= kMostTitles) {
    std::vector<TableRow> rows;
    for (size_t row = 0; row < body.rows(); ++row) rows.push_back(body[row]);
    const bool has_labels = body.is_text[0];
    body.is_text = TextColumns(rows, body.width());
    body.is_text[0] = body.is_text[0] || (has_labels && header);
  }
  return body;
}

}  // namespace readonce::cli
