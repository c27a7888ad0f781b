// Places, boxes and polygons with holes, with the tests of containment and
// crossing that windows need.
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

  // Returns whether the segment passes through the inside of `box`. It may also
  // return true for a near miss.
  bool Touches(const Box& box) const;
};

// A polygon is the union of its parts, each of which is the inside of its rings
// by the even-odd rule.
class Polygon {
 public:
  // `edges` are those of all the rings. There is at least one, and the edges of
  // each part are consecutive.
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
  // The bounding box is cut into equal horizontal bands, and each lists the
  // edges that reach into it, so that a query looks at few edges.
  std::vector<std::vector<uint32_t>> bands_;
};

}  // namespace readonce

#endif  // READONCE_DAEMON_SHAPES_POLYGON_H_
