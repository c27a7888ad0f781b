#include "daemon/catalog/input_rules/maps/overlaps.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "daemon/catalog/input_rules/maps/geometry.h"

namespace readonce::catalog {
namespace {

// A ring's rim is the strip just inside it. This counts the test points on the
// rim that lie in the window and outside it, under the rule that nesting makes
// holes. An outer ring has all in, a hole all out, and an overlapping ring some
// of each.
struct Rim {
  size_t in_window = 0;
  size_t outside = 0;
  Place place = {};  // One of those that were tried.

  bool is_mixed() const { return in_window > 0 && outside > 0; }
  bool is_hole() const { return in_window == 0 && outside > 0; }
};

Rim RimOf(const v1::Polygon::Ring& ring, const Polygon& all) {
  // Test points lie inside the ring by kInset of their edge's length, at the
  // fractions kAlong along it. Those are irregular, so that they are unlikely
  // to hit another ring's vertex.
  constexpr double kInset = 1e-6;
  constexpr std::array kAlong = {0.0137, 0.2531, 0.4983, 0.7477, 0.9871};
  const double inward = std::copysign(kInset, SignedAreaOf(ring));
  std::vector<Segment> edges;
  AddEdges(ring, 0, edges);
  const Polygon own(edges);
  Rim rim;
  for (const Segment& edge : edges) {
    const double dx = edge.x1 - edge.x0;
    const double dy = edge.y1 - edge.y0;
    for (const double along : std::span(kAlong).subspan(
             0, edges.size() > 1000 ? 1 : kAlong.size())) {
      const Place place = {edge.x0 + along * dx - inward * dy,
                           edge.y0 + along * dy + inward * dx};
      if ((dx == 0 && dy == 0) || !own.Contains(place[0], place[1])) continue;
      ++(all.Contains(place[0], place[1]) ? rim.in_window : rim.outside);
      rim.place = place;
    }
  }
  return rim;
}

// Returns for each ring whether its bounding box meets another's. Most rings of
// a large map stand alone, and need no closer look.
std::vector<bool> MayOverlap(const v1::Polygon::Part& rings) {
  std::vector<std::pair<Box, int>> boxes;
  for (const v1::Polygon::Ring& ring : rings.rings()) {
    const auto [left, right] = std::ranges::minmax(ring.x());
    const auto [bottom, top] = std::ranges::minmax(ring.y());
    boxes.emplace_back(Box{{left, bottom}, {right, top}}, boxes.size());
  }
  std::ranges::sort(boxes, {},
                    [](const auto& box) { return box.first.low[0]; });
  std::vector<bool> meets(boxes.size());
  for (auto one = boxes.begin(); one != boxes.end(); ++one) {
    for (auto other = one + 1;
         other != boxes.end() && other->first.low[0] < one->first.high[0];
         ++other) {
      if (other->first.low[1] < one->first.high[1] &&
          one->first.low[1] < other->first.high[1])
        meets[one->second] = meets[other->second] = true;
    }
  }
  return meets;
}

}  // namespace

v1::Polygon SeparateOverlaps(v1::Polygon::Part rings, Remarks& remarks) {
  std::vector<Segment> edges;
  bool is_finite = true;
  for (const auto& ring : rings.rings()) is_finite &= AddEdges(ring, 0, edges);
  std::vector<Rim> rims;
  if (is_finite && rings.rings_size() > 1) {
    const Polygon all(std::move(edges));
    const std::vector<bool> may_overlap = MayOverlap(rings);
    for (int i = 0; i < rings.rings_size(); ++i)
      rims.push_back(may_overlap[i] ? RimOf(rings.rings(i), all)
                                    : Rim{.in_window = 1});
  }
  v1::Polygon polygon;
  // An overlap makes at least two rims mixed. A single mixed rim only means
  // that a hole runs along that ring's edge.
  if (std::ranges::count_if(rims, std::mem_fn(&Rim::is_mixed)) < 2) {
    *polygon.add_parts() = std::move(rings);
    return polygon;
  }
  const auto mixed = std::ranges::find_if(rims, std::mem_fn(&Rim::is_mixed));
  const v1::Polygon::Ring& ring = rings.rings(mixed - rims.begin());
  remarks.Warn(ring.line().empty()
                   ? absl::StrCat("ring ", mixed - rims.begin() + 1)
                   : absl::StrCat("the ring from line ", ring.line(0)),
               " overlaps another, so the window is their union");
  std::vector<std::pair<double, Polygon>> shells;  // With their areas.
  for (int i = 0; i < rings.rings_size(); ++i) {
    if (rims[i].is_hole()) continue;
    *polygon.add_parts()->add_rings() = rings.rings(i);
    edges.clear();
    AddEdges(rings.rings(i), 0, edges);
    shells.emplace_back(std::abs(SignedAreaOf(rings.rings(i))), edges);
  }
  for (int i = 0; i < rings.rings_size(); ++i) {
    std::optional<size_t> around;
    for (size_t shell = 0; shell < shells.size() && rims[i].is_hole();
         ++shell) {
      if (shells[shell].second.Contains(rims[i].place[0], rims[i].place[1]) &&
          (!around || shells[shell].first < shells[*around].first))
        around = shell;
    }
    if (around) *polygon.mutable_parts(*around)->add_rings() = rings.rings(i);
  }
  return polygon;
}

}  // namespace readonce::catalog
