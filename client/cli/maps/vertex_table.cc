// Rows of x and y. Rings are told apart by empty rows, by a row of NA, by
// coming back to their first vertex, or by other columns, such as an id.
#include <algorithm>
#include <cmath>
#include <set>

#include "absl/strings/match.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/table_body.h"
#include "client/cli/maps/area_builder.h"
#include "client/cli/maps/area_reader.h"
#include "daemon/catalog/forms/axis_names.h"
#include "daemon/catalog/maps/overlaps.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// Of its area. A ring that gains more by a repair has its vertices out of
// order.
constexpr double kMostRepaired = 0.01;

absl::StatusOr<catalog::AxisColumns> AxesOf(const TableBody& body) {
  catalog::AxisColumns axes = catalog::FindAxes(body.header);
  if (body.width() == 2 && axes.x.has_value() != axes.y.has_value())
    (axes.x ? axes.y : axes.x) = 1 - (axes.x ? *axes.x : *axes.y);
  if (axes.x && axes.y) return axes;
  const uint32_t first =
      body.width() == 3 && !body.header.empty() && body.header[0].empty() ? 1
                                                                          : 0;
  if (body.width() == first + 2) return catalog::AxisColumns{first, first + 1};
  if (body.width() == 1)
    return BadFile("it is neither a map that GDAL reads, nor rows of x and y");
  return body[0].Error(
      "with more than two columns, a header must name x and y, and any id of "
      "the ring");
}

// Those that say which ring a vertex is in. An id that changes in every row
// numbers the vertices.
std::vector<size_t> RingColumns(const TableBody& body) {
  const std::set<std::string> usual = {
      "id",         "ring",          "part",   "group",     "hole",
      "piece",      "polygon",       "l1",     "l2",        "l3",
      "fid",        "shapeid",       "partid", "polygonid", "ringid",
      "vertexpart", "vertexpartring"};
  std::vector<size_t> columns;
  for (size_t column = 0; column < body.header.size() && body.rows() > 2;
       ++column) {
    if (usual.contains(catalog::BareName(body.header[column])) &&
        body[0].cells[column] == body[1].cells[column] &&
        body[0].cells[column] == body[2].cells[column])
      columns.push_back(column);
  }
  return columns;
}

// Such as `plot`, with A three times or more and then B, within one ring.
void WarnOfOtherKeys(const TableBody& body, const catalog::AxisColumns& axes,
                     size_t rings, Remarks& remarks) {
  for (uint32_t column = 0; column < body.header.size(); ++column) {
    if (column == axes.x || column == axes.y) continue;
    const std::vector<std::string> cells = body.Column(column);
    size_t runs = 0;
    size_t shortest = cells.size();
    for (auto run = cells.begin(); run != cells.end(); ++runs) {
      const auto end =
          std::find_if(run, cells.end(),
                       [&](const std::string& cell) { return cell != *run; });
      shortest = std::min<size_t>(shortest, end - run);
      run = end;
    }
    if (runs > rings && shortest >= 3)
      remarks.warnings.push_back(absl::StrCat(
          "the column ", body.header[column],
          " is not taken to start new rings; if it does, name it ring"));
  }
}

absl::StatusOr<v1::Polygon::Part> RingsOf(const TableBody& body,
                                          const catalog::AxisColumns& axes,
                                          Remarks& remarks) {
  const std::vector<size_t> keys = RingColumns(body);
  v1::Polygon::Part part;
  v1::Polygon::Ring* ring = nullptr;
  DecimalMarks decimals;
  TableRow last = body[0];
  for (size_t index = 0; index < body.rows(); last = body[index++]) {
    const TableRow row = body[index];
    const absl::string_view x_cell = row.cells[*axes.x];
    const absl::string_view y_cell = row.cells[*axes.y];
    const bool parting = IsMissing(x_cell) && IsMissing(y_cell);
    const bool new_key = std::any_of(keys.begin(), keys.end(), [&](size_t key) {
      return row.cells[key] != last.cells[key];
    });
    if (parting || new_key ||
        (row.after_gap && ring != nullptr && ring->x_size() >= 3 &&
         !last.after_gap))
      ring = nullptr;
    if (parting) continue;
    const std::optional<double> x = NumberIn(x_cell);
    const std::optional<double> y = NumberIn(y_cell);
    if (!x || !y) return row.Error(NotANumber(x ? y_cell : x_cell));
    decimals.Add(x_cell, row.line);
    decimals.Add(y_cell, row.line);
    if (ring == nullptr) ring = part.add_rings();
    ring->add_x(*x);
    ring->add_y(*y);
    ring->add_line(row.line);
    if (ring->x_size() > 3 && *x == ring->x(0) && *y == ring->y(0))
      ring = nullptr;
  }
  RO_RETURN_IF_ERROR(decimals.Judge(remarks));
  return part;
}

// Empty if that would change much, and so is left for the sampler to refuse.
absl::StatusOr<std::optional<v1::Polygon>> SlightlyRepaired(
    const v1::Polygon::Part& part) {
  std::optional<v1::Polygon> result;
  RO_RETURN_IF_ERROR(WithGdalOffline([&]() -> absl::Status {
    for (const v1::Polygon::Ring& ring : part.rings()) {
      if (ring.x_size() < 3) return absl::OkStatus();
      v1::Polygon::Part alone;
      *alone.add_rings() = ring;
      RO_ASSIGN_OR_RETURN(const v1::Polygon pieces,
                          Repaired(alone, /*has_shell=*/false));
      double area = 0;
      for (const v1::Polygon::Part& piece : pieces.parts())
        area += AreaOf(piece);
      if (std::abs(area - AreaOf(alone)) > kMostRepaired * area)
        return absl::OkStatus();
    }
    RO_ASSIGN_OR_RETURN(result, Repaired(part, /*has_shell=*/false));
    return absl::OkStatus();
  }));
  return result;
}

}  // namespace

absl::StatusOr<Area> ReadVertexTable(const std::string& text,
                                     Remarks& remarks) {
  const Table table(text, {}, remarks);
  RO_ASSIGN_OR_RETURN(const TableBody body,
                      FindBody(table, /*gaps=*/false, remarks));
  RO_ASSIGN_OR_RETURN(const catalog::AxisColumns axes, AxesOf(body));
  if (body.header.empty() && body.rows() > 3 &&
      catalog::CountFrom(0, body[0].Texts()) &&
      absl::StrContains(body[1].cells[0], '.') &&
      absl::StrContains(body[1].cells[1], '.'))
    remarks.warnings.push_back(absl::StrCat(
        "line ", body[0].line,
        " is taken as a vertex; if it is pandas' header, make it x,y"));
  RO_ASSIGN_OR_RETURN(v1::Polygon::Part rings, RingsOf(body, axes, remarks));
  WarnOfOtherKeys(body, axes, rings.rings_size(), remarks);
  if (const auto named = catalog::FindAxes(body.header);
      !named.x && !named.y &&
      !catalog::ArePlaceholders(
          catalog::Names(body.header)
              .last(std::min<size_t>(body.header.size(), 2))))
    remarks.warnings.push_back(absl::StrCat(
        "the column ", body.header[*axes.x], " is taken as x, and ",
        body.header[*axes.y], " as y; name them so"));
  v1::Polygon parts = catalog::SeparateOverlaps(std::move(rings), remarks);

  Area area;
  if (axes.in_degrees) *area.polygon.mutable_system() = catalog::Wgs84();
  for (v1::Polygon::Part& part : *parts.mutable_parts()) {
    std::optional<v1::Polygon> repaired;
    if (CrossesItself(part)) {
      RO_ASSIGN_OR_RETURN(repaired, SlightlyRepaired(part));
    }
    if (!repaired) {
      *area.polygon.add_parts() = std::move(part);
      continue;
    }
    remarks.warnings.push_back(
        absl::StrCat("the polygon from line ", part.rings(0).line(0),
                     " crosses itself, and is repaired"));
    area.polygon.MergeFrom(*repaired);
  }
  return area;
}

}  // namespace readonce::cli
