#include "daemon/catalog/input_rules/maps/geometry.h"

#include <algorithm>
#include <cmath>

namespace readonce::catalog {

Box BoxOf(const v1::Polygon& polygon) {
  Box box{{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
  for (const auto& part : polygon.parts()) {
    for (const auto& ring : part.rings()) {
      for (const int axis : {0, 1}) {
        for (const double at : axis == 0 ? ring.x() : ring.y()) {
          box.low[axis] = std::min(box.low[axis], at);
          box.high[axis] = std::max(box.high[axis], at);
        }
      }
    }
  }
  return box;
}

Box BoxOf(const v1::Raster::Extent& extent) {
  return {{extent.left(), extent.bottom()}, {extent.right(), extent.top()}};
}

v1::Raster::Extent ExtentOf(const Box& box) {
  v1::Raster::Extent extent;
  extent.set_left(box.low[0]);
  extent.set_bottom(box.low[1]);
  extent.set_right(box.high[0]);
  extent.set_top(box.high[1]);
  return extent;
}

v1::Polygon OutlineOf(const Box& box) {
  v1::Polygon outline;
  v1::Polygon::Ring& ring = *outline.add_parts()->add_rings();
  for (const int corner : {0, 1, 3, 2}) {
    ring.add_x(corner % 2 == 0 ? box.low[0] : box.high[0]);
    ring.add_y(corner < 2 ? box.low[1] : box.high[1]);
  }
  return outline;
}

double SignedAreaOf(const v1::Polygon::Ring& ring) {
  double twice = 0;
  for (int i = 1; i + 1 < ring.x_size(); ++i) {
    twice += (ring.x(i) - ring.x(0)) * (ring.y(i + 1) - ring.y(0)) -
             (ring.y(i) - ring.y(0)) * (ring.x(i + 1) - ring.x(0));
  }
  return twice / 2;
}

bool AddEdges(const v1::Polygon::Ring& ring, uint32_t part,
              std::vector<Segment>& edges) {
  for (int i = 0; i < ring.x_size(); ++i) {
    if (!(std::abs(ring.x(i)) + std::abs(ring.y(i)) <= 1e100)) return false;
    const int next = i + 1 < ring.x_size() ? i + 1 : 0;
    edges.push_back({ring.x(i), ring.y(i), ring.x(next), ring.y(next), part});
  }
  return true;
}

bool CrossesItself(const v1::Polygon::Part& part) {
  std::vector<Segment> edges;
  for (const auto& ring : part.rings()) {
    if (!AddEdges(ring, 0, edges)) return false;
  }
  return !edges.empty() && Polygon(std::move(edges)).FindCrossing();
}

}  // namespace readonce::catalog
