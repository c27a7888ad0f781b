#ifndef READONCE_DAEMON_SHAPES_POLYGON_H_
#define READONCE_DAEMON_SHAPES_POLYGON_H_

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace readonce {

// Coordinates beyond a space's dimensions are 0.
using Place = std::array<double, 3>;

struct Box {
  Place low = {};
  Place high = {};

  double side(int axis) const { return high[axis] - low[axis]; }
};

struct Segment {
  double x0, y0, x1, y1;
  uint32_t part;

  // May say true for a near miss.
  bool Touches(const Box& box) const;
};

// The union of some parts, each of which is the inside of its rings by the
// even-odd rule.
class Polygon {
 public:
  // The rings' edges, at least one, with those of each part together.
  explicit Polygon(std::vector<Segment> edges);

  bool Contains(double x, double y) const;
  // Whether an edge may pass through `box`.
  bool Touches(const Box& box) const;
  const Box& box() const { return box_; }
  std::span<const Segment> edges() const { return edges_; }

  // The numbers of two edges of one part that cross, if any do.
  std::optional<std::pair<size_t, size_t>> FindCrossing() const;

 private:
  size_t BandOf(double y) const;

  std::vector<Segment> edges_;
  Box box_;
  // The edges that reach into each horizontal band.
  std::vector<std::vector<uint32_t>> bands_;
};

}  // namespace readonce

#endif  // READONCE_DAEMON_SHAPES_POLYGON_H_
