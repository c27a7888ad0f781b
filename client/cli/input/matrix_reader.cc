#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/readers.h"
#include "client/cli/input/table.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using Cells = std::span<const std::string>;

bool IsLabel(const std::string& cell) {
  return !IsMissing(cell) && !NumberIn(cell);
}

// 0, 1, 2, ... or 1, 2, 3, ...: what pandas and R put where there are no names.
bool CountsUp(Cells cells) {
  for (size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != absl::StrCat(i + (cells[0] == "0" ? 0 : 1))) return false;
  }
  return true;
}

// The numbers of a table, apart from its titles and names.
struct Block {
  std::span<const TableRow> rows;
  size_t first_column = 0;
  std::vector<std::string> row_names;
  std::vector<std::string> column_names;

  size_t width() const { return rows.front().cells.size() - first_column; }
  std::vector<std::string> FirstCells() const {
    std::vector<std::string> cells;
    cells.reserve(rows.size());
    for (const TableRow& row : rows) cells.push_back(row.cells[0]);
    return cells;
  }
};

absl::StatusOr<Block> FindBlock(std::span<const TableRow> table, bool gaps) {
  const auto is_data = [&](const TableRow& row) {
    const Cells rest = Cells(row.cells).subspan(row.cells.size() > 1 ? 1 : 0);
    const auto labels = std::count_if(rest.begin(), rest.end(), IsLabel);
    const bool all_empty =
        std::all_of(rest.begin(), rest.end(),
                    [](const std::string& cell) { return cell.empty(); });
    // One damaged cell does not make a header of a row of numbers.
    const auto numbers = std::count_if(
        row.cells.begin(), row.cells.end(),
        [](const std::string& cell) { return NumberIn(cell).has_value(); });
    const bool titled = IsLabel(row.cells[0]) && (all_empty || labels > 0);
    const bool cornered =
        row.cells[0].empty() &&
        (labels > 0 || (CountsUp(rest) && !all_empty &&
                        (!gaps || rest[0] == "0" || rest.size() > 2)));
    return !titled && !(cornered && &row + 1 != table.data() + table.size()) &&
           (labels == 0 || numbers > 0);
  };
  const auto first = std::find_if(table.begin(), table.end(), is_data);
  if (first == table.end())
    return absl::InvalidArgumentError("there are no numbers in it");
  Block block{{first, table.end()}, 0, {}, {}};
  const size_t cells = first->cells.size();

  Cells header;
  if (first != table.begin()) header = (first - 1)->cells;
  if (header.size() > 1 && header.back().empty())
    header = {};  // A title, padded by a spreadsheet.
  // R's write.table leaves out the corner of the header.
  const bool short_header = header.size() + 1 == cells &&
                            (header.size() > 1 || first->cells[0] == "1");
  const std::vector<std::string> firsts = block.FirstCells();
  if (cells > 1 && (2 * std::count_if(firsts.begin(), firsts.end(), IsLabel) >
                        std::ssize(firsts) ||
                    (header.size() == cells && header[0].empty()) ||
                    (short_header && CountsUp(firsts)))) {
    block.first_column = 1;
    block.row_names = firsts;
  }
  if (header.size() == cells || header.size() == block.width()) {
    block.column_names.assign(
        header.end() - static_cast<ptrdiff_t>(block.width()), header.end());
  }
  return block;
}

absl::StatusOr<v1::Matrix> MatrixOf(const Block& block, bool gaps) {
  v1::Matrix matrix;
  matrix.set_rows(static_cast<uint32_t>(block.rows.size()));
  matrix.set_columns(static_cast<uint32_t>(block.width()));
  for (const TableRow& row : block.rows) {
    RO_RETURN_IF_ERROR(row.CheckAsWideAs(block.rows.front()));
    matrix.add_line(row.line);
    for (const std::string& cell :
         Cells(row.cells).subspan(block.first_column)) {
      const std::optional<double> number = NumberIn(cell);
      if (!number && !(gaps && IsMissing(cell))) {
        return row.Error(
            absl::StrCat(cell.empty() ? "an empty cell" : "'" + cell + "'",
                         " is not a number",
                         IsMissing(cell) ? "; put a number in its place" : ""));
      }
      matrix.add_values(number.value_or(NAN));
    }
  }
  return matrix;
}

void SetNames(const std::vector<std::string>& names, v1::Matrix& matrix) {
  if (matrix.names().empty() && names.size() == matrix.rows() &&
      !CountsUp(names)) {
    matrix.mutable_names()->Add(names.begin(), names.end());
  }
}

absl::StatusOr<v1::Matrix> ReadMatrixMarket(const std::string& text) {
  const std::string banner =
      absl::AsciiStrToLower(text.substr(0, text.find('\n')));
  const auto is = [&](const char* word) {
    return absl::StrContains(banner, word);
  };
  if (is("complex") || is("skew") || is("hermitian")) {
    return absl::InvalidArgumentError(
        "line 1: only real matrices, general or symmetric, can be read");
  }
  const std::vector<TableRow> rows = ParseTable(text, ' ');
  uint32_t height = 0;
  uint32_t width = 0;
  if (rows.empty() || rows[0].cells.size() != (is("array") ? 2 : 3) ||
      !absl::SimpleAtoi(rows[0].cells[0], &height) ||
      !absl::SimpleAtoi(rows[0].cells[1], &width)) {
    return absl::InvalidArgumentError(
        "the first line after the comments must give the size of the matrix");
  }
  const double dense =
      is("symmetric") ? 0.5 * height * (height + 1.0) : 1.0 * height * width;
  if (const auto promised = is("array") ? dense : NumberIn(rows[0].cells[2]);
      promised != rows.size() - 1) {
    return rows[0].Error(absl::StrCat(promised.value_or(0),
                                      " entries are announced, but ",
                                      rows.size() - 1, " follow"));
  }
  v1::Matrix matrix;
  matrix.set_rows(height);
  matrix.set_columns(width);
  uint32_t i = 0;  // From 1, like the file.
  uint32_t j = 1;
  for (const TableRow& row : std::span(rows).subspan(1)) {
    const std::optional<double> value =
        is("pattern") ? 1 : NumberIn(row.cells.back());
    if (is("array") && ++i > height) {
      ++j;
      i = is("symmetric") ? j : 1;
    }
    if (!value ||
        row.cells.size() != (is("array") ? 1 : (is("pattern") ? 2 : 3)) ||
        (!is("array") && (!absl::SimpleAtoi(row.cells[0], &i) ||
                          !absl::SimpleAtoi(row.cells[1], &j))) ||
        i == 0 || j == 0) {
      return row.Error(
          "this is not an entry; Matrix Market counts rows and columns from 1");
    }
    for (int copy = 0; copy < (is("symmetric") && i != j ? 2 : 1); ++copy) {
      matrix.add_row((copy == 0 ? i : j) - 1);
      matrix.add_column((copy == 0 ? j : i) - 1);
      matrix.add_values(*value);
      matrix.add_line(row.line);
    }
  }
  return matrix;
}

absl::StatusOr<v1::Raster> ReadEsriGrid(const std::vector<TableRow>& rows) {
  std::map<std::string, double> header;
  auto row = rows.begin();
  for (; row != rows.end() && IsLabel(row->cells[0]); ++row) {
    header[absl::AsciiStrToLower(row->cells[0])] =
        NumberIn(row->cells.back()).value_or(NAN);
  }
  const auto get = [&](const std::string& key, double otherwise) {
    return header.contains(key) ? header[key] : otherwise;
  };
  const double columns = get("ncols", NAN);
  const double height = get("nrows", NAN);
  const double dx = get("cellsize", get("dx", NAN));
  const double dy = get("cellsize", get("dy", NAN));
  const double left = get("xllcorner", get("xllcenter", NAN) - dx / 2);
  const double bottom = get("yllcorner", get("yllcenter", NAN) - dy / 2);
  if (!(columns >= 1 && height >= 1 && columns * height < 1e9) ||
      std::isnan(dx + dy + left + bottom)) {
    return absl::InvalidArgumentError(
        "an ESRI grid needs ncols, nrows, xllcorner, yllcorner and cellsize");
  }
  v1::Raster raster;
  v1::Matrix& cells = *raster.mutable_cells();
  cells.set_rows(static_cast<uint32_t>(height));
  cells.set_columns(static_cast<uint32_t>(columns));
  for (; row != rows.end(); ++row) {
    for (const std::string& cell : row->cells) {
      if (IsLabel(cell)) return row->Error("'" + cell + "' is not a number");
      if (cells.values_size() % cells.columns() == 0) cells.add_line(row->line);
      const double value = NumberIn(cell).value_or(NAN);
      cells.add_values(value == get("nodata_value", -9999) ? NAN : value);
    }
  }
  if (cells.values_size() != columns * height) {
    return rows.back().Error(
        absl::StrCat("the header announces ", columns * height,
                     " cells, but there are ", cells.values_size()));
  }
  v1::Raster::Extent& extent = *raster.mutable_extent();
  extent.set_left(left);
  extent.set_bottom(bottom);
  extent.set_right(left + columns * dx);
  extent.set_top(bottom + height * dy);
  return raster;
}

}  // namespace

absl::StatusOr<v1::Matrix> ReadSquareMatrix(const std::string& text,
                                            bool gaps) {
  if (absl::StartsWithIgnoreCase(text, "%%MatrixMarket"))
    return ReadMatrixMarket(text);
  const std::vector<TableRow> table = ParseTable(text);
  RO_ASSIGN_OR_RETURN(Block block, FindBlock(table, /*gaps=*/false));
  // Being square tells numbers that are names from numbers that are entries.
  const Cells top = block.rows.front().cells;
  if (block.column_names.empty() && block.rows.size() > block.width() &&
      CountsUp(top.subspan(block.first_column))) {
    block.rows = block.rows.subspan(1);
  }
  const std::vector<std::string> firsts = block.FirstCells();
  if (block.first_column == 0 && block.width() == block.rows.size() + 1 &&
      CountsUp(firsts)) {
    block.first_column = 1;
    if (!block.column_names.empty())
      block.column_names.erase(block.column_names.begin());
  }
  RO_ASSIGN_OR_RETURN(v1::Matrix matrix, MatrixOf(block, gaps));
  if (block.row_names != block.column_names &&
      block.row_names.size() == block.column_names.size() &&
      std::is_permutation(block.row_names.begin(), block.row_names.end(),
                          block.column_names.begin())) {
    return block.rows.front().Error(
        "the rows are not in the order of the columns; sort both alike");
  }
  SetNames(block.column_names, matrix);
  SetNames(block.row_names, matrix);
  return matrix;
}

absl::StatusOr<v1::Matrix> ReadRows(const std::string& text, bool gaps) {
  const std::vector<TableRow> table = ParseTable(text);
  RO_ASSIGN_OR_RETURN(Block block, FindBlock(table, /*gaps=*/false));
  RO_RETURN_IF_ERROR(CheckThousands(table));
  // With a header, a column of words is one that no model reads, or is refused
  // there for its lack of numbers.
  std::vector<TableRow> rows(block.rows.begin(), block.rows.end());
  std::vector<std::string> marks;
  for (size_t column = block.first_column;
       gaps && column < block.first_column + block.column_names.size();
       ++column) {
    if (!std::all_of(rows.begin(), rows.end(), [&](const TableRow& row) {
          return column < row.cells.size() && !NumberIn(row.cells[column]);
        }))
      continue;
    const std::string name =
        absl::AsciiStrToLower(block.column_names[column - block.first_column]);
    for (TableRow& row : rows) {
      if (name == "mark" || name == "marks") marks.push_back(row.cells[column]);
      row.cells[column] = "NA";
    }
  }
  block.rows = rows;
  RO_ASSIGN_OR_RETURN(v1::Matrix matrix, MatrixOf(block, gaps));
  SetNames(block.row_names, matrix);
  matrix.mutable_marks()->Add(marks.begin(), marks.end());
  matrix.mutable_column_names()->Add(block.column_names.begin(),
                                     block.column_names.end());
  return matrix;
}

absl::StatusOr<v1::Matrix> ReadVector(const std::string& text) {
  std::vector<TableRow> table = ParseTable(text);
  RO_ASSIGN_OR_RETURN(Block block, FindBlock(table, /*gaps=*/false));
  const bool two_wide =
      std::any_of(block.rows.begin(), block.rows.end(),
                  [](const TableRow& row) { return row.cells.size() == 2; });
  if (block.first_column == 0 && block.rows.size() > 1 && two_wide) {
    const std::vector<std::string> firsts = block.FirstCells();
    if (CountsUp(firsts) && block.column_names.size() == 2) {
      block.first_column = 1;
    } else if (CountsUp(firsts)) {
      return block.rows.front().Error(
          "the first column could be numbers of rows or part of the values; "
          "add a header");
    } else {
      table = ParseTable(text, ';');  // One column, with decimal commas.
      RO_ASSIGN_OR_RETURN(block, FindBlock(table, /*gaps=*/false));
    }
  }
  RO_ASSIGN_OR_RETURN(v1::Matrix matrix, MatrixOf(block, /*gaps=*/false));
  const bool across = matrix.rows() == 1 && matrix.columns() > 1;
  if (across) {
    matrix.set_rows(matrix.columns());
    matrix.set_columns(1);
    matrix.mutable_line()->Resize(matrix.values_size(),
                                  block.rows.front().line);
  }
  SetNames(across ? block.column_names : block.row_names, matrix);
  return matrix;
}

absl::StatusOr<v1::Raster> ReadRaster(const std::string& text) {
  if (absl::StrContains(absl::AsciiStrToLower(text.substr(0, 500)), "ncols"))
    return ReadEsriGrid(ParseTable(text, ' '));
  const std::vector<TableRow> table = ParseTable(text, 0, /*keep_empty=*/true);
  RO_ASSIGN_OR_RETURN(const Block block, FindBlock(table, /*gaps=*/true));
  RO_RETURN_IF_ERROR(CheckThousands(table));
  const TableRow& top = block.rows.front();
  if (block.column_names.size() == 3 &&
      absl::EqualsIgnoreCase(block.column_names[0], "x")) {
    return top.Error(
        "this lists x, y and a value; save the values as a grid, with a row "
        "for each y");
  }
  if (block.column_names.empty() && block.rows.size() > 1 &&
      top.cells.size() > 2 && top.cells[0] == "0" && CountsUp(top.cells) &&
      block.rows[1].cells != top.cells) {
    return top.Error(
        "this could be a header or factors; remove it, or write the factors as "
        "0.0, 1.0, ...");
  }
  // Spreadsheets pad a table with empty cells, and pandas writes no data as
  // empty cells.
  const auto is_empty = [](const std::string& cell) { return cell.empty(); };
  const bool empty_column = std::all_of(
      block.rows.begin(), block.rows.end(),
      [&](const TableRow& row) { return is_empty(row.cells.back()); });
  for (const TableRow* row : {&top, &block.rows.back()}) {
    if (empty_column ||
        std::all_of(row->cells.begin(), row->cells.end(), is_empty)) {
      return row->Error(
          "a whole row or column at the edge is empty; delete it if it is "
          "padding, or write NA in it if it has no data");
    }
  }
  v1::Raster raster;
  RO_ASSIGN_OR_RETURN(*raster.mutable_cells(), MatrixOf(block, /*gaps=*/true));
  return raster;
}

}  // namespace readonce::cli
