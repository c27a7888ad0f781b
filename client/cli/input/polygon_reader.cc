#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/readers.h"
#include "client/cli/input/table.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// WKT and GeoJSON both nest positions in rings in parts. They differ in their
// brackets, and in that GeoJSON has one more level, around each position.
class NestedRings {
 public:
  NestedRings(const std::string& text, bool json) : text_(text), json_(json) {}

  // Reads the brackets that open at or after `from`. Returns where they end.
  absl::StatusOr<size_t> Read(size_t from, v1::Polygon& polygon) {
    const char open = json_ ? '[' : '(';
    const char close = json_ ? ']' : ')';
    const size_t start = text_.find_first_not_of(" \t\n:", from);
    if (start == std::string::npos || text_[start] != open) return from;
    const size_t body =
        std::min(text_.find_first_not_of(std::string(" \t\n") + open, start),
                 text_.size());
    const auto ring_depth =
        std::count(&text_[start], &text_[body], open) - (json_ ? 1 : 0);
    if (ring_depth < 2 || ring_depth > 3)
      return Error(start, "these coordinates are not those of a polygon");

    int depth = 0;
    v1::Polygon::Ring* ring = nullptr;
    std::vector<double> position;
    for (size_t at = start; at < text_.size(); ++at) {
      const char c = text_[at];
      if (c == open) {
        if (++depth == ring_depth - 1) polygon.add_parts();
        if (depth == ring_depth)
          ring = polygon.mutable_parts()->rbegin()->add_rings();
      } else if (c == close || (c == ',' && !json_)) {
        if (position.size() == 1 || position.size() > 4)
          return Error(at, "a vertex needs x and y, and a comma after it");
        if (!position.empty()) {
          ring->add_x(position[0]);
          ring->add_y(position[1]);
          ring->add_line(LineOf(at));
        }
        position.clear();
        if (c == close && --depth == 0) return at;
      } else if (c != ',' && !absl::ascii_isspace(c)) {
        const auto [end, error] =
            std::from_chars(&text_[at + (c == '+' ? 1 : 0)],
                            &text_[text_.size()], position.emplace_back());
        if (error != std::errc() || depth != ring_depth + (json_ ? 1 : 0))
          return Error(at, "expected a vertex");
        at = end - text_.data() - 1;
      }
    }
    return Error(text_.size(), "a bracket is never closed");
  }

 private:
  // Places must come in order.
  uint32_t LineOf(size_t at) {
    line_ += std::count(&text_[counted_], &text_[at], '\n');
    counted_ = at;
    return line_;
  }
  absl::Status Error(size_t at, const std::string& problem) {
    return TableRow{LineOf(at), {}}.Error(problem);
  }

  const std::string& text_;
  const bool json_;
  size_t counted_ = 0;
  uint32_t line_ = 1;
};

absl::StatusOr<v1::Polygon> ReadNested(const std::string& lower, bool json) {
  if (absl::StrContains(lower, "linestring")) {
    return absl::InvalidArgumentError(
        "it holds lines, which have no inside; turn them into polygons");
  }
  const std::string keyword = json ? "\"coordinates\"" : "polygon";
  NestedRings rings(lower, json);
  v1::Polygon polygon;
  for (size_t at = lower.find(keyword); at != std::string::npos;
       at = lower.find(keyword, at)) {
    at += keyword.size();
    if (!json) at = std::min(lower.find_first_not_of(" zm", at), lower.size());
    RO_ASSIGN_OR_RETURN(at, rings.Read(at, polygon));
  }
  return polygon;
}

// Rings are told apart by empty rows, by a row of NA, by coming back to their
// first vertex, or by other columns, such as an id.
absl::StatusOr<v1::Polygon> ReadVertexTable(const std::string& text) {
  const std::vector<TableRow> rows = ParseTable(text);
  RO_RETURN_IF_ERROR(CheckThousands(rows));
  const auto first =
      std::find_if(rows.begin(), rows.end(), [](const TableRow& row) {
        return (!row.cells[0].empty() || row.cells.size() == 2) &&
               std::count_if(row.cells.begin(), row.cells.end(),
                             [](const std::string& cell) {
                               return NumberIn(cell).has_value();
                             }) >= 2;
      });
  if (first == rows.end())
    return absl::InvalidArgumentError(
        "it is neither WKT, GeoJSON nor rows of x and y");

  const std::set<std::string> xs = {"x",         "lon",  "lng",    "long",
                                    "longitude", "east", "easting"};
  const std::set<std::string> ys = {"y", "lat", "latitude", "north",
                                    "northing"};
  const std::set<std::string> groups = {"id",   "ring",  "part",    "group",
                                        "hole", "piece", "polygon", "l1",
                                        "l2",   "l3"};
  const bool numbered = first != rows.begin() &&
                        (first - 1)->cells[0].empty() &&
                        first->cells.size() > 2;
  std::array<std::optional<size_t>, 2> axes;
  std::vector<size_t> keys;
  for (size_t i = 0; first != rows.begin() && i < (first - 1)->cells.size();
       ++i) {
    const std::string name = absl::AsciiStrToLower((first - 1)->cells[i]);
    const size_t column =
        i + first->cells.size() -
        std::min(first->cells.size(), (first - 1)->cells.size());
    if (xs.contains(name)) axes[0] = column;
    if (ys.contains(name)) axes[1] = column;
    if (groups.contains(name)) keys.push_back(column);
  }
  if (first != rows.begin() && !numbered &&
      (first - 1)->cells.size() == first->cells.size() &&
      std::any_of(
          (first - 1)->cells.begin(), (first - 1)->cells.end(),
          [](const std::string& cell) { return NumberIn(cell).has_value(); })) {
    return (first - 1)->Error("x and y must both be numbers");
  }
  for (const int axis : {0, 1}) {
    if (axes[axis] && !axes[1 - axis] && first->cells.size() == 2)
      axes[1 - axis] = 1 - *axes[axis];
  }
  if (!axes[0] || !axes[1]) {
    if (first->cells.size() != (numbered ? 3 : 2)) {
      return first->Error(
          "with more than two columns, a header must name x and y, and any id "
          "of the ring");
    }
    axes = {numbered ? 1 : 0, numbered ? 2 : 1};
  }
  // An id that changes in every row numbers the vertices, not the rings.
  std::erase_if(keys, [&](size_t key) {
    return first + 1 != rows.end() &&
           (key >= std::min(first->cells.size(), first[1].cells.size()) ||
            first->cells[key] != first[1].cells[key]);
  });

  v1::Polygon polygon;
  v1::Polygon::Part& part = *polygon.add_parts();
  v1::Polygon::Ring* ring = nullptr;
  for (auto row = first; row != rows.end(); ++row) {
    RO_RETURN_IF_ERROR(row->CheckAsWideAs(*first));
    const auto [x, y] = std::pair(NumberIn(row->cells[*axes[0]]),
                                  NumberIn(row->cells[*axes[1]]));
    const bool parting =
        IsMissing(row->cells[*axes[0]]) && IsMissing(row->cells[*axes[1]]);
    if (!parting && (!x || !y))
      return row->Error("x and y must both be numbers");
    const bool new_key =
        row != first && std::any_of(keys.begin(), keys.end(), [&](size_t key) {
          return row->cells[key] != row[-1].cells[key];
        });
    if (parting || new_key ||
        (row->after_gap && ring != nullptr && ring->x_size() >= 3 &&
         !row[-1].after_gap))
      ring = nullptr;
    if (parting) continue;
    if (ring == nullptr) ring = part.add_rings();
    ring->add_x(*x);
    ring->add_y(*y);
    ring->add_line(row->line);
    if (ring->x_size() > 3 && *x == ring->x(0) && *y == ring->y(0))
      ring = nullptr;
  }
  return polygon;
}

}  // namespace

absl::StatusOr<v1::Polygon> ReadPolygon(const std::string& text) {
  const std::string lower = absl::AsciiStrToLower(text);
  if (absl::StrContains(lower, "\"coordinates\""))
    return ReadNested(lower, /*json=*/true);
  if (absl::StrContains(lower, "polygon") &&
      std::count(lower.begin(), lower.end(), '(') >= 2) {
    RO_ASSIGN_OR_RETURN(v1::Polygon polygon, ReadNested(lower, /*json=*/false));
    if (!polygon.parts().empty()) return polygon;
  }
  return ReadVertexTable(text);
}

}  // namespace readonce::cli
