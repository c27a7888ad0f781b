#include "daemon/catalog/points/window_input.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"
#include "daemon/catalog/input_rules/maps/geometry.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

bool IsUsable(const Box& box) {
  for (const int axis : {0, 1}) {
    if (!(box.side(axis) >= 1e-100 && std::abs(box.low[axis]) <= 1e100 &&
          box.side(axis) <= 1e100))
      return false;
  }
  return true;
}

absl::StatusOr<std::shared_ptr<const Polygon>> CheckPolygon(
    const v1::Polygon& message) {
  std::vector<Segment> edges;
  bool has_area = false;
  std::vector<std::pair<const v1::Polygon::Ring*, int>> origins;
  for (int part = 0; part < message.parts_size(); ++part) {
    for (const v1::Polygon::Ring& ring : message.parts(part).rings()) {
      if (ring.x_size() < 3 || ring.x_size() != ring.y_size()) {
        return InvalidAt("polygon", ring.line(), 0,
                         "a ring needs at least 3 vertices, each with x and y");
      }
      for (int i = 0; i < ring.x_size(); ++i) {
        if (!(std::hypot(ring.x(i), ring.y(i)) <= 1e100)) {
          return InvalidAt("polygon", ring.line(), i,
                           "coordinates must be numbers up to 1e100");
        }
        const int next = i + 1 < ring.x_size() ? i + 1 : 0;
        edges.push_back({ring.x(i), ring.y(i), ring.x(next), ring.y(next),
                         static_cast<uint32_t>(part)});
        origins.emplace_back(&ring, i);
        has_area |= (ring.x(i) - ring.x(0)) * (ring.y(next) - ring.y(0)) !=
                    (ring.y(i) - ring.y(0)) * (ring.x(next) - ring.x(0));
      }
    }
  }
  if (edges.empty()) return Invalid("polygon", "`polygon` has no ring");
  const auto polygon = std::make_shared<const Polygon>(std::move(edges));
  if (!IsUsable(polygon->box()) || !has_area)
    return Invalid("polygon", "`polygon` has no area");
  if (const auto crossing = polygon->FindCrossing()) {
    const auto start = [&](size_t edge) {
      return absl::StrFormat("(%.12g, %.12g)", polygon->edges()[edge].x0,
                             polygon->edges()[edge].y0);
    };
    const auto [ring, vertex] = origins[crossing->second];
    return InvalidAt(
        "polygon", ring->line(), vertex, "it crosses itself: the edge from ",
        start(crossing->second), " crosses that from ", start(crossing->first),
        "; put the vertices in order around the boundary, or make it valid in "
        "a GIS");
  }
  return polygon;
}

// The tolerance allows for rounding in a polygon that was clipped to the box.
bool Covers(const Box& outer, const Box& inner) {
  return std::ranges::all_of(std::array{0, 1}, [&](int axis) {
    return std::max(outer.low[axis] - inner.low[axis],
                    inner.high[axis] - outer.high[axis]) <=
           1e-6 * outer.side(axis);
  });
}

absl::Status MoveToOrigin(const WindowFields& fields,
                          models::Region::Shape& shape) {
  if (fields.origin.empty()) return absl::OkStatus();
  if (fields.sides.empty() &&
      (fields.polygon != nullptr ||
       (fields.intensity != nullptr && fields.intensity->has_extent()))) {
    return Invalid(
        "origin", "`origin` moves `window`, but here ",
        fields.polygon != nullptr ? "`polygon`" : "the extent of `intensity`",
        " is the window; leave out `origin`");
  }
  if (std::ssize(fields.origin) != shape.dimensions)
    return Invalid("origin", "`origin` must have a number for each of the ",
                   shape.dimensions, " sides of `window`; got ",
                   fields.origin.size());
  for (int axis = 0; axis < shape.dimensions; ++axis) {
    // Within 2^32 sides of 0, a double still has 20 bits or more for a position
    // inside the window.
    if (std::abs(fields.origin[axis]) > 0x1p32 * shape.box.side(axis))
      return Invalid("origin",
                     "`origin` is so far out that doubles cannot tell the "
                     "window's places apart; bring it within 4e9 sides of 0");
    shape.box.low[axis] = fields.origin[axis];
    shape.box.high[axis] += fields.origin[axis];
  }
  return absl::OkStatus();
}

}  // namespace

bool LooksLikeDegrees(const Box& box) {
  const auto gap = [&](int axis) {
    return std::max({box.low[axis], -box.high[axis], 0.0});
  };
  return box.low[0] >= -180 && box.high[0] <= 360 && box.low[1] >= -90 &&
         box.high[1] <= 90 &&
         2 * std::hypot(gap(0), gap(1)) > std::max(box.side(0), box.side(1));
}

absl::StatusOr<models::Raster> CheckRaster(const std::string& field,
                                           const v1::Raster& message,
                                           const Box& window,
                                           bool has_factors) {
  RO_ASSIGN_OR_RETURN(const MatrixView cells,
                      MatrixView::Check(field, message.cells(), /*gaps=*/true));
  if (!cells.dense())
    return Invalid(field, "`", field, "` must list every cell");
  models::Raster raster{
      window, message.cells().rows(), message.cells().columns(), {}};
  raster.factors.reserve(cells.size());
  for (int i = 0; i < cells.size(); ++i) {
    const double factor = cells[i].weight;
    if (has_factors && factor < 0) {
      return cells.InvalidEntry(i, "a factor must be at least 0; got ", factor,
                                ". Write NA for a cell with no data");
    }
    raster.factors.push_back(has_factors && std::isnan(factor) ? 0 : factor);
  }
  if (message.has_extent()) {
    raster.extent = BoxOf(message.extent());
    if (!IsUsable(raster.extent))
      return Invalid(field, "`", field,
                     "`: the extent must be finite and have an area");
  }
  return raster;
}

absl::StatusOr<Window> CheckWindow(const WindowFields& fields) {
  if (fields.polygon != nullptr &&
      fields.sides.size() != (fields.periodic ? 2 : 0)) {
    return Invalid("polygon",
                   "`polygon` is the window, so it goes with neither `window` "
                   "nor `periodic`; only with both, and in 2-D, it is a part "
                   "of that torus");
  }
  if (fields.expand > 0 && (fields.periodic || fields.intensity != nullptr)) {
    return Invalid("expand",
                   "`expand` goes with neither `periodic` nor `intensity`, "
                   "which say nothing of "
                   "what lies outside");
  }
  Window window;
  models::Region::Shape& shape = window.shown;
  shape.periodic = fields.periodic;
  shape.box.high = {1, 1, 0};
  if (!fields.sides.empty()) {
    shape.dimensions = static_cast<int>(fields.sides.size());
    shape.box.high = {};
    std::copy(fields.sides.begin(), fields.sides.end(), shape.box.high.begin());
  }
  RO_RETURN_IF_ERROR(MoveToOrigin(fields, shape));
  if (fields.polygon != nullptr) {
    RO_ASSIGN_OR_RETURN(shape.polygon, CheckPolygon(*fields.polygon));
    if (!fields.periodic) shape.box = shape.polygon->box();
    if (!Covers(shape.box, shape.polygon->box()))
      window.warnings.emplace_back(
          "`polygon` reaches beyond `window`, and is cut off there rather than "
          "wrapped");
    if (!fields.polygon->planar() && LooksLikeDegrees(shape.box)) {
      window.warnings.emplace_back(
          "the polygon looks like longitude and latitude, but distances are "
          "taken in its own units, "
          "on a plane; project it to metres first");
    }
  }
  if (fields.intensity != nullptr) {
    if (shape.dimensions != 2)
      return Invalid("intensity", "`intensity` needs a 2-D window");
    RO_ASSIGN_OR_RETURN(models::Raster raster,
                        CheckRaster("intensity", *fields.intensity, shape.box));
    if (fields.polygon == nullptr && fields.sides.empty())
      shape.box = raster.extent;
    if (!Covers(raster.extent, shape.box))
      window.warnings.emplace_back(
          "the window reaches beyond `intensity`, and there gets no points");
    shape.raster = std::make_shared<models::Raster>(std::move(raster));
  }

  window.sampled = shape;
  if (fields.expand > 0) {
    window.sampled.polygon = nullptr;
    for (int axis = 0; axis < shape.dimensions; ++axis) {
      window.sampled.box.low[axis] -= fields.expand;
      window.sampled.box.high[axis] += fields.expand;
    }
  }
  return window;
}

}  // namespace readonce::catalog
