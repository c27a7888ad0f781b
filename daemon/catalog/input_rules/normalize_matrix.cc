#include "daemon/catalog/input_rules/normalize_matrix.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/columns.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/catalog/input_rules/normalize_graph.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Strips the prefix and the suffix that all the names share, such as "from " in
// "from sunny" and "from rainy".
std::vector<std::string> WithoutAffixes(std::vector<std::string> names) {
  for (int end = 0; end < 2; ++end) {
    const auto [least, most] = std::ranges::minmax_element(names);
    const auto shared =
        std::mismatch(least->begin(), least->end(), most->begin(), most->end())
            .first -
        least->begin();
    for (std::string& name : names) {
      name.erase(0, shared);
      std::ranges::reverse(name);
    }
  }
  return names;
}

// Column i becomes what column places[i] was.
void ReorderColumns(const std::vector<uint32_t>& places, v1::Matrix& matrix) {
  const size_t width = places.size();
  if (!matrix.column().empty()) {
    std::vector<uint32_t> moved_to(width);
    for (uint32_t i = 0; i < width; ++i) moved_to[places[i]] = i;
    for (uint32_t& column : *matrix.mutable_column()) column = moved_to[column];
    return;
  }
  for (auto row = matrix.mutable_values()->begin();
       row != matrix.mutable_values()->end(); row += std::ssize(places)) {
    const std::vector<double> old(row, row + std::ssize(places));
    std::ranges::transform(places, row,
                           [&](uint32_t place) { return old[place]; });
  }
}

absl::Status NormalizeSquare(const std::string& field, v1::Matrix& matrix,
                             Remarks& remarks) {
  const std::vector<std::string> rows = ListOf(matrix.names());
  const std::vector<std::string> columns = ListOf(matrix.column_names());
  if (columns.size() == 3 && IsOneOf(columns[0], {"from", "source"}) &&
      IsOneOf(columns[1], {"to", "target"}))
    return Invalid(field, "`", field,
                   "` is a list of pairs; make it a square table, as a pivot "
                   "table or crosstab() does");
  if (matrix.rows() != matrix.columns()) return absl::OkStatus();
  const auto all_begin = [](const std::vector<std::string>& names,
                            const char* word) {
    return !names.empty() &&
           std::ranges::all_of(names, [&](const std::string& name) {
             return BareName(name).starts_with(word);
           });
  };
  if (field == "matrix" && all_begin(rows, "to") && all_begin(columns, "from"))
    return Invalid(field, "`", field,
                   "` has a column for the steps from each state; transpose "
                   "it, so that it has a row");
  matrix.clear_column_names();
  if (std::optional<NameMatch> match = MatchNames(rows, columns);
      match || (!ArePlaceholders(rows) && !ArePlaceholders(columns))) {
    if (!match)
      match = MatchNames(WithoutAffixes(rows), WithoutAffixes(columns));
    if (!match) {
      return Invalid(
          field, "`", field,
          "` must name its columns as it does its rows, but its header ",
          Mismatch(rows, columns));
    }
    if (!std::ranges::is_sorted(match->places))
      remarks.Note("`", field,
                   "`: its columns are matched to its rows by name");
    ReorderColumns(match->places, matrix);
  } else if (CountFrom(0, rows) || CountFrom(1, rows) ||
             !ArePlaceholders(columns)) {
    matrix.mutable_names()->Assign(columns.begin(), columns.end());
  }
  if (!matrix.names().empty() &&
      IsOneOf(*matrix.names().rbegin(), {"total", "sum", "all", "grandtotal"}))
    remarks.Warn("`", field, "`: its last row and column, ",
                 *matrix.names().rbegin(),
                 ", are taken as entries; if they are margins, delete them");
  if (CountFrom(0, ListOf(matrix.names()))) matrix.clear_names();
  return absl::OkStatus();
}

void KeepColumn(uint32_t column, v1::Matrix& matrix) {
  for (uint32_t row = 0; row < matrix.rows(); ++row)
    matrix.set_values(row, matrix.values(row * matrix.columns() + column));
  matrix.mutable_values()->Truncate(matrix.rows());
  matrix.set_columns(1);
}

// A column of numbers that identify the rows becomes their names.
void TakeIdsAsNames(v1::Matrix& matrix) {
  auto& header = *matrix.mutable_column_names();
  const auto ids = std::ranges::find_if(header, [](const std::string& name) {
    return IsOneOf(name, {"site", "id", "node", "vertex", "item", "name",
                          "index", "unnamed0"});
  });
  const int width = header.size();
  if (ids == header.end() || width < 2 || matrix.rows() < 2) return;
  const auto values = std::move(*matrix.mutable_values());
  matrix.clear_values();
  const bool has_words =
      !matrix.names().empty() && !absl::ascii_isdigit(matrix.names(0)[0]);
  if (!has_words) matrix.clear_names();
  for (int entry = 0; entry < values.size(); ++entry) {
    if (entry % width != ids - header.begin()) {
      matrix.add_values(values[entry]);
    } else if (!has_words) {
      matrix.add_names(absl::StrFormat("%.15g", values[entry]));
    }
  }
  matrix.set_columns(width - 1);
  header.erase(ids);
}

// If the columns of several rows are labelled with whole numbers, which do not
// just count them, these are responses. This puts them in rising order.
bool SortByResponse(v1::Matrix& matrix) {
  const std::vector<std::string> columns = ListOf(matrix.column_names());
  if (matrix.rows() < 2 || columns.size() < 2 || ArePlaceholders(columns))
    return false;
  std::map<int, uint32_t> by_response;
  for (uint32_t i = 0; i < columns.size(); ++i) {
    int response = 0;
    if (!absl::SimpleAtoi(columns[i], &response) ||
        !by_response.emplace(response, i).second)
      return false;
  }
  std::vector<uint32_t> places;
  matrix.clear_column_names();
  for (const auto& [response, place] : by_response) {
    matrix.add_column_names(absl::StrCat(response));
    places.push_back(place);
  }
  ReorderColumns(places, matrix);
  return true;
}

// Reduces the matrix to one column, by transposing a single row or by keeping
// the column named like `field`. The singular matches too, so "threshold" does
// for "thresholds".
absl::Status NormalizeColumn(const std::string& field, v1::Matrix& matrix,
                             Remarks& remarks) {
  TakeIdsAsNames(matrix);
  if (field == "thresholds" && SortByResponse(matrix)) return absl::OkStatus();
  const std::vector<std::string> columns = ListOf(matrix.column_names());
  matrix.clear_column_names();
  if (matrix.columns() == 1) return absl::OkStatus();
  const auto named = std::ranges::find_if(columns, [&](const auto& name) {
    return BareName(name) == field || BareName(name) + "s" == field;
  });
  if (named != columns.end()) {
    KeepColumn(named - columns.begin(), matrix);
    remarks.Note("`", field, "`: the column ", *named,
                 " is read, and no other");
  } else if (matrix.rows() == 1) {
    matrix.set_rows(matrix.columns());
    matrix.set_columns(1);
    matrix.mutable_names()->Assign(columns.begin(), columns.end());
    if (!matrix.line().empty())
      versions::Resize(*matrix.mutable_line(), matrix.values_size(),
                       matrix.line(0));
  } else if (!ArePlaceholders(columns)) {
    return Invalid(field, "`", field, "` has the columns ", SomeOf(columns),
                   "; keep one, or name it ", field,
                   field == "thresholds"
                       ? "; if each is a response's, head it with that number"
                       : "");
  }
  return absl::OkStatus();
}

absl::Status TakeTable(const std::string& field, v1::Matrix& matrix,
                       Remarks& remarks) {
  const Columns table = std::move(*matrix.mutable_table());
  matrix.clear_table();
  matrix.clear_column_names();
  RO_ASSIGN_OR_RETURN(const int rows, CountRows(field, table));
  const AxisColumns axes = FindAxes(HeaderOf(table));
  // An index of whole numbers is only what sorting or filtering a data frame
  // left behind, so it does not count as names.
  bool has_names =
      !std::ranges::all_of(matrix.names(), [](const std::string& name) {
        return std::ranges::all_of(name, absl::ascii_isdigit);
      });
  std::vector<const v1::Column*> kept;
  for (uint32_t i = 0; std::cmp_less(i, table.size()); ++i) {
    const v1::Column& column = table[static_cast<int>(i)];
    const bool has_marks =
        IsText(column) && IsOneOf(column.name(), {"mark", "marks"});
    if (has_marks) *matrix.mutable_marks() = column.texts();
    if (has_marks || !IsText(column)) {
      kept.push_back(&column);
      matrix.add_column_names(column.name());
    } else if (axes.x && axes.y && (i == axes.x || i == axes.y)) {
      return Invalid(field, "`", field, "`: the column ", column.name(),
                     " holds text; make it numbers");
    } else if (!std::exchange(has_names, true)) {
      *matrix.mutable_names() = column.texts();
    } else if (!axes.x) {
      remarks.Warn("`", field, "`: the column ", column.name(),
                   " holds text, and is not used");
    }
  }
  if (kept.empty())
    return Invalid(field, "`", field, "`: no column holds numbers alone");
  matrix.set_rows(rows);
  matrix.set_columns(kept.size());
  for (int row = 0; row < rows; ++row) {
    for (const v1::Column* column : kept)
      matrix.add_values(IsText(*column) ? NAN : column->numbers(row));
  }
  return absl::OkStatus();
}

absl::Status TakeNetwork(const std::string& field, v1::Matrix& matrix,
                         Remarks& remarks) {
  v1::Graph graph = std::move(*matrix.mutable_network());
  matrix.Clear();
  Remarks own;
  const bool is_undirected = graph.undirected();
  RO_RETURN_IF_ERROR(Normalize(/*directed=*/true, graph, own));
  // Drop the last warning, which says that each edge leads both ways. Anyone
  // expects that of an undirected network's matrix.
  if (is_undirected && !graph.u().empty() && !own.warnings.empty())
    own.warnings.pop_back();
  remarks.Add(own, absl::StrCat("in `", field, "`, "));
  matrix.set_rows(graph.vertices());
  matrix.set_columns(graph.vertices());
  matrix.mutable_names()->Swap(graph.mutable_names());
  matrix.mutable_row()->Swap(graph.mutable_u());
  matrix.mutable_column()->Swap(graph.mutable_v());
  matrix.mutable_values()->Swap(graph.mutable_weight());
  versions::Resize(*matrix.mutable_values(), matrix.row_size(), 1.0);
  return absl::OkStatus();
}

// Renames the coordinate columns x and y. If there is no x, a column of ids
// becomes the rows' names.
void NormalizeRows(v1::Matrix& matrix) {
  const AxisColumns axes = FindAxes(ListOf(matrix.column_names()));
  if (!axes.x) TakeIdsAsNames(matrix);
  if (!axes.x || !axes.y) return;
  matrix.set_column_names(*axes.x, "x");
  matrix.set_column_names(*axes.y, "y");
}

}  // namespace

bool ZeroGaps(v1::Matrix& matrix) {
  const auto is_gap = [](double value) { return std::isnan(value); };
  const bool has_gaps = std::ranges::any_of(matrix.values(), is_gap);
  std::ranges::replace_if(*matrix.mutable_values(), is_gap, 0);
  return has_gaps;
}

absl::Status TakeEntries(const std::string& field, v1::Matrix& matrix,
                         Remarks& remarks) {
  if (int{matrix.has_network()} + int{!matrix.table().empty()} +
          int{!matrix.values().empty()} >
      1)
    return Invalid(field, "`", field,
                   "` must give its entries in one form alone");
  if (matrix.has_network()) return TakeNetwork(field, matrix, remarks);
  return matrix.table().empty() ? absl::OkStatus()
                                : TakeTable(field, matrix, remarks);
}

absl::Status Normalize(const std::string& field, v1::Parameter::Table table,
                       v1::Matrix& matrix, Remarks& remarks) {
  RO_RETURN_IF_ERROR(TakeEntries(field, matrix, remarks));
  // Only a field with a value for each site of a grid may be an array of more
  // than two dimensions.
  if (!matrix.shape().empty() &&
      (table == v1::Parameter::TABLE_SQUARE || field == "given"))
    return Invalid(field, "`", field,
                   "` must have two sides, rows and columns; got the shape ",
                   ShapeText(ShapeOf(matrix)));
  for (auto* list : {matrix.mutable_names(), matrix.mutable_column_names(),
                     matrix.mutable_marks()}) {
    for (std::string& name : *list) name = NormalName(name);
  }
  if (matrix.column_names().empty() || matrix.rows() == 0)
    return absl::OkStatus();
  RO_ASSIGN_OR_RETURN(
      const MatrixView view,
      MatrixView::Check(field, matrix, /*gaps=*/true, /*forbids=*/true));
  if (table == v1::Parameter::TABLE_SQUARE)
    return NormalizeSquare(field, matrix, remarks);
  if (!view.dense()) return absl::OkStatus();
  if (table == v1::Parameter::TABLE_COLUMN)
    return NormalizeColumn(field, matrix, remarks);
  NormalizeRows(matrix);
  // If the columns of `fields` are labelled with the colours' numbers, from 0
  // or from 1, put them in that order.
  for (uint32_t first = 0; first < 2 && field == "fields"; ++first) {
    std::vector<std::string> colours(matrix.columns());
    for (uint32_t i = 0; i < colours.size(); ++i)
      colours[i] = absl::StrCat(first + i);
    if (const auto match = MatchNames(colours, ListOf(matrix.column_names()))) {
      ReorderColumns(match->places, matrix);
      matrix.clear_column_names();
    }
  }
  return absl::OkStatus();
}

}  // namespace readonce::catalog
