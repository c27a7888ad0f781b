#include "client/cli/maps/placement.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "client/cli/maps/area_builder.h"
#include "daemon/catalog/forms/axis_names.h"
#include "daemon/catalog/inputs.h"
#include "daemon/catalog/points/window_input.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

constexpr double kEarthRadius = 6'371'000;
constexpr double kSlightDistortion = 0.001;
constexpr double kMostDistortion = 0.01;

bool MayBeDegrees(const models::Box& box) {
  return box.low[0] >= -180.5 && box.high[0] <= 360.5 && box.low[1] >= -90.5 &&
         box.high[1] <= 90.5;
}

// The polygon, or else the outline of the first raster that has a place.
std::optional<Area> WindowOf(const MapInputs& inputs, Remarks& remarks) {
  std::optional<Area> window;
  if (inputs.polygon.input != nullptr)
    window = {OutlineOf(BoxOf(*inputs.polygon.input)), inputs.polygon.system};
  for (const auto& [raster, system] : inputs.rasters) {
    if (!window && raster->has_extent())
      window = {OutlineOf(BoxOf(raster->extent())), system};
    if (!window || window->system.is_known() || !system.is_known()) continue;
    window->system = SystemOfWindow(*window, system);
    remarks.warnings.push_back(
        "the window names no reference system, and is taken to be in " +
        window->system.name);
  }
  if (window && window->system.in_degrees &&
      !MayBeDegrees(BoxOf(window->polygon)))
    window->system = {};
  return window;
}

// Of its bounding box, which may lie across the antimeridian.
models::Place CentreOf(v1::Polygon degrees) {
  const models::Box plain = BoxOf(degrees);
  for (auto& part : *degrees.mutable_parts()) {
    for (auto& ring : *part.mutable_rings()) {
      for (double& x : *ring.mutable_x()) x += x < 0 ? 360 : 0;
    }
  }
  const models::Box shifted = BoxOf(degrees);
  const models::Box& box =
      shifted.side(0) + 1 < plain.side(0) ? shifted : plain;
  return {std::remainder(std::midpoint(box.low[0], box.high[0]), 360),
          std::midpoint(box.low[1], box.high[1])};
}

// Lambert's azimuthal projection keeps areas, and so what beta means. At an
// angle c from its centre, distances change by up to 1 / cos(c / 2) - 1.
absl::StatusOr<ReferenceSystem> LocalPlane(v1::Polygon window,
                                           const ReferenceSystem& system,
                                           Remarks& remarks) {
  v1::Polygon degrees = window;
  RO_RETURN_IF_ERROR(Reproject(system, ReferenceSystem::Wgs84(), degrees));
  const models::Place centre = CentreOf(std::move(degrees));
  const ReferenceSystem plane{
      absl::StrFormat(
          "+proj=laea +lon_0=%.6f +lat_0=%.6f +datum=WGS84 +units=m", centre[0],
          centre[1]),
      "a plane in metres"};
  // Only the point opposite the centre has no image.
  double farthest =
      Reproject(system, plane, window).ok() ? 0 : 2 * kEarthRadius;
  for (const auto& part : window.parts()) {
    for (const auto& ring : part.rings()) {
      for (int i = 0; i < ring.x_size(); ++i)
        farthest = std::max(farthest, std::hypot(ring.x(i), ring.y(i)));
    }
  }
  // The plane's radius is 2 R sin(c / 2).
  const double sine = std::min(farthest / (2 * kEarthRadius), 0.999);
  const double distortion = 1 / std::sqrt(1 - sine * sine) - 1;
  if (distortion > kMostDistortion)
    return BadFile(
        absl::StrFormat("the area is too wide for --project: distances would "
                        "be distorted by up to %.2g%%, "
                        "and at most 1%% is allowed, which is 1,790 km from "
                        "the centre; take a part of it",
                        100 * distortion));
  (distortion < kSlightDistortion ? remarks.notes : remarks.warnings)
      .push_back(absl::StrFormat(
          "sampling in metres, on an equal-area projection around longitude "
          "%.4f, latitude %.4f; "
          "its distortion of distances is at most %.4f%%",
          centre[0], centre[1], std::ceil(1e6 * distortion) / 1e4));
  return plane;
}

absl::Status ReprojectGiven(const ReferenceSystem& from,
                            const ReferenceSystem& to, v1::Matrix& given) {
  RO_ASSIGN_OR_RETURN(const Transform transform, Transform::Between(from, to));
  const catalog::AxisColumns axes =
      catalog::FindAxes(catalog::ListOf(given.column_names()));
  const uint32_t width = given.columns();
  if (width < 2 || uint64_t{width} * given.rows() !=
                       static_cast<uint64_t>(given.values_size()))
    return absl::OkStatus();
  for (uint32_t row = 0; row < given.rows(); ++row) {
    double* const values = given.mutable_values()->mutable_data() + row * width;
    if (const absl::Status status = transform.Apply(
            {values + std::min(axes.x.value_or(0), width - 1), 1},
            {values + std::min(axes.y.value_or(1), width - 1), 1});
        !status.ok())
      return BadFile("`given`, row ", row + 1, ": ", status.message());
  }
  return absl::OkStatus();
}

// A hole that touched its shell may then cross it by a hair.
absl::Status ReprojectWindow(const ReferenceSystem& from,
                             const ReferenceSystem& to, v1::Polygon& polygon) {
  const bool was_sound = std::none_of(polygon.parts().begin(),
                                      polygon.parts().end(), CrossesItself);
  RO_RETURN_IF_ERROR(Reproject(from, to, polygon));
  if (!was_sound) return absl::OkStatus();
  v1::Polygon sound;
  for (v1::Polygon::Part& part : *polygon.mutable_parts()) {
    if (CrossesItself(part)) {
      RO_ASSIGN_OR_RETURN(const v1::Polygon pieces,
                          Repaired(part, /*has_shell=*/false));
      sound.MergeFrom(pieces);
    } else {
      *sound.add_parts() = std::move(part);
    }
  }
  polygon = std::move(sound);
  return absl::OkStatus();
}

// `own` stands for any system that is not known.
absl::Status MoveTo(const ReferenceSystem& plane, const ReferenceSystem& own,
                    const MapInputs& inputs, Remarks& remarks) {
  const auto known = [&](const ReferenceSystem& system) {
    return system.is_known() ? system : own;
  };
  v1::Polygon* const polygon = inputs.polygon.input;
  const models::Box old_box =
      polygon != nullptr ? BoxOf(*polygon) : models::Box();
  if (polygon != nullptr && AreDifferent(own, plane))
    RO_RETURN_IF_ERROR(ReprojectWindow(own, plane, *polygon));
  for (const auto& [raster, system] : inputs.rasters) {
    if (!AreDifferent(known(system), plane) ||
        (!raster->has_extent() && polygon == nullptr))
      continue;
    if (!raster->has_extent()) *raster->mutable_extent() = ExtentOf(old_box);
    v1::Polygon outline = OutlineOf(BoxOf(raster->extent()));
    if (polygon == nullptr)
      RO_RETURN_IF_ERROR(Reproject(known(system), plane, outline));
    RO_RETURN_IF_ERROR(Resample(known(system), plane,
                                BoxOf(polygon != nullptr ? *polygon : outline),
                                *raster));
    remarks.warnings.push_back(absl::StrFormat(
        "the intensity is resampled from %s to %s, on cells %.3g wide",
        known(system).name, plane.name,
        BoxOf(raster->extent()).side(0) / raster->cells().columns()));
  }
  if (inputs.given != nullptr && AreDifferent(own, plane))
    RO_RETURN_IF_ERROR(ReprojectGiven(own, plane, *inputs.given));
  return absl::OkStatus();
}

void WarnOfUnits(const Area& window, Remarks& remarks) {
  const ReferenceSystem& system = window.system;
  if (system.in_degrees || (!system.is_known() &&
                            catalog::LooksLikeDegrees(BoxOf(window.polygon)))) {
    remarks.warnings.push_back(
        absl::StrCat("the window ", system.is_known() ? "is" : "seems to be",
                     " in degrees of longitude and latitude, so distances are "
                     "taken in degrees; for "
                     "metres, give --project"));
  } else if (absl::StrContains(system.name, "Mercator") &&
             !absl::StrContains(system.name, "Transverse")) {
    remarks.warnings.push_back(
        "the window is in " + system.name +
        ", which stretches distances; for true metres, give --project");
  }
}

}  // namespace

absl::StatusOr<Placement> Place(MapInputs inputs, bool project,
                                Remarks& remarks) {
  std::optional<Area> window = WindowOf(inputs, remarks);
  if (project && (!window || inputs.has_box))
    return BadFile(
        "--project needs a `polygon`, or an `intensity` with coordinates, and "
        "no `window`");
  if (!window) return Placement{};
  const models::Box box = BoxOf(window->polygon);
  Placement placement{window->system};
  ReferenceSystem plane = window->system;
  const auto is_elsewhere = [&](const auto& raster) {
    return raster.system.is_known() && plane.is_known() &&
           raster.system.definition != plane.definition;
  };
  if (project && !plane.is_known()) {
    if (!MayBeDegrees(box))
      return BadFile(
          "--project needs longitude and latitude, or a file with a reference "
          "system; "
          "if these coordinates are in metres already, leave it out");
    placement.system = ReferenceSystem::Wgs84();
  }
  if (project ||
      std::any_of(inputs.rasters.begin(), inputs.rasters.end(), is_elsewhere)) {
    RO_RETURN_IF_ERROR(LoadGdal());
    if (project) {
      RO_ASSIGN_OR_RETURN(plane, LocalPlane(inputs.polygon.input != nullptr
                                                ? *inputs.polygon.input
                                                : window->polygon,
                                            placement.system, remarks));
    } else if (plane.in_degrees && inputs.rasters[0].system.is_known() &&
               !inputs.rasters[0].system.in_degrees) {
      plane = inputs.rasters[0].system;
      remarks.warnings.push_back(
          "sampling in the intensity's own system, " + plane.name +
          ", whose units distances have; points are written as the polygon is");
    }
    RO_RETURN_IF_ERROR(MoveTo(plane, placement.system, inputs, remarks));
    if (AreDifferent(plane, placement.system)) {
      RO_ASSIGN_OR_RETURN(
          placement.to_system,
          Transform::Between(
              plane, placement.system,
              box.high[0] > 180 ? std::midpoint(box.low[0], box.high[0]) : 0));
    }
  }
  const bool says_planar =
      inputs.polygon.input != nullptr && inputs.polygon.input->planar();
  if (!placement.to_system && !says_planar) WarnOfUnits(*window, remarks);
  // The sampler would guess again, and knows no --project.
  if (v1::Polygon* const polygon = inputs.polygon.input;
      polygon != nullptr && catalog::LooksLikeDegrees(BoxOf(*polygon)))
    polygon->set_planar(true);
  return placement;
}

}  // namespace readonce::cli
