#include "client/cli/maps/reprojection.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "client/cli/maps/gdal.h"
#include "daemon/catalog/points/window_input.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// Across the polygon. In the widest that is projected, a chord is then within
// half a metre of its edge.
constexpr double kStepsAcross = 1000;

v1::Polygon::Ring Densified(const v1::Polygon::Ring& ring, double step,
                            bool in_degrees) {
  v1::Polygon::Ring dense;
  for (int i = 0; i < ring.x_size() && ring.x_size() == ring.y_size(); ++i) {
    const int next = i + 1 < ring.x_size() ? i + 1 : 0;
    double dx = ring.x(next) - ring.x(i);
    const double dy = ring.y(next) - ring.y(i);
    // Across the antimeridian, unless the edge is meant to span the globe.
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

absl::StatusOr<Transform> Transform::Between(const ReferenceSystem& from,
                                             const ReferenceSystem& to,
                                             double middle) {
  const GdalMessages messages;
  const GdalHandle source = NewSpatialReference(from.definition);
  const GdalHandle target = NewSpatialReference(to.definition);
  Transform transform;
  if (source && target) {
    transform.handle_.reset(
        RO_GDAL(OCTNewCoordinateTransformation)(source.get(), target.get()),
        RO_GDAL(OCTDestroyCoordinateTransformation));
  }
  if (!transform.handle_)
    return BadFile("GDAL knows no way from ", from.name, " to ", to.name, ": ",
                   messages.failure);
  if (to.in_degrees) transform.middle_ = middle;
  return transform;
}

absl::Status Transform::Apply(absl::Span<double> x,
                              absl::Span<double> y) const {
  const GdalMessages messages;
  if (!x.empty()) RO_GDAL(OCTTransform)
  (handle_.get(), static_cast<int>(x.size()), x.data(), y.data(), nullptr);
  bool is_whole = true;
  for (double& at : x) {
    is_whole &= std::isfinite(at);
    if (middle_ && std::abs(at - *middle_) > 180)
      at = *middle_ + std::remainder(at - *middle_, 360);
  }
  return is_whole
             ? absl::OkStatus()
             : BadFile("some coordinates lie outside their reference system (",
                       messages.failure, "); is longitude first?");
}

bool AreDifferent(const ReferenceSystem& one, const ReferenceSystem& other) {
  if (!one.is_known() || !other.is_known() ||
      one.definition == other.definition)
    return false;
  const GdalHandle first = NewSpatialReference(one.definition);
  const GdalHandle second = NewSpatialReference(other.definition);
  constexpr std::array<const char*, 2> kOptions = {
      "IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", nullptr};
  return first && second &&
         RO_GDAL(OSRIsSameEx)(first.get(), second.get(), kOptions.data()) == 0;
}

absl::Status Reproject(const ReferenceSystem& from, const ReferenceSystem& to,
                       v1::Polygon& polygon) {
  RO_ASSIGN_OR_RETURN(const Transform transform, Transform::Between(from, to));
  const models::Box box = BoxOf(polygon);
  const double size = std::max(
      from.in_degrees && box.side(0) > 270 ? 0 : box.side(0), box.side(1));
  if (!std::isnormal(size))
    return BadFile("`polygon` has no area, or a vertex is no number");
  for (auto& part : *polygon.mutable_parts()) {
    for (auto& ring : *part.mutable_rings()) {
      ring = Densified(ring, size / kStepsAcross, from.in_degrees);
      RO_RETURN_IF_ERROR(transform.Apply(ring));
    }
  }
  return absl::OkStatus();
}

absl::Status Resample(const ReferenceSystem& from, const ReferenceSystem& to,
                      const models::Box& box, v1::Raster& raster) {
  RO_ASSIGN_OR_RETURN(const models::Raster old,
                      catalog::CheckRaster("intensity", raster, {}));
  RO_ASSIGN_OR_RETURN(
      const Transform back,
      Transform::Between(to, from,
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
  // The corners along a row's top and its bottom, in the old coordinates.
  std::array<std::vector<double>, 2> x;
  std::array<std::vector<double>, 2> y;
  for (uint32_t line = 0; line <= rows; ++line) {
    x[0].swap(x[1]);
    y[0].swap(y[1]);
    x[1].resize(columns + 1);
    for (uint32_t i = 0; i <= columns; ++i)
      x[1][i] = box.low[0] + box.side(0) * i / columns;
    y[1].assign(columns + 1, box.high[1] - box.side(1) * line / rows);
    back.Apply(absl::MakeSpan(x[1]), absl::MakeSpan(y[1])).IgnoreError();
    for (uint32_t i = 0; i < columns && line > 0; ++i) {
      const bool is_clear = factor_at(x[0][i], y[0][i]) > 0 &&
                            factor_at(x[0][i + 1], y[0][i + 1]) > 0 &&
                            factor_at(x[1][i], y[1][i]) > 0 &&
                            factor_at(x[1][i + 1], y[1][i + 1]) > 0;
      cells.add_values(is_clear ? factor_at(std::midpoint(x[0][i], x[1][i + 1]),
                                            std::midpoint(y[0][i], y[1][i + 1]))
                                : NAN);
    }
  }
  *raster.mutable_cells() = std::move(cells);
  *raster.mutable_extent() = ExtentOf(box);
  return absl::OkStatus();
}

}  // namespace readonce::cli
