#include "daemon/catalog/input_rules/maps/placement.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/maps/cropping.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/points/window_input.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// The earth's mean radius, in metres.
constexpr double kEarthRadius = 6'371'000;
// These are relative errors in distance. A projection that distorts by more
// than the first gets a warning, and by more than the second is refused.
constexpr double kSlightDistortion = 0.001;
constexpr double kMostDistortion = 0.01;

bool MayBeDegrees(const Box& box) {
  return box.low[0] >= -180.5 && box.high[0] <= 360.5 && box.low[1] >= -90.5 &&
         box.high[1] <= 90.5;
}

// Pointers to a model's map inputs. They are null or empty where it has none.
struct MapInputs {
  v1::Polygon* polygon = nullptr;
  std::vector<v1::Raster*> rasters;
  v1::Matrix* given = nullptr;
  bool has_box = false;  // From `window` or `origin`.
};

void FindMapInputs(google::protobuf::Message& message, MapInputs& inputs) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  std::vector<const Field*> fields;
  reflection.ListFields(message, &fields);
  for (const Field* field : fields) {
    inputs.has_box |= field->name() == "window" || field->name() == "origin";
    const int count =
        field->is_repeated() ? reflection.FieldSize(message, field) : 1;
    for (int i = 0; i < count && field->message_type() != nullptr; ++i) {
      google::protobuf::Message& input =
          field->is_repeated()
              ? *reflection.MutableRepeatedMessage(&message, field, i)
              : *reflection.MutableMessage(&message, field);
      if (field->message_type() == v1::Polygon::descriptor()) {
        inputs.polygon = &static_cast<v1::Polygon&>(input);
      } else if (field->message_type() == v1::Raster::descriptor()) {
        inputs.rasters.push_back(&static_cast<v1::Raster&>(input));
      } else if (field->name() == "given") {
        inputs.given = &static_cast<v1::Matrix&>(input);
      } else if (IsModel(*field) || ParameterOf(*field).flattened()) {
        FindMapInputs(input, inputs);
      }
    }
  }
}

// Returns pointers to the x and the y of each given point. The list is empty if
// the table is malformed, which the model's check then refuses.
std::vector<std::array<double*, 2>> CoordinatesIn(v1::Matrix& given) {
  std::vector<std::array<double*, 2>> points;
  if (given.columns() < 2 ||
      std::cmp_not_equal(uint64_t{given.columns()} * given.rows(),
                         given.values_size()))
    return points;
  const AxisColumns axes = FindAxes(ListOf(given.column_names()));
  for (uint32_t row = 0; row < given.rows(); ++row) {
    double* const values =
        given.mutable_values()->mutable_data() + row * given.columns();
    points.push_back(
        {values + std::min(axes.x.value_or(0), given.columns() - 1),
         values + std::min(axes.y.value_or(1), given.columns() - 1)});
  }
  return points;
}

// Returns the given points as the vertices of one ring, so that the functions
// for polygons apply to them.
v1::Polygon AsRing(v1::Matrix& given) {
  v1::Polygon points;
  v1::Polygon::Ring& ring = *points.add_parts()->add_rings();
  for (const auto [x, y] : CoordinatesIn(given)) {
    ring.add_x(*x);
    ring.add_y(*y);
  }
  return points;
}

// Returns the polygon, or else the outline of the first raster that has an
// extent. If that names no reference system, one is inferred from the other
// inputs.
absl::StatusOr<std::optional<v1::Polygon>> WindowOf(const MapInputs& inputs,
                                                    Remarks& remarks) {
  std::optional<v1::Polygon> window;
  if (inputs.polygon != nullptr) window = *inputs.polygon;
  std::vector<ReferenceSystem> others;
  for (const v1::Raster* raster : inputs.rasters) {
    others.push_back(raster->system());
    if (window || !raster->has_extent()) continue;
    window = OutlineOf(BoxOf(raster->extent()));
    *window->mutable_system() = raster->system();
  }
  if (!window) return window;
  const bool may_be_degrees = MayBeDegrees(BoxOf(*window));
  if (window->system().in_degrees() && !may_be_degrees) {
    remarks.Warn("the window is said to be in " + window->system().name() +
                 ", but its numbers are not degrees, so that is ignored");
    window->clear_system();
    return window;
  }
  if (inputs.given != nullptr) others.push_back(inputs.given->system());
  const auto other = std::ranges::find_if(others, IsKnown);
  if (IsKnown(window->system()) || other == others.end()) return window;
  if (other->in_degrees() && !may_be_degrees)
    return Invalid("polygon",
                   "the window names no reference system, and is not in "
                   "degrees, as another input is (",
                   other->name(),
                   "); give the window its system, or convert the other");
  *window->mutable_system() = SystemBeside(*window, *other);
  remarks.Warn("the window names no reference system, and is taken to be in " +
               window->system().name());
  return window;
}

// Returns the centre of the polygon's bounding box, which may lie across the
// antimeridian.
Place CentreOf(v1::Polygon degrees) {
  const Box plain = BoxOf(degrees);
  for (auto& part : *degrees.mutable_parts()) {
    for (auto& ring : *part.mutable_rings()) {
      for (double& x : *ring.mutable_x()) x += x < 0 ? 360 : 0;
    }
  }
  const Box shifted = BoxOf(degrees);
  const Box& box = shifted.side(0) + 1 < plain.side(0) ? shifted : plain;
  return {std::remainder(std::midpoint(box.low[0], box.high[0]), 360),
          std::midpoint(box.low[1], box.high[1])};
}

// Returns a plane in metres, centred on the window. It uses Lambert's azimuthal
// projection, which preserves areas, and so the meaning of beta. At an angle c
// from its centre, distances change by up to 1 / cos(c / 2) - 1.
absl::StatusOr<ReferenceSystem> LocalPlane(const Projector& projector,
                                           v1::Polygon window,
                                           const ReferenceSystem& system,
                                           Remarks& remarks) {
  v1::Polygon degrees = window;
  RO_RETURN_IF_ERROR(Reproject(projector, system, Wgs84(), degrees));
  const Place centre = CentreOf(std::move(degrees));
  ReferenceSystem plane;
  plane.set_definition(absl::StrFormat(
      "+proj=laea +lon_0=%.6f +lat_0=%.6f +datum=WGS84 +units=m", centre[0],
      centre[1]));
  plane.set_name("a plane in metres");
  // Only the point opposite the centre has no image.
  double farthest =
      Reproject(projector, system, plane, window).ok() ? 0 : 2 * kEarthRadius;
  for (const auto& part : window.parts()) {
    for (const auto& ring : part.rings()) {
      for (int i = 0; i < ring.x_size(); ++i)
        farthest = std::max(farthest, std::hypot(ring.x(i), ring.y(i)));
    }
  }
  // A point at an angle c from the centre lies 2 R sin(c / 2) from the plane's
  // origin.
  const double sine = std::min(farthest / (2 * kEarthRadius), 0.999);
  const double distortion = 1 / std::sqrt(1 - sine * sine) - 1;
  if (distortion > kMostDistortion)
    return Invalid(
        "project",
        absl::StrFormat("the area is too wide for `project`: distances would "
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

// Converts the given points to `plane`. Points that name no system are taken to
// be in the window's, unless they could be degrees and lie far from a window
// that could not. GeoJSON and lists of longitudes often name none.
absl::Status MoveGiven(const Projector& projector, const v1::Polygon& window,
                       const ReferenceSystem& plane, v1::Matrix& given,
                       Remarks& remarks) {
  v1::Polygon points = AsRing(given);
  v1::Polygon::Ring& ring = *points.mutable_parts(0)->mutable_rings(0);
  // The model refuses a point that is missing, and says where it is.
  const auto is_missing = [](double at) { return std::isnan(at); };
  if (ring.x().empty() || std::ranges::any_of(ring.x(), is_missing) ||
      std::ranges::any_of(ring.y(), is_missing))
    return absl::OkStatus();
  const Box box = BoxOf(window);
  ReferenceSystem from =
      IsKnown(given.system()) ? given.system() : window.system();
  if (!IsKnown(given.system()) && IsKnown(from) && !MayBeDegrees(box) &&
      MayBeDegrees(BoxOf(points)) &&
      (box.low[0] > 360 || box.high[0] < -180 || box.low[1] > 90 ||
       box.high[1] < -90)) {
    from = Wgs84();
    remarks.Warn(
        "`given` names no reference system and lies far from the window, so it "
        "is taken to be in degrees, in WGS 84");
  }
  const double middle = std::midpoint(box.low[0], box.high[0]);
  if (AreDifferent(projector, from, plane, BoxOf(points))) {
    RO_ASSIGN_OR_RETURN(const Transform transform,
                        Transform::Between(projector, from, plane));
    if (const absl::Status status = transform.Apply(ring); !status.ok())
      return WithContext("`given`: ", status);
  }
  int row = 0;
  for (const auto [x, y] : CoordinatesIn(given)) {
    *x = ring.x(row);
    *y = ring.y(row++);
    if (plane.in_degrees() && std::abs(*x - middle) > 180)
      *x = middle + std::remainder(*x - middle, 360);
  }
  return absl::OkStatus();
}

// Reprojects the polygon. A hole that touched its outer ring may then cross it
// by a hair, so such parts are repaired if the projector can do that.
absl::Status MoveWindow(const Projector& projector, const ReferenceSystem& from,
                        const ReferenceSystem& to, v1::Polygon& polygon) {
  const bool was_sound = std::ranges::none_of(polygon.parts(), CrossesItself);
  RO_RETURN_IF_ERROR(Reproject(projector, from, to, polygon));
  if (!was_sound || !projector.repair) return absl::OkStatus();
  auto parts = std::move(*polygon.mutable_parts());
  polygon.clear_parts();
  for (v1::Polygon::Part& part : parts) {
    if (CrossesItself(part)) {
      RO_ASSIGN_OR_RETURN(const v1::Polygon pieces, projector.repair(part));
      polygon.mutable_parts()->MergeFrom(pieces.parts());
    } else {
      *polygon.add_parts() = std::move(part);
    }
  }
  return absl::OkStatus();
}

// Converts a raster to `plane`. `on_plane` is the model's polygon, already
// converted, or null if it has none.
absl::Status MoveRaster(const Projector& projector, const v1::Polygon& window,
                        const v1::Polygon* on_plane,
                        const ReferenceSystem& plane, v1::Raster& raster,
                        Remarks& remarks) {
  if (!raster.has_extent() && on_plane == nullptr) return absl::OkStatus();
  const ReferenceSystem from =
      IsKnown(raster.system()) ? raster.system() : window.system();
  const Box extent =
      raster.has_extent() ? BoxOf(raster.extent()) : BoxOf(window);
  if (!AreDifferent(projector, from, plane, extent)) {
    if (from.in_degrees() && raster.has_extent())
      return WrapLongitudes(BoxOf(window), raster);
    return absl::OkStatus();
  }
  *raster.mutable_extent() = ExtentOf(extent);
  v1::Polygon outline = OutlineOf(extent);
  if (on_plane == nullptr) {
    RO_RETURN_IF_ERROR(Reproject(projector, from, plane, outline));
  } else {
    // Crop first, since the new grid's resolution follows from the number of
    // cells that are left.
    outline = OutlineOf(BoxOf(window));
    if (AreDifferent(projector, window.system(), from, BoxOf(window)))
      RO_RETURN_IF_ERROR(Reproject(projector, window.system(), from, outline));
    if (from.in_degrees())
      RO_RETURN_IF_ERROR(WrapLongitudes(BoxOf(outline), raster));
    CropAround(BoxOf(outline), raster);
  }
  RO_RETURN_IF_ERROR(Resample(projector, from, plane,
                              BoxOf(on_plane != nullptr ? *on_plane : outline),
                              raster));
  remarks.Warn(absl::StrFormat(
      "the intensity is resampled from %s to %s, on cells %.3g wide",
      from.name(), plane.name(),
      BoxOf(raster.extent()).side(0) / raster.cells().columns()));
  return absl::OkStatus();
}

void WarnOfUnits(const ReferenceSystem& system, bool looks_like_degrees,
                 Remarks& remarks) {
  if (system.in_degrees() || (!IsKnown(system) && looks_like_degrees)) {
    remarks.Warn(
        "the window ", IsKnown(system) ? "is" : "seems to be",
        " in degrees of longitude and latitude",
        IsKnown(system) ? " (its crs is " + system.name() + ")" : "",
        ", so distances are taken in degrees; for metres, give `project`");
  } else if (absl::StrContains(system.name(), "Mercator") &&
             !absl::StrContains(system.name(), "Transverse") &&
             !absl::StrContains(system.name(), "Oblique")) {
    remarks.Warn(
        "the window is in " + system.name() +
        ", which stretches distances; for true metres, give `project`");
  }
}

// Returns the reference system in which to sample. With `project`, a window
// that names none is marked as being in WGS 84.
absl::StatusOr<ReferenceSystem> ChoosePlane(const Projector& projector,
                                            bool project,
                                            const MapInputs& inputs,
                                            v1::Polygon& window,
                                            Remarks& remarks) {
  if (project) {
    if (!IsKnown(window.system()) && !MayBeDegrees(BoxOf(window)))
      return Invalid("project",
                     "`project` needs longitude and latitude, or a window with "
                     "a reference system; if these coordinates are in metres "
                     "already, leave it out");
    if (!IsKnown(window.system())) *window.mutable_system() = Wgs84();
    return LocalPlane(projector, window, window.system(), remarks);
  }
  if (!window.system().in_degrees() || inputs.rasters.empty())
    return window.system();
  const ReferenceSystem& of_raster = inputs.rasters[0]->system();
  if (!IsKnown(of_raster) || of_raster.in_degrees()) return window.system();
  remarks.Warn(
      "sampling in the intensity's own system, " + of_raster.name() +
      ", whose units distances have; points are written as the polygon is");
  return of_raster;
}

absl::StatusOr<Placement> PlaceInputs(const MapInputs& inputs, bool project,
                                      const Projector& projector,
                                      Remarks& remarks) {
  RO_ASSIGN_OR_RETURN(std::optional<v1::Polygon> window,
                      WindowOf(inputs, remarks));
  if (project && (!window || inputs.has_box))
    return Invalid("project",
                   "`project` needs a `polygon`, or an `intensity` with "
                   "coordinates, and no `window`");
  if (!window) {
    // A box has no system of its own.
    const ReferenceSystem system =
        inputs.given != nullptr ? inputs.given->system() : ReferenceSystem();
    if (system.in_degrees())
      remarks.Warn("`given` is in degrees, in " + system.name() +
                   ", and so the window and distances are taken to be");
    return Placement{system};
  }
  RO_ASSIGN_OR_RETURN(
      const ReferenceSystem plane,
      ChoosePlane(projector, project, inputs, *window, remarks));
  const Box box = BoxOf(*window);
  v1::Recording recording;
  *recording.mutable_system() = window->system();
  if (AreDifferent(projector, window->system(), plane, box)) {
    *recording.mutable_plane() = plane;
    recording.set_middle(
        box.high[0] > 180 ? std::midpoint(box.low[0], box.high[0]) : 0);
  }
  RO_ASSIGN_OR_RETURN(Placement placement, PlacementIn(recording, projector));
  if (recording.has_plane()) {
    if (inputs.polygon != nullptr)
      RO_RETURN_IF_ERROR(
          MoveWindow(projector, placement.system, plane, *inputs.polygon));
  } else if (!window->planar()) {
    WarnOfUnits(placement.system, LooksLikeDegrees(box), remarks);
  }
  for (v1::Raster* raster : inputs.rasters)
    RO_RETURN_IF_ERROR(MoveRaster(projector, *window, inputs.polygon, plane,
                                  *raster, remarks));
  if (inputs.given != nullptr)
    RO_RETURN_IF_ERROR(
        MoveGiven(projector, *window, plane, *inputs.given, remarks));
  // The units are settled, so keep the model's own check from warning that the
  // polygon looks like degrees.
  if (inputs.polygon != nullptr && LooksLikeDegrees(BoxOf(*inputs.polygon)))
    inputs.polygon->set_planar(true);
  if (!inputs.has_box) placement.window = *std::move(window);
  return placement;
}

}  // namespace

ReferenceSystem SystemBeside(const v1::Polygon& input,
                             const ReferenceSystem& other) {
  if (IsKnown(input.system()) || !IsKnown(other)) return input.system();
  return !other.in_degrees() && LooksLikeDegrees(BoxOf(input)) ? Wgs84()
                                                               : other;
}

absl::StatusOr<Placement> PlacementIn(const v1::Recording& recording,
                                      const Projector& projector) {
  Placement placement{.system = recording.system(), .recording = recording};
  if (recording.has_plane()) {
    RO_ASSIGN_OR_RETURN(
        placement.to_system,
        Transform::Between(projector, recording.plane(), recording.system(),
                           recording.middle()));
  }
  return placement;
}

bool NamesSystems(v1::Model& model) {
  MapInputs inputs;
  FindMapInputs(model, inputs);
  return (inputs.polygon != nullptr && inputs.polygon->has_system()) ||
         (inputs.given != nullptr && inputs.given->has_system()) ||
         std::ranges::any_of(inputs.rasters, &v1::Raster::has_system);
}

absl::StatusOr<Placement> PlaceOnPlane(v1::Model& model, bool project,
                                       const Projector& projector,
                                       Remarks& remarks) {
  MapInputs inputs;
  FindMapInputs(model, inputs);
  RO_ASSIGN_OR_RETURN(Placement placement,
                      PlaceInputs(inputs, project, projector, remarks));
  if (inputs.polygon != nullptr) inputs.polygon->clear_system();
  if (inputs.given != nullptr) inputs.given->clear_system();
  for (v1::Raster* raster : inputs.rasters) raster->clear_system();
  return placement;
}

}  // namespace readonce::catalog
