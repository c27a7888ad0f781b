#include "daemon/catalog/input_rules/normalize_polygon.h"

#include <algorithm>
#include <cmath>

#include "daemon/catalog/input_rules/columns.h"
#include "daemon/catalog/input_rules/maps/overlaps.h"
#include "daemon/catalog/input_rules/maps/reprojection.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// The rows at which a column's value changes, and then the table's end.
std::vector<int> RunEnds(const v1::Column& column, int rows) {
  std::vector<int> ends;
  for (int row = 1; row <= rows; ++row) {
    if (row == rows || TextAt(column, row) != TextAt(column, row - 1))
      ends.push_back(row);
  }
  return ends;
}

// Returns for each row whether a column such as `ring` starts a new ring there.
// An id that changes within three rows of the `first` vertex must be numbering
// the vertices, not the rings, and is ignored.
std::vector<bool> RingStarts(const Columns& table, int first, int rows) {
  std::vector<bool> starts(rows + 1);
  for (const v1::Column& column : table) {
    if (!IsOneOf(column.name(), {"id", "ring", "part", "group", "subgroup",
                                 "hole", "piece", "polygon", "geom", "l1", "l2",
                                 "l3", "fid", "shapeid", "partid", "polygonid",
                                 "ringid", "vertexpart", "vertexpartring"}))
      continue;
    const std::vector<int> ends = RunEnds(column, rows);
    if (const auto end = std::ranges::upper_bound(ends, first);
        end == ends.end() || *end < first + 3)
      continue;
    for (const int end : ends) starts[end] = true;
  }
  return starts;
}

// Returns for each row whether a new part starts there, in a table from sf's
// st_coordinates() or terra's geom(). A part that lies inside another is not a
// hole in it.
std::vector<bool> PartStarts(const Columns& table, int rows) {
  const bool has_holes = std::ranges::any_of(
      HeaderOf(table),
      [](const std::string& name) { return IsOneOf(name, {"hole"}); });
  std::vector<bool> starts(rows + 1);
  for (const v1::Column& column : table) {
    if (!IsOneOf(column.name(), {"l2", "l3"}) &&
        !(has_holes && IsOneOf(column.name(), {"geom"})))
      continue;
    for (const int end : RunEnds(column, rows)) starts[end] = true;
  }
  return starts;
}

// Warns of a column that looks like a ring id but was not used as one: it has
// more runs of equal values than there are rings, each at least three rows
// long.
void WarnOfOtherKeys(const Columns& table, int rows, const AxisColumns& axes,
                     size_t rings, Remarks& remarks) {
  for (uint32_t i = 0; std::cmp_less(i, table.size()); ++i) {
    if (i == axes.x || i == axes.y) continue;
    const v1::Column& column = table[static_cast<int>(i)];
    const std::vector<int> ends = RunEnds(column, rows);
    const auto is_short = [](int start, int end) { return end - start < 3; };
    if (ends.size() > rings && !is_short(0, ends[0]) &&
        std::ranges::adjacent_find(ends, is_short) == ends.end())
      remarks.Warn(
          "`polygon`: the column ", column.name(),
          " is not taken to start new rings; if it does, name it ring");
  }
}

}  // namespace

absl::StatusOr<AxisColumns> VertexAxes(Names header) {
  AxisColumns axes = FindAxes(header);
  if (header.size() == 2 && axes.x.has_value() != axes.y.has_value())
    (axes.x ? axes.y : axes.x) = 1 - (axes.x ? *axes.x : *axes.y);
  if (axes.x && axes.y) return axes;
  // R and pandas put the rows' numbers first, under no name.
  const uint32_t first = header.size() == 3 && header[0].empty() ? 1 : 0;
  if (header.size() == first + 2) return AxisColumns{first, first + 1};
  return Invalid("polygon",
                 "`polygon` must have a row for each vertex, with the two "
                 "columns x and y; got ",
                 header.size(),
                 ". With more than two columns, a header must name x and y, "
                 "and any id of the ring");
}

absl::Status Normalize(v1::Polygon& polygon, Remarks& remarks) {
  if (polygon.table().empty()) return absl::OkStatus();
  if (!polygon.parts().empty())
    return Invalid("polygon",
                   "`polygon` must give its vertices in one form alone");
  Columns table = std::move(*polygon.mutable_table());
  polygon.clear_table();
  RO_ASSIGN_OR_RETURN(const int rows, CountRows("polygon", table));
  // A third column with one value all through is a height, or the ring's
  // number.
  if (table.size() == 3 && ArePlaceholders(HeaderOf(table)) &&
      RunEnds(table[2], rows).size() == 1)
    table.RemoveLast();
  const std::vector<std::string> header = HeaderOf(table);
  RO_ASSIGN_OR_RETURN(const AxisColumns axes, VertexAxes(header));
  const auto& x = table[static_cast<int>(*axes.x)].numbers();
  const auto& y = table[static_cast<int>(*axes.y)].numbers();
  if (x.size() != rows || y.size() != rows)
    return Invalid("polygon", "`polygon`: the columns ", header[*axes.x],
                   " and ", header[*axes.y], " must hold numbers");
  if (const AxisColumns named = FindAxes(header);
      !named.x && !named.y && !ArePlaceholders(Names(header).last(2)))
    remarks.Warn("`polygon`: the column ", header[*axes.x],
                 " is taken as x, and ", header[*axes.y],
                 " as y; name them so");

  const auto first =
      std::ranges::find_if_not(x, [](double at) { return std::isnan(at); }) -
      x.begin();
  const std::vector<bool> starts =
      RingStarts(table, static_cast<int>(first), rows);
  const std::vector<bool> part_starts = PartStarts(table, rows);
  std::vector<v1::Polygon::Part> parts(1);
  size_t rings = 0;
  v1::Polygon::Ring* ring = nullptr;
  for (int row = 0; row < rows; ++row) {
    const bool is_parting = std::isnan(x[row]) && std::isnan(y[row]);
    if (is_parting || starts[row]) ring = nullptr;
    if (is_parting) continue;
    if (ring == nullptr) {
      if (part_starts[row] && rings > 0) parts.emplace_back();
      ring = parts.back().add_rings();
      ++rings;
    }
    ring->add_x(x[row]);
    ring->add_y(y[row]);
    if (row < polygon.line_size()) ring->add_line(polygon.line(row));
    if (ring->x_size() > 3 && x[row] == ring->x(0) && y[row] == ring->y(0))
      ring = nullptr;
  }
  polygon.clear_line();
  WarnOfOtherKeys(table, rows, axes, rings, remarks);
  for (v1::Polygon::Part& part : parts)
    polygon.mutable_parts()->MergeFrom(
        SeparateOverlaps(std::move(part), remarks).parts());
  if (axes.in_degrees && !IsKnown(polygon.system()))
    *polygon.mutable_system() = Wgs84();
  return absl::OkStatus();
}

}  // namespace readonce::catalog
