#include "daemon/catalog/input_rules/normalize_raster.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <set>

#include "absl/strings/numbers.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/maps/geometry.h"
#include "daemon/catalog/input_rules/maps/reprojection.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/catalog/input_rules/normalize_matrix.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// A grid may have at most this many cells for each row of the list that
// describes it. A list may leave out cells with no data, but one stray
// coordinate must not cost gigabytes.
constexpr double kMostCellsPerRow = 100;
// A coordinate may miss its cell's centre by this fraction of the cell's side.
// That allows for centres that were printed with few digits.
constexpr double kOffCentre = 0.02;

// The evenly spaced centres of a grid's cells along one axis.
struct Centres {
  double first = 0;
  double step = 0;
  uint32_t count = 0;

  uint32_t IndexOf(double at) const { return std::lround((at - first) / step); }
  double low() const { return first - step / 2; }
  double high() const { return low() + count * step; }
};

std::optional<Centres> CentresOf(std::vector<double> all) {
  const auto listed = static_cast<double>(all.size());
  if (!std::ranges::all_of(all, [](double at) { return std::isfinite(at); }))
    return std::nullopt;
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  if (all.size() < 2) return std::nullopt;
  double least = HUGE_VAL;
  for (size_t i = 1; i < all.size(); ++i)
    least = std::min(least, all[i] - all[i - 1]);
  // Count the steps gap by gap, so that the rounding error in `least` does not
  // add up.
  double steps = 0;
  for (size_t i = 1; i < all.size(); ++i)
    steps += std::round((all[i] - all[i - 1]) / least);
  if (steps > kMostCellsPerRow * listed) return std::nullopt;
  const Centres centres{all[0], (all.back() - all[0]) / steps,
                        static_cast<uint32_t>(steps) + 1};
  for (const double at : all) {
    if (std::abs((at - centres.first) / centres.step - centres.IndexOf(at)) >
        kOffCentre)
      return std::nullopt;
  }
  return centres;
}

// Builds a raster from `count` entries, where entry(i) gives x, y and the
// value. Returns nothing unless each entry lies in a different cell.
template <typename Entry>
std::optional<v1::Raster> GridOf(const std::optional<Centres>& x,
                                 const std::optional<Centres>& y,
                                 uint32_t count, Entry entry) {
  if (!x || !y ||
      1.0 * x->count * y->count > std::min(kMostCellsPerRow * count, 1e9))
    return std::nullopt;
  v1::Raster grid;
  v1::Matrix& cells = *grid.mutable_cells();
  cells.set_rows(y->count);
  cells.set_columns(x->count);
  versions::Resize(*cells.mutable_values(), x->count * y->count, NAN);
  std::vector<bool> filled(cells.values_size());
  for (uint32_t i = 0; i < count; ++i) {
    const auto [across, up, value] = entry(i);
    const uint32_t cell =
        (y->count - 1 - y->IndexOf(up)) * x->count + x->IndexOf(across);
    if (filled[cell]) return std::nullopt;
    filled[cell] = true;
    // GDAL lists cells with no data too, with a value of -9999 or less.
    cells.set_values(cell, value <= -9999 ? NAN : value);
  }
  *grid.mutable_extent() =
      ExtentOf({{x->low(), y->low()}, {x->high(), y->high()}});
  return grid;
}

// `columns` are those of x, y and the value.
std::optional<v1::Raster> GridOfList(const v1::Matrix& list,
                                     const std::array<uint32_t, 3>& columns) {
  const auto at = [&](uint32_t row, int i) {
    return list.values(row * list.columns() + columns[i]);
  };
  const auto centres = [&](int axis) {
    std::vector<double> all(list.rows());
    for (uint32_t row = 0; row < list.rows(); ++row) all[row] = at(row, axis);
    return CentresOf(std::move(all));
  };
  return GridOf(centres(0), centres(1), list.rows(), [&](uint32_t row) {
    return std::array{at(row, 0), at(row, 1), at(row, 2)};
  });
}

// Gives `raster` the cells and the extent of `grid`. Any reference system that
// it already names is kept.
void Replace(v1::Raster grid, bool in_degrees, v1::Raster& raster) {
  if (in_degrees && !IsKnown(raster.system()))
    *raster.mutable_system() = Wgs84();
  raster.mutable_cells()->Swap(grid.mutable_cells());
  *raster.mutable_extent() = grid.extent();
}

// Returns the labels as numbers, or an empty list if any is not a number.
std::vector<double> NumbersOfLabels(
    const google::protobuf::RepeatedPtrField<std::string>& labels) {
  std::vector<double> numbers(labels.size());
  for (int i = 0; i < labels.size(); ++i) {
    if (!absl::SimpleAtod(labels[i], &numbers[i])) return {};
  }
  return numbers;
}

// Reads a table whose rows and columns are labelled with the coordinates of
// their centres.
absl::Status ReadLabelledGrid(const std::string& field, const AxisColumns& axes,
                              v1::Raster& raster) {
  const v1::Matrix& cells = raster.cells();
  const bool x_by_row = axes.x == 0;
  const std::vector<double> x =
      NumbersOfLabels(x_by_row ? cells.names() : cells.column_names());
  const std::vector<double> y =
      NumbersOfLabels(x_by_row ? cells.column_names() : cells.names());
  std::optional<v1::Raster> grid =
      GridOf(CentresOf(x), CentresOf(y), cells.values_size(), [&](uint32_t i) {
        const uint32_t row = i / cells.columns();
        const uint32_t column = i % cells.columns();
        return std::array{x[x_by_row ? row : column],
                          y[x_by_row ? column : row], cells.values(i)};
      });
  if (!grid || grid->cells().values_size() != cells.values_size())
    return Invalid(field, "`", field,
                   "`: its x and y must be the evenly spaced centres of its "
                   "cells, with two of each at least; interpolate it to such a "
                   "grid, or give a bare array with its top row first");
  Replace(*std::move(grid), axes.in_degrees, raster);
  return absl::OkStatus();
}

absl::Status ReadHeadedList(const std::string& field, AxisColumns axes,
                            v1::Raster& raster) {
  const std::vector<std::string> header = ListOf(raster.cells().column_names());

  std::vector<uint32_t> values;
  for (uint32_t column = 0; column < header.size(); ++column) {
    if (column != axes.x && column != axes.y &&
        (header.size() == 3 ||
         IsOneOf(header[column], {"value", "z", "intensity", "factor"})))
      values.push_back(column);
  }
  if (values.size() != 1)
    return Invalid(field, "`", field,
                   "` lists x and y, so it needs one more column, "
                   "or among several one named value; got ",
                   SomeOf(header));
  std::optional<v1::Raster> grid =
      GridOfList(raster.cells(), {*axes.x, *axes.y, values[0]});
  if (!grid)
    return Invalid(field, "`", field,
                   "` lists x, y and a value, but its places are not the "
                   "centres of different cells of one even grid; interpolate "
                   "it to a grid first");
  Replace(*std::move(grid), axes.in_degrees, raster);
  return absl::OkStatus();
}

// Reads three unnamed columns as x, y and a value, if the first two cover a
// grid. A real table of intensity factors is unlikely to do so by chance. A
// short list must fill its grid, and a long one a tenth of it.
std::optional<v1::Raster> GridOfBareList(const v1::Matrix& cells) {
  constexpr uint32_t kLongList = 20;
  if (cells.columns() != 3 || !ArePlaceholders(ListOf(cells.column_names())))
    return std::nullopt;
  std::optional<v1::Raster> grid = GridOfList(cells, {0, 1, 2});
  const int64_t most = cells.rows() * (cells.rows() < kLongList ? 1 : 10);
  if (grid && grid->cells().values_size() > most) return std::nullopt;
  return grid;
}

// Whether the row labels are rising numbers, which suggests that the bottom row
// comes first. R's images number their rows from the bottom, and a pivot table
// sorts them.
bool RowLabelsRise(const v1::Matrix& cells) {
  const std::vector<double> labels = NumbersOfLabels(cells.names());
  return labels.size() > 1 && !CountFrom(0, ListOf(cells.names())) &&
         std::ranges::adjacent_find(labels, std::greater_equal()) ==
             labels.end();
}

}  // namespace

absl::Status Normalize(const std::string& field, v1::Raster& raster,
                       Remarks& remarks) {
  const v1::Matrix& cells = raster.cells();
  const std::vector<std::string> axis_names = ListOf(raster.axes());
  raster.clear_axes();
  RO_RETURN_IF_ERROR(TakeEntries(field, *raster.mutable_cells(), remarks));
  if (const std::vector<uint32_t> shape = ShapeOf(cells);
      shape.size() > 2 && shape[shape.size() - 2] != cells.rows())
    return Invalid(field, "`", field, "` has the shape ", ShapeText(shape),
                   ", so several bands; give one, of rows and columns");
  if (raster.has_extent()) return absl::OkStatus();
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check(field, cells, /*gaps=*/true));
  if (!view.dense()) return absl::OkStatus();
  if (const AxisColumns axes = FindAxes(ListOf(cells.column_names()));
      axes.x && axes.y)
    return ReadHeadedList(field, axes, raster);
  if (const AxisColumns axes = FindAxes(axis_names);
      axes.x && axes.y &&
      (axes.x == 0 || !cells.names().empty() || !cells.column_names().empty()))
    return ReadLabelledGrid(field, axes, raster);
  if (std::optional<v1::Raster> grid = GridOfBareList(cells)) {
    Replace(*std::move(grid), /*in_degrees=*/false, raster);
    remarks.Warn(
        "`", field,
        "` is taken as rows of x, y and a value; say so by naming its columns "
        "x, y and value, or for a table of factors name them otherwise");
    return absl::OkStatus();
  }
  if (!axis_names.empty() && cells.columns() == 3 &&
      !ArePlaceholders(ListOf(cells.column_names())) &&
      GridOfList(cells, {0, 1, 2}))
    return Invalid(
        field, "`", field,
        "` could be rows of x, y and a value, or a table of factors; name its "
        "columns x, y and value, or give a bare array");
  if (RowLabelsRise(cells))
    remarks.Warn(
        "`", field,
        "` is read with its top row first, but its rows have rising numbers, "
        "as an image from R has, which starts at the bottom; if it is one, "
        "reverse the rows");
  else if (!axis_names.empty() && !NumbersOfLabels(cells.names()).empty() &&
           !CountFrom(0, ListOf(cells.names())))
    remarks.Warn("`", field,
                 "` is stretched over the window, with its top row first; "
                 "if its labels are coordinates, name its axes x and y");
  raster.mutable_cells()->clear_names();
  return absl::OkStatus();
}

}  // namespace readonce::catalog
