#include "daemon/catalog/input_rules/maps/reprojection.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/window_input.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Before conversion, edges are cut into pieces no longer than the polygon's
// width divided by this. In the widest window that may be projected, each piece
// then stays within half a metre of the true curve.
constexpr double kStepsAcross = 1000;

v1::Polygon::Ring Densified(const v1::Polygon::Ring& ring, double step,
                            bool in_degrees) {
  v1::Polygon::Ring dense;
  for (int i = 0; i < ring.x_size() && ring.x_size() == ring.y_size(); ++i) {
    const int next = i + 1 < ring.x_size() ? i + 1 : 0;
    double dx = ring.x(next) - ring.x(i);
    const double dy = ring.y(next) - ring.y(i);
    // Such an edge takes the short way, across the antimeridian. One of a full
    // 360 degrees is meant to span the globe.
    if (in_degrees && std::abs(dx) > 270 && std::abs(dx) < 360)
      dx = std::remainder(dx, 360);
    const int pieces = static_cast<int>(std::clamp(
        std::ceil(std::hypot(dx, dy) / step), 1.0, 2 * kStepsAcross));
    for (int piece = 0; piece < pieces; ++piece) {
      dense.add_x(ring.x(i) + dx * piece / pieces);
      dense.add_y(ring.y(i) + dy * piece / pieces);
    }
  }
  return dense;
}

}  // namespace

ReferenceSystem Wgs84() {
  ReferenceSystem system;
  system.set_definition("OGC:CRS84");
  system.set_name("WGS 84");
  system.set_urn("urn:ogc:def:crs:OGC:1.3:CRS84");
  system.set_in_degrees(true);
  return system;
}

absl::StatusOr<Transform> Transform::Between(const Projector& projector,
                                             const ReferenceSystem& from,
                                             const ReferenceSystem& to,
                                             double middle) {
  if (!projector.between)
    return Invalid("", "the inputs are in different reference systems, ",
                   from.name(), " and ", to.name(), "; convert them to one");
  Transform transform;
  RO_ASSIGN_OR_RETURN(transform.move_, projector.between(from, to));
  if (to.in_degrees()) transform.middle_ = middle;
  return transform;
}

absl::Status Transform::ApplyWherePossible(absl::Span<double> x,
                                           absl::Span<double> y) const {
  if (!x.empty()) RO_RETURN_IF_ERROR(move_(x, y));
  for (double& at : x) {
    if (middle_ && std::abs(at - *middle_) > 180)
      at = *middle_ + std::remainder(at - *middle_, 360);
  }
  return absl::OkStatus();
}

absl::Status Transform::Apply(absl::Span<double> x,
                              absl::Span<double> y) const {
  RO_RETURN_IF_ERROR(ApplyWherePossible(x, y));
  if (std::ranges::all_of(x, [](double at) { return std::isfinite(at); }))
    return absl::OkStatus();
  return Invalid("",
                 "some coordinates lie outside their reference system; is "
                 "longitude first?");
}

bool AreDifferent(const Projector& projector, const ReferenceSystem& one,
                  const ReferenceSystem& other, const Box& box) {
  if (!IsKnown(one) || !IsKnown(other) ||
      one.definition() == other.definition() ||
      (!one.urn().empty() && one.urn() == other.urn()))
    return false;
  const v1::Polygon::Ring corners = OutlineOf(box).parts(0).rings(0);
  v1::Polygon::Ring moved = corners;
  const absl::StatusOr<Transform> transform =
      Transform::Between(projector, one, other);
  if (!transform.ok() || !transform->Apply(moved).ok()) return true;
  // The slack allows for PROJ's rounding. It is about a tenth of a millimetre
  // on the ground.
  const double slack = one.in_degrees() ? 1e-9 : 1e-4;
  for (int i = 0; i < corners.x_size(); ++i) {
    const double across = moved.x(i) - corners.x(i);
    if (!(std::hypot(one.in_degrees() ? std::remainder(across, 360) : across,
                     moved.y(i) - corners.y(i)) <= slack))
      return true;
  }
  return false;
}

absl::Status Reproject(const Projector& projector, const ReferenceSystem& from,
                       const ReferenceSystem& to, v1::Polygon& polygon) {
  RO_ASSIGN_OR_RETURN(const Transform transform,
                      Transform::Between(projector, from, to));
  const Box box = BoxOf(polygon);
  const double size = std::max(
      from.in_degrees() && box.side(0) > 270 ? 0 : box.side(0), box.side(1));
  if (!std::isnormal(size))
    return Invalid("polygon",
                   "`polygon` has no area, or a vertex is no number");
  for (auto& part : *polygon.mutable_parts()) {
    for (auto& ring : *part.mutable_rings()) {
      ring = Densified(ring, size / kStepsAcross, from.in_degrees());
      RO_RETURN_IF_ERROR(transform.Apply(ring));
    }
  }
  return absl::OkStatus();
}

absl::Status Resample(const Projector& projector, const ReferenceSystem& from,
                      const ReferenceSystem& to, const Box& box,
                      v1::Raster& raster) {
  RO_ASSIGN_OR_RETURN(const models::Raster old,
                      CheckRaster("intensity", raster, {}));
  RO_ASSIGN_OR_RETURN(
      const Transform back,
      Transform::Between(projector, to, from,
                         std::midpoint(old.extent.low[0], old.extent.high[0])));
  const auto finer = [](uint32_t cells) {
    return std::clamp(4 * cells, 512U, std::max(cells, 2048U));
  };
  const uint32_t rows = finer(old.rows);
  const uint32_t columns = finer(old.columns);
  const auto factor_at = [&](double x, double y) {
    return std::isfinite(x + y)
               ? old.FactorOf(old.CellOf(0, x), old.CellOf(1, y))
               : 0;
  };

  v1::Matrix cells;
  cells.set_rows(rows);
  cells.set_columns(columns);
  // The cells' corners are converted some rows at a time, since each call to a
  // front end's PROJ may cost milliseconds.
  constexpr uint32_t kCornersACall = 1 << 18;
  const uint32_t width = columns + 1;
  const uint32_t most_rows = std::max(kCornersACall / width, 1U);
  for (uint32_t first = 0; first < rows; first += most_rows) {
    const uint32_t count = std::min(most_rows, rows - first);
    std::vector<double> x;
    std::vector<double> y;
    for (uint32_t line = first; line <= first + count; ++line) {
      for (uint32_t i = 0; i < width; ++i)
        x.push_back(box.low[0] + box.side(0) * i / columns);
      y.resize(x.size(), box.high[1] - box.side(1) * line / rows);
    }
    RO_RETURN_IF_ERROR(
        back.ApplyWherePossible(absl::MakeSpan(x), absl::MakeSpan(y)));
    for (uint32_t cell = 0; cell < count * columns; ++cell) {
      const uint32_t top_left = cell + cell / columns;
      const uint32_t opposite = top_left + width + 1;
      const bool is_clear = std::ranges::all_of(
          std::array{top_left, top_left + 1, opposite - 1, opposite},
          [&](uint32_t corner) { return factor_at(x[corner], y[corner]) > 0; });
      cells.add_values(is_clear
                           ? factor_at(std::midpoint(x[top_left], x[opposite]),
                                       std::midpoint(y[top_left], y[opposite]))
                           : NAN);
    }
  }
  *raster.mutable_cells() = std::move(cells);
  *raster.mutable_extent() = ExtentOf(box);
  return absl::OkStatus();
}

}  // namespace readonce::catalog
