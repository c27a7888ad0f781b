#include "client/cli/readers/maps/grid_reader.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/readers/maps/gdal.h"
#include "client/cli/readers/tables/cells.h"
#include "client/cli/readers/tables/matrix_reader.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/normalize_raster.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

struct EsriHeader {
  std::map<std::string, double> values;
  size_t rows = 0;

  explicit EsriHeader(const Table& table) {
    for (; rows < table.size() && IsWord(table[rows].cells[0]); ++rows) {
      values[absl::AsciiStrToLower(table[rows].cells[0])] =
          PlainNumberIn(table[rows].cells.back()).value_or(NAN);
    }
  }
  double Get(const std::string& key, double otherwise = NAN) const {
    return values.contains(key) ? values.at(key) : otherwise;
  }
};

// Reads an ESRI ASCII grid. GDAL's own reader is not used, since it takes a
// damaged cell for 0, and overlooks extra cells.
absl::StatusOr<v1::Raster> ReadEsriGrid(const Table& table) {
  const EsriHeader header(table);
  const double columns = header.Get("ncols");
  const double rows = header.Get("nrows");
  const double dx = header.Get("cellsize", header.Get("dx"));
  const double dy = header.Get("cellsize", header.Get("dy"));
  const double left = header.Get("xllcorner", header.Get("xllcenter") - dx / 2);
  const double bottom =
      header.Get("yllcorner", header.Get("yllcenter") - dy / 2);
  if (!(columns >= 1 && rows >= 1 && columns * rows <= kMostRasterCells) ||
      std::isnan(dx + dy + left + bottom))
    return BadFile(
        "an ESRI grid needs ncols, nrows, xllcorner, yllcorner and cellsize");
  const double no_data = header.Get("nodata_value", -9999);
  v1::Raster raster;
  v1::Matrix& cells = *raster.mutable_cells();
  cells.set_rows(static_cast<uint32_t>(rows));
  cells.set_columns(static_cast<uint32_t>(columns));
  for (size_t index = header.rows; index < table.size(); ++index) {
    const TableRow row = table[index];
    for (const absl::string_view cell : row.cells) {
      const std::optional<double> value = PlainNumberIn(cell);
      if (!value && !IsMissing(cell)) return row.Error(NotANumber(cell));
      if (cells.values_size() % cells.columns() == 0) cells.add_line(row.line);
      cells.add_values(!value || IsNoData(*value, no_data) ? NAN : *value);
    }
  }
  if (cells.values_size() != columns * rows)
    return table.back().Error("the header announces ", columns * rows,
                              " cells, but there are ", cells.values_size());
  *raster.mutable_extent() =
      ExtentOf({{left, bottom}, {left + columns * dx, bottom + rows * dy}});
  return raster;
}

bool HasEmptyCell(const TableBody& body) {
  for (size_t row = 0; row < body.rows(); ++row) {
    if (body[row].FilledCells() < body.width() ||
        (row > 0 && body[row].after_gap))
      return true;
  }
  return false;
}

// An empty cell has no data, and the top row comes first.
absl::StatusOr<v1::Matrix> CellsOf(const TableBody& body, Remarks& remarks) {
  if (const TableRow top = body[0];
      body.header.empty() && body.rows() > 1 && body.width() > 2 &&
      catalog::CountFrom(0, top.Texts()) && body[1].cells != top.cells)
    return top.Error(
        "this could be a header or factors; remove it, or write the factors as "
        "0.0, 1.0, ...");
  // Words that repeat down the first column are damaged numbers, not row
  // labels.
  const std::vector<std::string> labels = body.Column(0);
  const bool labelled =
      (HasRowLabels(body) &&
       std::set(labels.begin(), labels.end()).size() == labels.size()) ||
      (!body.header.empty() && body.width() > 1 && NumberIn(body.header[1]) &&
       !NumberIn(body.header[0]));
  if (labelled && !body.header.empty() && NumberIn(body.header[1]) &&
      !catalog::ArePlaceholders(catalog::Names(body.header).subspan(1)))
    remarks.Warn(
        "its first row and column are taken as labels, and the rest is "
        "stretched over the window; if they are factors, write 0 in the "
        "corner");
  return MatrixOf(body, labelled, /*gaps=*/true, remarks);
}

// Spreadsheets pad a table with empty cells, and pandas writes no data as empty
// cells. `trimmed` is the table without its empty rows and last columns.
absl::StatusOr<v1::Matrix> CellsOfPadded(const std::string& text,
                                         const TableBody& trimmed,
                                         Remarks& remarks) {
  Remarks unsaid;
  const Table table(text, {trimmed.table.delimiter(), /*keep_empty=*/true},
                    unsaid);
  const TableRow last = table.back();
  size_t top = 0;
  while (table[top].line < trimmed[0].line) ++top;
  const bool pads_top = top > 0 && table[top - 1].FilledCells() == 0;
  const bool pads_edge = pads_top || last.FilledCells() == 0 ||
                         last.cells.size() > trimmed.width();
  const bool has_empty_row =
      table.size() - top > trimmed.rows() && last.FilledCells() > 0;
  if (!pads_edge && !has_empty_row) return CellsOf(trimmed, remarks);
  if (!pads_edge) {
    const TableBody body{table, top, trimmed.header, trimmed.is_text};
    for (size_t row = 0; row < body.rows(); ++row)
      RO_RETURN_IF_ERROR(body[row].CheckAsWideAs(last));
    return CellsOf(body, remarks);
  }
  const size_t line = pads_top ? table[top - 1].line : last.line;
  if (HasEmptyCell(trimmed))
    return BadLine(
        line,
        "a whole row or column at the edge is empty; delete it if it is "
        "padding, or write NA in it if it has no data");
  remarks.Warn("line ", line,
               ": empty rows and columns at the edge are taken as padding, and "
               "left out; write NA in them if they have no data");
  return CellsOf(trimmed, remarks);
}

absl::StatusOr<v1::Raster> ReadGridTable(const InputFile& file,
                                         Remarks& remarks) {
  const auto too_large = [] {
    return BadFile("a grid may have at most ",
                   static_cast<int64_t>(kMostRasterCells),
                   " cells; crop it, or make it coarser");
  };
  const Table table(file.contents, {}, remarks);
  if (!table.empty() &&
      1.0 * table.size() * table.back().cells.size() > 3 * kMostRasterCells)
    return too_large();
  RO_ASSIGN_OR_RETURN(TableBody body, FindBody(table, /*gaps=*/true, remarks));
  if (body.header.empty() && body.width() == 3 && file.extension == ".xyz")
    body.header = {"x", "y", "value"};
  const catalog::AxisColumns axes = catalog::FindAxes(body.header);
  v1::Raster grid;
  RO_ASSIGN_OR_RETURN(*grid.mutable_cells(),
                      axes.x && axes.y
                          ? NumericColumnsOf(body, remarks)
                          : CellsOfPadded(file.contents, body, remarks));
  RO_RETURN_IF_ERROR(catalog::Normalize("intensity", grid, remarks));
  if (grid.cells().values_size() > kMostRasterCells) return too_large();
  return grid;
}

}  // namespace

bool IsNoData(double value, double no_data) {
  return value == no_data ||
         (std::abs(no_data) > 1e30 && std::abs(value / no_data - 1) < 1e-3);
}

absl::StatusOr<v1::Raster> ReadGrid(const InputFile& file,
                                    const v1::Polygon* window,
                                    MapOptions& options, Remarks& remarks) {
  const std::string head = absl::AsciiStrToLower(file.contents.substr(0, 500));
  const bool is_esri = file.is_text && absl::StrContains(head, "ncols");
  Remarks unsaid;
  const EsriHeader header(Table(is_esri ? head : "", {' '}, unsaid));
  const auto read_by_gdal = [&] {
    return ReadRasterFile(file, window, options, remarks);
  };
  // GDAL reads binary files, very large ESRI grids, virtual rasters, the header
  // of R's raster package, and the text grids of GRASS and Surfer.
  if (!file.is_text ||
      header.Get("ncols") * header.Get("nrows") > kMostRasterCells ||
      head.starts_with('<') || absl::StrContains(head, "[georeference]") ||
      head.starts_with("north:") || head.starts_with("dsaa") ||
      (head.starts_with('{') && absl::StrContains(head, "\"type\"")))
    return WithGdalOffline(read_by_gdal);
  RO_RETURN_IF_ERROR(CheckNotForeign(file));
  Remarks own;
  RO_ASSIGN_OR_RETURN(v1::Raster raster,
                      is_esri ? ReadEsriGrid(Table(file.contents, {' '}, own))
                              : ReadGridTable(file, own));
  // The text is sound. But a file beside it may hold a scale, an offset or a
  // mask, which only GDAL applies.
  const std::string extension =
      std::filesystem::path(file.path).extension().string();
  if (raster.has_extent() && (file.Sibling(extension + ".aux.xml") ||
                              file.Sibling(extension + ".msk")))
    return WithGdalOffline(read_by_gdal);
  remarks.Add(own);
  return raster;
}

}  // namespace readonce::cli
