#include "daemon/shapes/polygon.h"

#include <algorithm>
#include <cmath>

namespace readonce {
namespace {

// The result is positive if (x, y) lies to the left of the edge. Differences
// come first, so that map coordinates in the millions cost no precision.
double Turn(const Segment& edge, double x, double y) {
  return (edge.x1 - edge.x0) * (y - edge.y0) -
         (edge.y1 - edge.y0) * (x - edge.x0);
}

bool Separates(const Segment& line, const Segment& other) {
  const double a = Turn(line, other.x0, other.y0);
  const double b = Turn(line, other.x1, other.y1);
  return (a < 0 && b > 0) || (a > 0 && b < 0);
}

}  // namespace

bool Segment::Touches(const Box& box) const {
  // An edge that only runs along a side leaves the box's inside whole.
  if (std::max(x0, x1) <= box.low[0] || std::min(x0, x1) >= box.high[0] ||
      std::max(y0, y1) <= box.low[1] || std::min(y0, y1) >= box.high[1]) {
    return false;
  }
  const auto [least, most] =
      std::minmax({Turn(*this, box.low[0], box.low[1]),
                   Turn(*this, box.low[0], box.high[1]),
                   Turn(*this, box.high[0], box.low[1]),
                   Turn(*this, box.high[0], box.high[1])});
  return least <= 0 && most >= 0;
}

Polygon::Polygon(std::vector<Segment> edges)
    : edges_(std::move(edges)),
      box_{{HUGE_VAL, HUGE_VAL, 0}, {-HUGE_VAL, -HUGE_VAL, 0}} {
  double climb = 0;
  for (const Segment& edge : edges_) {
    box_.low = {std::min(box_.low[0], edge.x0), std::min(box_.low[1], edge.y0),
                0};
    box_.high = {std::max(box_.high[0], edge.x0),
                 std::max(box_.high[1], edge.y0), 0};
    climb += std::abs(edge.y1 - edge.y0);
  }
  // A horizontal line crosses this many edges on average. The number of bands
  // is chosen from it so that their lists total a few times the number of
  // edges.
  const double crossings = climb > 0 ? climb / box_.side(1) : HUGE_VAL;
  // Far-flung islands have almost no crossings, so without the floor of 0.25
  // the number of bands would have no bound.
  bands_.resize(1 + static_cast<size_t>(2 * static_cast<double>(edges_.size()) /
                                        std::max(crossings, 0.25)));
  for (uint32_t i = 0; i < edges_.size(); ++i) {
    const auto [low, high] = std::minmax(edges_[i].y0, edges_[i].y1);
    for (size_t band = BandOf(low); band <= BandOf(high); ++band)
      bands_[band].push_back(i);
  }
}

size_t Polygon::BandOf(double y) const {
  if (bands_.size() == 1) return 0;
  const auto count = static_cast<double>(bands_.size());
  return static_cast<size_t>(
      std::clamp((y - box_.low[1]) / box_.side(1) * count, 0.0, count - 1));
}

bool Polygon::Contains(double x, double y) const {
  bool inside = false;
  uint32_t part = 0;
  for (const uint32_t index : bands_[BandOf(y)]) {
    const Segment& edge = edges_[index];
    if (edge.part != part && inside) return true;
    part = edge.part;
    if ((edge.y0 > y) != (edge.y1 > y) &&
        (Turn(edge, x, y) > 0) == (edge.y1 > edge.y0))
      inside = !inside;
  }
  return inside;
}

bool Polygon::Touches(const Box& box) const {
  for (size_t band = BandOf(box.low[1]), last = BandOf(box.high[1]);
       band <= last; ++band) {
    for (const uint32_t index : bands_[band]) {
      if (edges_[index].Touches(box)) return true;
    }
  }
  return false;
}

std::optional<std::pair<size_t, size_t>> Polygon::FindCrossing() const {
  const auto left = [&](uint32_t i) {
    return std::min(edges_[i].x0, edges_[i].x1);
  };
  for (std::vector<uint32_t> band : bands_) {
    std::sort(band.begin(), band.end(),
              [&](uint32_t a, uint32_t b) { return left(a) < left(b); });
    for (auto i = band.begin(); i != band.end(); ++i) {
      const Segment& one = edges_[*i];
      for (auto j = i + 1;
           j != band.end() && left(*j) <= std::max(one.x0, one.x1); ++j) {
        const Segment& other = edges_[*j];
        if (one.part == other.part && Separates(one, other) &&
            Separates(other, one)) {
          return std::minmax<size_t>({*i, *j});
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace readonce
