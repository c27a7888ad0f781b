#include "client/cli/readers/maps/area_builder.h"

#include <array>
#include <cmath>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/readers/tables/cells.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// Curves are replaced by chords that each span this many degrees. A chord then
// lies within 0.004% of the radius from its arc.
constexpr double kDegreesAChord = 1;

GdalHandle OwnGeometry(OGRGeometryH geometry) {
  return {geometry, RO_GDAL(OGR_G_DestroyGeometry)};
}

GdalHandle GeometryOf(const v1::Polygon::Part& part) {
  GdalHandle polygon = OwnGeometry(RO_GDAL(OGR_G_CreateGeometry)(wkbPolygon));
  for (const v1::Polygon::Ring& ring : part.rings()) {
    OGRGeometryH line = RO_GDAL(OGR_G_CreateGeometry)(wkbLinearRing);
    RO_GDAL(OGR_G_SetPoints)
    (line, ring.x_size(), ring.x().data(), sizeof(double), ring.y().data(),
     sizeof(double), nullptr, 0);
    RO_GDAL(OGR_G_AddGeometryDirectly)(polygon.get(), line);
  }
  RO_GDAL(OGR_G_CloseRings)(polygon.get());
  return polygon;
}

}  // namespace

void AreaBuilder::Add(OGRGeometryH geometry) {
  for (const auto& [name, value] : current_) {
    attributes_[name].resize(features_);
    attributes_[name].push_back(value);
  }
  AddGeometry(geometry);
  ++features_;
}

void AreaBuilder::AddGeometry(OGRGeometryH geometry) {
  if (geometry == nullptr || RO_GDAL(OGR_G_IsEmpty)(geometry) != 0) {
    ++passed_over_["empty"];
    return;
  }
  const OGRwkbGeometryType type =
      RO_GDAL(OGR_GT_Flatten)(RO_GDAL(OGR_G_GetGeometryType)(geometry));
  if (type == wkbPoint && wants_points_) {
    Place at = {};
    RO_GDAL(OGR_G_GetPoint)(geometry, 0, at.data(), &at[1], &at[2]);
    points_.push_back({at, features_});
  } else if (type == wkbPolygon || type == wkbTriangle) {
    AddPolygon(geometry);
  } else if (type == wkbCurvePolygon) {
    curved_ += RO_GDAL(OGR_G_HasCurveGeometry)(geometry, TRUE) != 0 ? 1 : 0;
    AddPolygon(OwnGeometry(RO_GDAL(OGR_G_GetLinearGeometry)(
                               geometry, kDegreesAChord, nullptr))
                   .get());
  } else if (type == wkbMultiPolygon || type == wkbMultiSurface ||
             type == wkbGeometryCollection || type == wkbPolyhedralSurface ||
             type == wkbTIN || (type == wkbMultiPoint && wants_points_)) {
    for (int i = 0; i < RO_GDAL(OGR_G_GetGeometryCount)(geometry); ++i)
      AddGeometry(RO_GDAL(OGR_G_GetGeometryRef)(geometry, i));
  } else {
    ++passed_over_[RO_GDAL(OGR_G_GetDimension)(geometry) == 0 ? "point"
                                                              : "line"];
  }
}

void AreaBuilder::AddPolygon(OGRGeometryH polygon) {
  v1::Polygon::Part part;
  for (int i = 0;
       polygon != nullptr && i < RO_GDAL(OGR_G_GetGeometryCount)(polygon);
       ++i) {
    OGRGeometryH line = RO_GDAL(OGR_G_GetGeometryRef)(polygon, i);
    const int count = RO_GDAL(OGR_G_GetPointCount)(line);
    if (count < 3) continue;
    v1::Polygon::Ring& ring = *part.add_rings();
    versions::Resize(*ring.mutable_x(), count);
    versions::Resize(*ring.mutable_y(), count);
    RO_GDAL(OGR_G_GetPoints)
    (line, ring.mutable_x()->mutable_data(), sizeof(double),
     ring.mutable_y()->mutable_data(), sizeof(double), nullptr, 0);
  }
  if (part.rings().empty()) {
    ++passed_over_["empty"];
  } else {
    part.set_feature(features_);
    *polygon_.add_parts() = std::move(part);
  }
}

absl::StatusOr<Area> AreaBuilder::Finish(const ReferenceSystem& system,
                                         Remarks& remarks) {
  Area area;
  area.has_empty_features = passed_over_.contains("empty");
  if (wants_points_) {
    RO_ASSIGN_OR_RETURN(area.points, FinishPoints(remarks));
    *area.points.mutable_system() = system;
    return area;
  }
  RO_ASSIGN_OR_RETURN(area.polygon, FinishWindow(remarks));
  *area.polygon.mutable_system() = system;
  for (const auto& [name, values] : attributes_) {
    v1::Column& column = *area.polygon.add_attributes();
    column.set_name(name);
    column.mutable_texts()->Assign(values.begin(), values.end());
  }
  return area;
}

absl::StatusOr<v1::Matrix> AreaBuilder::FinishPoints(Remarks& remarks) const {
  if (!polygon_.parts().empty() || passed_over_.contains("line"))
    return BadFile(
        "it holds lines or polygons, and only points can be given; take their "
        "vertices or centres in a GIS");
  if (points_.empty()) return BadFile("it holds no point");
  if (passed_over_.contains("empty"))
    remarks.Warn("passed over, for having no point: ", passed_over_.at("empty"),
                 " empty feature(s)");
  v1::Matrix table;
  // KML gives every point a height, which is mostly 0.
  const bool has_heights = std::ranges::any_of(
      points_, [](const Point& point) { return point.at[2] != 0; });
  for (int axis = 0; axis < (has_heights ? 3 : 2); ++axis) {
    v1::Column& column = *table.add_table();
    column.set_name(std::string(1, "xyz"[axis]));
    for (const Point& point : points_) column.add_numbers(point.at[axis]);
  }
  for (const auto& [name, values] : attributes_) {
    // Keep the marks, and the index, which tells the samples apart in a map
    // that readonce wrote.
    if (!catalog::IsOneOf(name, {"mark", "marks", "index"})) continue;
    v1::Column& column = *table.add_table();
    column.set_name(name);
    for (const Point& point : points_) column.add_texts(values[point.feature]);
    TakeAsNumbers(column);
  }
  return table;
}

absl::StatusOr<v1::Polygon> AreaBuilder::FinishWindow(Remarks& remarks) {
  const std::string passed = absl::StrJoin(
      passed_over_, ", ", [](std::string* text, const auto& kind) {
        absl::StrAppend(text, kind.second, " ", kind.first, " feature(s)");
      });
  if (!has_any()) {
    return BadFile("it holds no polygon", passed.empty() ? "" : ", only ",
                   passed,
                   passed_over_.contains("line")
                       ? "; lines have no inside, so turn them into polygons"
                       : "; a window needs an area");
  }
  // A feature with no geometry at all may have lost it.
  if (!passed.empty())
    (passed_over_.contains("empty") ? remarks.warnings : remarks.notes)
        .push_back("passed over, for having no area: " + passed);
  if (curved_ > 0)
    remarks.Warn("the curves of ", curved_,
                 " polygon(s) are linearised, with a chord for each degree");

  v1::Polygon window;
  size_t repairs = 0;
  double before = 0;
  double after = 0;
  for (v1::Polygon::Part& part : *polygon_.mutable_parts()) {
    if (!CrossesItself(part)) {
      *window.add_parts() = std::move(part);
      continue;
    }
    RO_ASSIGN_OR_RETURN(const v1::Polygon repaired,
                        Repaired(part, /*has_shell=*/true));
    ++repairs;
    before += AreaOf(part);
    for (const v1::Polygon::Part& piece : repaired.parts())
      after += AreaOf(piece);
    window.MergeFrom(repaired);
  }
  if (repairs > 0)
    remarks.Warn(
        absl::StrFormat("%d polygon(s) cross themselves, and are repaired; "
                        "their area goes from %.7g to %.7g",
                        repairs, before, after));
  return window;
}

absl::StatusOr<v1::Polygon> Repaired(const v1::Polygon::Part& part,
                                     bool has_shell) {
  const GdalMessages messages;
  const std::array<const char*, 2> options = {
      has_shell ? "METHOD=STRUCTURE" : "METHOD=LINEWORK", nullptr};
  const GdalHandle valid = OwnGeometry(
      RO_GDAL(OGR_G_MakeValidEx)(GeometryOf(part).get(), options.data()));
  if (!valid)
    return BadFile("a polygon crosses itself, and cannot be repaired (",
                   messages.failure, "); mend it in a GIS");
  AreaBuilder pieces;
  pieces.Add(valid.get());
  v1::Polygon repaired = std::move(pieces).unrepaired();
  for (v1::Polygon::Part& piece : *repaired.mutable_parts())
    part.has_feature() ? piece.set_feature(part.feature())
                       : piece.clear_feature();
  return repaired;
}

double AreaOf(const v1::Polygon::Part& part) {
  double area = 0;
  for (int i = 0; i < part.rings_size(); ++i)
    area += (i == 0 ? 1 : -1) * std::abs(SignedAreaOf(part.rings(i)));
  return area;
}

}  // namespace readonce::cli
