// Reads a polygon from rows of x and y; normalize_polygon.h makes rings of
// them. area_reader.h declares ReadVertexTable().
#include <algorithm>
#include <cmath>

#include "absl/strings/match.h"
#include "client/cli/readers/maps/area_builder.h"
#include "client/cli/readers/maps/area_reader.h"
#include "client/cli/readers/tables/cells.h"
#include "client/cli/readers/tables/table_body.h"
#include "daemon/catalog/input_rules/normalize_polygon.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// A repair may change a ring's area by at most this share. A larger change
// suggests that its vertices are out of order.
constexpr double kMostRepaired = 0.01;

// x and y become numbers, and an empty row that ends a ring becomes a row of
// NaN.
absl::StatusOr<v1::Polygon> TableOfVertices(const TableBody& body,
                                            Remarks& remarks) {
  if (body.width() == 1)
    return BadFile("it is neither a map that GDAL reads, nor rows of x and y");
  std::vector<std::string> header = body.header;
  while (header.size() < body.width())
    header.push_back(absl::StrCat(header.size() + 1));
  const absl::StatusOr<catalog::AxisColumns> axes = catalog::VertexAxes(header);
  if (!axes.ok())
    return body[0].Error(
        "with more than two columns, a header must name x and y, and any id of "
        "the ring");
  v1::Polygon polygon;
  for (const std::string& name : header) polygon.add_table()->set_name(name);
  const auto add_row = [&](const TableRow& row, double x, double y) {
    polygon.add_line(row.line);
    for (uint32_t i = 0; i < header.size(); ++i) {
      v1::Column& column = *polygon.mutable_table(static_cast<int>(i));
      if (i == axes->x || i == axes->y) {
        column.add_numbers(i == axes->x ? x : y);
      } else {
        column.add_texts(std::string(row.cells[i]));
      }
    }
  };
  DecimalMarks decimals;
  size_t in_ring = 0;
  for (size_t index = 0; index < body.rows(); ++index) {
    const TableRow row = body[index];
    const absl::string_view x_cell = row.cells[*axes->x];
    const absl::string_view y_cell = row.cells[*axes->y];
    const bool is_parting = IsMissing(x_cell) && IsMissing(y_cell);
    // A file may also have an empty row after every line.
    if (is_parting ||
        (row.after_gap && in_ring >= 3 && !body[index - 1].after_gap)) {
      add_row(row, NAN, NAN);
      in_ring = 0;
    }
    if (is_parting) continue;
    const std::optional<double> x = NumberIn(x_cell);
    const std::optional<double> y = NumberIn(y_cell);
    if (!x || !y) return row.Error(NotANumber(x ? y_cell : x_cell));
    decimals.Add(x_cell, row.line);
    decimals.Add(y_cell, row.line);
    add_row(row, *x, *y);
    ++in_ring;
  }
  RO_RETURN_IF_ERROR(decimals.Judge(remarks));
  return polygon;
}

// Repairs a part that crosses itself. Returns nothing if that would change
// much, and leaves the part for the model's check to refuse. It must run inside
// WithGdalOffline().
absl::StatusOr<std::optional<v1::Polygon>> SlightlyRepaired(
    const v1::Polygon::Part& part) {
  for (const v1::Polygon::Ring& ring : part.rings()) {
    if (ring.x_size() < 3) return std::nullopt;
    v1::Polygon::Part alone;
    *alone.add_rings() = ring;
    RO_ASSIGN_OR_RETURN(const v1::Polygon pieces,
                        Repaired(alone, /*has_shell=*/false));
    double area = 0;
    for (const v1::Polygon::Part& piece : pieces.parts()) area += AreaOf(piece);
    if (std::abs(area - AreaOf(alone)) > kMostRepaired * area)
      return std::nullopt;
  }
  return Repaired(part, /*has_shell=*/false);
}

}  // namespace

absl::StatusOr<Area> ReadVertexTable(const std::string& text,
                                     Remarks& remarks) {
  const Table table(text, {}, remarks);
  RO_ASSIGN_OR_RETURN(const TableBody body,
                      FindBody(table, /*gaps=*/false, remarks));
  RO_ASSIGN_OR_RETURN(v1::Polygon parts, TableOfVertices(body, remarks));
  if (body.header.empty() && body.rows() > 3 &&
      catalog::CountFrom(0, body[0].Texts()) &&
      absl::StrContains(body[1].cells[0], '.') &&
      absl::StrContains(body[1].cells[1], '.'))
    remarks.Warn("line ", body[0].line,
                 " is taken as a vertex; if it is pandas' header, make it x,y");
  RO_RETURN_IF_ERROR(catalog::Normalize(parts, remarks));
  Area area;
  *area.polygon.mutable_system() = parts.system();
  for (v1::Polygon::Part& part : *parts.mutable_parts()) {
    std::optional<v1::Polygon> repaired;
    if (CrossesItself(part)) {
      RO_ASSIGN_OR_RETURN(
          repaired, WithGdalOffline([&] { return SlightlyRepaired(part); }));
    }
    if (!repaired) {
      *area.polygon.add_parts() = std::move(part);
      continue;
    }
    remarks.Warn("the polygon from line ", part.rings(0).line(0),
                 " crosses itself, and is repaired");
    area.polygon.MergeFrom(*repaired);
  }
  return area;
}

}  // namespace readonce::cli
