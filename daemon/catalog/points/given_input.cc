#include "daemon/catalog/points/given_input.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

constexpr std::array kAxisNames = {"x", "y", "z"};

std::optional<uint32_t> ColumnNamed(const v1::Matrix& table,
                                    const std::string& name) {
  for (int column = 0; column < table.column_names_size(); ++column) {
    if (absl::EqualsIgnoreCase(table.column_names(column), name)) return column;
  }
  return std::nullopt;
}

// Returns the column of each axis, and then that of the mark if there are
// several types.
absl::StatusOr<std::vector<uint32_t>> ColumnsOf(
    const v1::Matrix& table, int dimensions, bool has_marks,
    std::vector<std::string>& warnings) {
  std::vector<std::string> wanted(kAxisNames.begin(),
                                  kAxisNames.begin() + dimensions);
  if (has_marks)
    wanted.emplace_back(ColumnNamed(table, "marks") ? "marks" : "mark");
  std::vector<uint32_t> columns(wanted.size());
  if (!ColumnNamed(table, "x")) {
    const std::vector<std::string> header = ListOf(table.column_names());
    if (const AxisColumns axes = FindAxes(header);
        dimensions > 1 && (axes.x || axes.y))
      return Invalid("given", "`given` has the columns ", SomeOf(header),
                     "; name them ", absl::StrJoin(wanted, ", "));
    if (!ArePlaceholders(header) && dimensions > 1)
      warnings.push_back(absl::StrCat(
          "`given`: its columns ", SomeOf(header), " are taken as ",
          absl::StrJoin(wanted, ", "), "; name them so"));
    if (table.columns() == wanted.size() + 1 && !has_marks) {
      warnings.push_back(absl::StrCat(
          "`given`: the last column is taken as a mark, which this model "
          "ignores; if it is not, add a header such as ",
          "id,", absl::StrJoin(wanted, ",")));
    } else if (table.columns() != wanted.size()) {
      return Invalid(
          "given", "`given` must have the columns ",
          absl::StrJoin(wanted, ", "), "; got ", table.columns(),
          " column(s). With a header, they are found by those names");
    }
    std::iota(columns.begin(), columns.end(), 0);
    return columns;
  }
  for (size_t i = 0; i < wanted.size(); ++i) {
    const std::optional<uint32_t> column = ColumnNamed(table, wanted[i]);
    if (!column)
      return Invalid("given", "`given` has no column named ", wanted[i],
                     "; it needs ", absl::StrJoin(wanted, ", "));
    columns[i] = *column;
  }
  if (dimensions < 3 && ColumnNamed(table, kAxisNames[dimensions]))
    warnings.push_back(
        absl::StrCat("`given`: the column ", kAxisNames[dimensions],
                     " is ignored, since the window is ", dimensions, "-D"));
  const char* const counter = ColumnNamed(table, "sample") ? "sample" : "index";
  if (const std::optional<uint32_t> index = ColumnNamed(table, counter);
      index && table.values(static_cast<int>(*index)) !=
                   table.values(static_cast<int>(
                       (table.rows() - 1) * table.columns() + *index)))
    warnings.push_back(absl::StrCat("`given`: the column ", counter,
                                    " varies; if it numbers several samples, "
                                    "note that all their points are taken"));
  return columns;
}

// Whether numeric marks are the types' names. Normally such a mark is a type's
// index from 0, as in the output, but the types may be called 1 and 2.
bool AreMarksNames(const v1::Matrix& table, uint32_t column,
                   const std::vector<std::string>& names,
                   std::vector<std::string>& warnings) {
  bool are_places = true;
  bool differ = false;
  for (uint32_t row = 0; row < table.rows(); ++row) {
    const double mark =
        table.values(static_cast<int>(row * table.columns() + column));
    const auto named = std::ranges::find(names, InFull(mark));
    if (named == names.end()) return false;
    are_places &= mark >= 0 && mark < static_cast<double>(names.size());
    differ |= mark != static_cast<double>(named - names.begin());
  }
  if (are_places && differ)
    warnings.emplace_back(
        "`given`: its marks are taken as places among the types, counting from "
        "0, though types have such numbers for names");
  return !are_places;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const models::GivenPoints>> CheckGiven(
    const v1::Matrix& table, const models::PointProcess& process,
    const std::vector<std::string>& type_names,
    std::vector<std::string>& warnings) {
  if (table.rows() == 0 && table.values().empty()) return nullptr;
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("given", table, /*gaps=*/true));
  if (!view.dense()) return Invalid("given", "`given` must list every cell");
  const int dimensions = process.region->shape().dimensions;
  RO_ASSIGN_OR_RETURN(
      const std::vector<uint32_t> columns,
      ColumnsOf(table, dimensions, process.marks() > 1, warnings));
  const bool has_numbered_types =
      process.marks() > 1 &&
      AreMarksNames(table, columns.back(), type_names, warnings);
  std::vector<models::GivenPoints::Point> points(table.rows());
  for (uint32_t row = 0; row < table.rows(); ++row) {
    for (int i = 0; i < std::ssize(columns); ++i) {
      const auto entry = static_cast<int>(row * table.columns() + columns[i]);
      const double value = table.values(entry);
      if (i < dimensions && std::isnan(value))
        return view.InvalidEntry(entry, kAxisNames[i],
                                 " must be a number; mend or delete the row");
      if (i < dimensions) {
        points[row].at[i] = value;
      } else if (static_cast<int>(row) < table.marks_size() ||
                 has_numbered_types) {
        const std::string name = static_cast<int>(row) < table.marks_size()
                                     ? table.marks(static_cast<int>(row))
                                     : InFull(value);
        points[row].mark =
            std::find(type_names.begin(), type_names.end(), name) -
            type_names.begin();
        if (points[row].mark == type_names.size()) {
          return view.InvalidEntry(
              entry, "no type is named ", name,
              type_names.empty()
                  ? "; name them in `gammas`, or number the marks from 0"
                  : "; the types are ",
              absl::StrJoin(type_names, ", "));
        }
      } else if (value >= 0 && value < process.marks() &&
                 value == std::floor(value)) {
        points[row].mark = static_cast<uint32_t>(value);
      } else {
        return view.InvalidEntry(
            entry, "a mark must be a whole number from 0 to ",
            process.marks() - 1, ", in the order of the types",
            std::isnan(value) ? "" : absl::StrCat("; got ", value));
      }
    }
  }
  auto given = std::make_shared<const models::GivenPoints>(process.region,
                                                           std::move(points));
  double range = process.range();
  for (const models::Attraction& attraction : process.attractions)
    range = std::max(range, attraction.radius);
  if (range > 0 && !given->AnyNear(process.region->shape().box, range))
    warnings.emplace_back(
        "no point of `given` is within range of the window, so they have no "
        "effect; do their coordinates agree?");
  return given;
}

}  // namespace readonce::catalog
