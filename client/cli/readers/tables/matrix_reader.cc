#include "client/cli/readers/tables/matrix_reader.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "absl/strings/ascii.h"
#include "client/cli/readers/tables/cells.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

bool CountsUp(catalog::Names cells) {
  return catalog::CountFrom(0, cells) || catalog::CountFrom(1, cells);
}

// Makes a matrix of those `columns`. The column `marks`, if any, holds words,
// which go in the matrix's marks and leave NaN in their place.
absl::StatusOr<v1::Matrix> ColumnsAsMatrix(const TableBody& body,
                                           const std::vector<size_t>& columns,
                                           std::optional<size_t> marks,
                                           bool gaps, Remarks& remarks) {
  v1::Matrix matrix;
  matrix.set_rows(body.rows());
  matrix.set_columns(columns.size());
  DecimalMarks decimals;
  for (size_t i = 0; i < body.rows(); ++i) {
    const TableRow row = body[i];
    matrix.add_line(row.line);
    for (const size_t column : columns) {
      const absl::string_view cell = row.cells[column];
      const std::optional<double> number =
          column == marks ? std::nullopt : EntryIn(cell);
      if (column == marks) {
        matrix.add_marks(std::string(cell));
      } else if (number) {
        decimals.Add(cell, row.line);
      } else if (!gaps || !IsMissing(cell)) {
        return row.Error(NotANumber(cell));
      }
      matrix.add_values(number.value_or(NAN));
    }
  }
  for (size_t i = 0; i < columns.size() && !body.header.empty(); ++i)
    matrix.add_column_names(body.header[columns[i]]);
  RO_RETURN_IF_ERROR(decimals.Judge(remarks));
  return matrix;
}

void NameRows(const TableBody& body, size_t column, v1::Matrix& matrix) {
  const std::vector<std::string> names = body.Column(column);
  matrix.mutable_names()->Assign(names.begin(), names.end());
}

// Under a header, a column of words is the marks, or names the rows, or is one
// that no model reads.
absl::StatusOr<v1::Matrix> WithTextColumns(const TableBody& body, bool gaps,
                                           Remarks& remarks) {
  std::vector<size_t> columns;
  std::optional<size_t> marks;
  std::optional<size_t> names;
  const catalog::AxisColumns axes = catalog::FindAxes(body.header);
  for (size_t column = 0; column < body.width(); ++column) {
    const std::string title =
        body.header.empty() ? "" : catalog::BareName(body.header[column]);
    const bool is_text = body.is_text[column];
    if (gaps && is_text && !marks &&
        (title == "mark" || title == "marks" ||
         (body.header.empty() && column > 0 && column + 1 == body.width()))) {
      marks = column;
    } else if (column == 0 && HasRowLabels(body) && column != axes.x &&
               column != axes.y) {
      names = column;
      continue;
    } else if (is_text && !body.header.empty() && column != axes.x &&
               column != axes.y && (gaps || body.rows() > 1)) {
      // Words take the place of the numbers that R and pandas put first.
      if (!names || !body.is_text[*names]) names = column;
      continue;
    }
    columns.push_back(column);
  }
  if (columns.empty()) return body[0].Error(NotANumber(body[0].cells.back()));
  RO_ASSIGN_OR_RETURN(v1::Matrix matrix,
                      ColumnsAsMatrix(body, columns, marks, gaps, remarks));
  if (names) NameRows(body, *names, matrix);
  return matrix;
}

void TakeFirstRowAsHeader(TableBody& body) {
  body.header = body[0].Texts();
  ++body.first;
}

absl::StatusOr<v1::Matrix> ReadRows(const Table& table, bool gaps,
                                    Remarks& remarks) {
  RO_ASSIGN_OR_RETURN(TableBody body, FindBody(table, /*gaps=*/false, remarks));
  // pandas numbers the columns, and gives all its floats a point. Only a table
  // with no gaps has a known count of rows, which tells for sure.
  if (gaps && body.header.empty() && body.rows() > 1 && body.width() > 1 &&
      catalog::CountFrom(0, body[0].Texts())) {
    const TableRow below = body[1];
    if (std::ranges::none_of(below.cells, AreDigits)) {
      remarks.Warn("line ", body[0].line,
                   " is taken as a header that numbers the columns; "
                   "if it is data, write it as 0.0, 1.0, ...");
      TakeFirstRowAsHeader(body);
    }
  }
  return WithTextColumns(body, gaps, remarks);
}

absl::StatusOr<v1::Matrix> ReadColumn(const std::string& text, char delimiter,
                                      Remarks& remarks) {
  Remarks own;
  const Table table(text, {delimiter}, own);
  const std::vector<TableRow> later = table.LaterRows();
  const bool two_wide = std::ranges::any_of(later, [](const TableRow& row) {
    return row.cells.size() == 2 && !IsWord(row.cells[0]);
  });
  absl::StatusOr<TableBody> body = FindBody(table, /*gaps=*/false, own);
  const bool is_bare = !body.ok() || (body->header.empty() && body->rows() > 1);
  if (is_bare && body.ok() && two_wide && CountsUp(body->Column(0)))
    return (*body)[0].Error(
        "the first column could be numbers of rows or part of the values; add "
        "a header");
  // What looks like two columns may be one with decimal commas, so try that.
  if (is_bare && table.delimiter() == ',' && delimiter == 0 &&
      (two_wide || !body.ok())) {
    if (auto column = ReadColumn(text, ';', remarks); column.ok())
      return column;
  }
  RO_RETURN_IF_ERROR(body.status());
  remarks.Add(own);
  // An ordinal network's header has numbers, its responses, after the word for
  // a node.
  if (is_bare && body->width() > 2 &&
      catalog::IsOneOf((*body)[0].cells[0],
                       {"node", "item", "id", "name", "site", "vertex"}))
    TakeFirstRowAsHeader(*body);
  // If there are two columns, the first names the rows, even if it holds whole
  // numbers.
  if (body->width() == 2 && body->rows() > 1 && !body->header.empty() &&
      !body->is_text[1] && std::ranges::all_of(body->Column(0), AreDigits))
    body->is_text[0] = true;
  return WithTextColumns(*body, /*gaps=*/false, remarks);
}

}  // namespace

bool HasRowLabels(const TableBody& body) {
  return body.width() > 1 &&
         (body.is_text[0] || (!body.header.empty() && body.header[0].empty()));
}

absl::StatusOr<v1::Matrix> MatrixOf(const TableBody& body, bool labelled,
                                    bool gaps, Remarks& remarks) {
  std::vector<size_t> columns(body.width() - (labelled ? 1 : 0));
  std::iota(columns.begin(), columns.end(), labelled ? 1 : 0);
  RO_ASSIGN_OR_RETURN(
      v1::Matrix matrix,
      ColumnsAsMatrix(body, columns, std::nullopt, gaps, remarks));
  if (labelled) NameRows(body, 0, matrix);
  return matrix;
}

absl::StatusOr<v1::Matrix> ReadSquare(const Table& table, bool gaps,
                                      Remarks& remarks) {
  RO_ASSIGN_OR_RETURN(TableBody body, FindBody(table, /*gaps=*/false, remarks));
  if (!body.header.empty() && body.rows() > 1 &&
      std::count(body.is_text.begin() + 1, body.is_text.end(), true) > 0)
    return WithTextColumns(body, gaps, remarks);
  // The matrix must be square, so an extra row or column of numbers must hold
  // names.
  bool labelled = HasRowLabels(body);
  const std::vector<std::string> top = body[0].Texts();
  const catalog::Names across = catalog::Names(top).subspan(labelled ? 1 : 0);
  if (body.header.empty() && body.rows() == across.size() + 1 &&
      across.size() > 1 && std::ranges::all_of(across, AreDigits) &&
      std::set<std::string>(across.begin(), across.end()).size() ==
          across.size()) {
    if (!CountsUp(across))
      remarks.Warn("line ", body[0].line,
                   " is taken as the names, since there is a row too many");
    TakeFirstRowAsHeader(body);
  }
  // A header may have a name that looks like a missing value, as in "Na,K".
  if (body.header.empty() && body.rows() == body.width() + 1 &&
      std::ranges::any_of(top, IsWord) &&
      std::ranges::none_of(top, [](const std::string& cell) {
        return NumberIn(cell).has_value();
      })) {
    TakeFirstRowAsHeader(body);
    labelled = false;
  }
  if (body.width() == body.rows() + 1 && !labelled) {
    const std::vector<std::string> down = body.Column(0);
    labelled =
        CountsUp(down) ||
        (!body.header.empty() &&
         catalog::MatchNames(down, catalog::Names(body.header).subspan(1)));
  }
  if (labelled && !body.header.empty() &&
      catalog::IsOneOf(body.header[0],
                       {"to", "tofrom", "target", "destination"}))
    remarks.Warn("its rows are headed ", body.header[0],
                 ", but an entry is taken to lead from its row to its "
                 "column; transpose it if not");
  RO_ASSIGN_OR_RETURN(v1::Matrix matrix,
                      MatrixOf(body, labelled, gaps, remarks));
  // Labels that only count up are what R and pandas put where there are none.
  if (CountsUp(catalog::ListOf(matrix.names())) &&
      CountsUp(catalog::ListOf(matrix.column_names()))) {
    matrix.clear_names();
    matrix.clear_column_names();
  }
  return matrix;
}

absl::StatusOr<v1::Matrix> NumericColumnsOf(const TableBody& body,
                                            Remarks& remarks) {
  return WithTextColumns(body, /*gaps=*/true, remarks);
}

absl::StatusOr<v1::Matrix> ReadMatrix(const InputFile& file,
                                      const v1::Parameter& parameter,
                                      Remarks& remarks) {
  if (IsMatrixMarket(file)) return ReadMatrixMarket(file, remarks);
  RO_RETURN_IF_ERROR(CheckNotForeign(file));
  if (parameter.table() == v1::Parameter::TABLE_COLUMN)
    return ReadColumn(file.contents, 0, remarks);
  const Table table(file.contents, {}, remarks);
  return parameter.table() == v1::Parameter::TABLE_ROWS
             ? ReadRows(table, parameter.gaps(), remarks)
             : ReadSquare(table, parameter.gaps(), remarks);
}

}  // namespace readonce::cli
