#include "daemon/models/regions/packing.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace readonce::models {
namespace {

// Here all lengths are in units of the distance, and `sides` are in falling
// order.

// The margin keeps a rounding error from refusing a count that fits.
double RoundDown(double bound) { return std::floor(bound * (1 + 1e-9)); }

// In a narrow window the points keep a least gap along its length.
double ByLength(const Place& sides, bool periodic) {
  const double across = std::hypot(sides[1], sides[2]) / (periodic ? 2 : 1);
  if (across >= 1) return HUGE_VAL;
  const double gaps = sides[0] / std::sqrt(1 - across * across);
  // A count that fits with no room at all has probability 0.
  return std::ceil(gaps) - (periodic ? 1 : 0);
}

double ByDensity(const Place& sides, const Region::Shape& shape) {
  using std::numbers::sqrt2;
  using std::numbers::sqrt3;
  const int dimensions = shape.dimensions;
  if (dimensions == 1) return HUGE_VAL;
  // Copies of a torus that is wide enough make a packing of all space.
  if (shape.periodic && sides[dimensions - 1] >= 1)
    return RoundDown(sides[0] * sides[1] *
                     (dimensions == 2 ? 2 / sqrt3 : sides[2] * sqrt2));
  // Oler's inequality. Distances on a torus are no longer than in its box.
  if (dimensions == 2)
    return RoundDown(2 / sqrt3 * sides[0] * sides[1] + sides[0] + sides[1] + 1);
  // Copies of the box that holds the balls make a packing, and Kepler's is
  // densest.
  return RoundDown(sqrt2 * (sides[0] + 1) * (sides[1] + 1) * (sides[2] + 1));
}

// No part holds more than its own bounding box.
double ByParts(const Polygon& polygon, double distance) {
  double most = 0;
  for (auto edge = polygon.edges().begin(); edge != polygon.edges().end();) {
    Box box{{edge->x0, edge->y0}, {edge->x0, edge->y0}};
    for (const uint32_t part = edge->part;
         edge != polygon.edges().end() && edge->part == part; ++edge) {
      box = {
          {std::min(box.low[0], edge->x0), std::min(box.low[1], edge->y0)},
          {std::max(box.high[0], edge->x0), std::max(box.high[1], edge->y0)}};
    }
    most += MostPointsApart({2, box}, distance);
  }
  return most;
}

}  // namespace

double MostPointsApart(const Region::Shape& shape, double distance) {
  Place sides = {shape.box.side(0), shape.box.side(1), shape.box.side(2)};
  std::sort(sides.begin(), sides.end(), std::greater());
  for (double& side : sides) side /= distance;
  if (std::sqrt(SquaredLength(sides)) / (shape.periodic ? 2 : 1) <= 1) return 1;

  double most =
      std::min(ByLength(sides, shape.periodic), ByDensity(sides, shape));
  if (shape.polygon != nullptr)
    most = std::min(most, ByParts(*shape.polygon, distance));
  return std::max(most, 1.0);
}

}  // namespace readonce::models
