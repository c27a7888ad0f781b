// Writes points with their reference system, as GeoJSON or a GeoPackage, for a
// GIS. Each point has the index of its sample. A sample with no points keeps a
// feature, with no geometry.
#ifndef READONCE_CLIENT_CLI_OUTPUT_MAP_WRITERS_H_
#define READONCE_CLIENT_CLI_OUTPUT_MAP_WRITERS_H_

#include "absl/strings/str_cat.h"
#include "client/cli/output/json_text.h"
#include "client/cli/output/writer.h"
#include "client/cli/readable_text.h"
#include "client/cli/readers/maps/gdal.h"
#include "entropy/status_macros.h"

namespace readonce::cli {

class GeoJsonWriter final : public JsonListWriter {
 public:
  GeoJsonWriter(const Subject& subject, Destination& destination)
      : JsonListWriter(subject, destination, Opening(subject.system),
                       "\n]}\n") {}

 private:
  // The GeoJSON standard allows only WGS 84. But GDAL, and so QGIS, still reads
  // the older `crs` member.
  static std::string Opening(const ReferenceSystem& system) {
    std::string text = R"({"type":"FeatureCollection",)";
    if (IsKnown(system) && system.urn() != catalog::Wgs84().urn())
      absl::StrAppend(
          &text, R"("crs":{"type":"name","properties":{"name":)",
          JsonString(system.urn().empty() ? system.definition() : system.urn()),
          "}},");
    return text + "\"features\":[\n";
  }

  void Append(const v1::Sample& sample, std::string& records) override {
    for (int point = 0; point < std::max(sample.x_size(), 1); ++point) {
      BeginItem(records);
      absl::StrAppend(&records, R"({"type":"Feature","properties":{"index":)",
                      sample.index());
      if (point < sample.mark_size()) {
        absl::StrAppend(&records, R"(,"mark":)", sample.mark(point));
        if (const std::string* const name =
                NameOfValue(layout(), sample.mark(point)))
          absl::StrAppend(&records, R"(,"name":)", JsonString(*name));
      }
      if (sample.x().empty()) {
        records += R"(},"geometry":null})";
        continue;
      }
      records += R"(},"geometry":{"type":"Point","coordinates":)";
      for (uint32_t axis = 0; axis < layout().dimensions(); ++axis) {
        records += axis == 0 ? '[' : ',';
        AppendNumber(Coordinates(sample, axis)[point], records);
      }
      records += "]}}";
    }
  }
};

// A GeoPackage is a database, so it is made in memory and written out at the
// end.
class GeoPackageWriter final : public Writer {
 public:
  using Writer::Writer;

  absl::Status Flush() override { return status_; }

  absl::Status Finish() override {
    if (!dataset_ || !status_.ok()) return status_;
    const GdalMessages messages;
    RO_GDAL(GDALDatasetCommitTransaction)(dataset_.get());
    dataset_ = nullptr;
    vsi_l_offset size = 0;
    const GdalHandle bytes(RO_GDAL(VSIGetMemFileBuffer)(kName, &size, TRUE),
                           RO_GDAL(VSIFree));
    RO_RETURN_IF_ERROR(
        FailureIf(!bytes || !messages.failure.empty(), messages));
    return destination().Write({static_cast<const char*>(bytes.get()), size});
  }

 private:
  static constexpr const char* kName = "/vsimem/points.gpkg";

  static absl::Status FailureIf(bool failed, const GdalMessages& messages) {
    return failed ? absl::InternalError("cannot make the GeoPackage: " +
                                        messages.failure)
                  : absl::OkStatus();
  }

  absl::Status Create() {
    const GdalMessages messages;
    RO_GDAL(GDALAllRegister)();
    dataset_ = {RO_GDAL(GDALCreate)(RO_GDAL(GDALGetDriverByName)("GPKG"), kName,
                                    0, 0, 0, GDT_Unknown, nullptr),
                RO_GDAL(GDALClose)};
    RO_RETURN_IF_ERROR(FailureIf(!dataset_, messages));
    const ReferenceSystem& system = subject().system;
    // An unknown system is written as an undefined Cartesian one. With none at
    // all, the layer would be taken to be in degrees.
    const GdalHandle reference = NewSpatialReference(
        system.urn() == catalog::Wgs84().urn() ? "EPSG:4326"
        : IsKnown(system)                      ? system.definition()
                          : R"(LOCAL_CS["Undefined Cartesian SRS"])");
    layer_ = RO_GDAL(GDALDatasetCreateLayer)(
        dataset_.get(), "points", reference.get(),
        layout().dimensions() == 3 ? wkbPoint25D : wkbPoint, nullptr);
    RO_RETURN_IF_ERROR(FailureIf(layer_ == nullptr, messages));
    const auto add_field = [&](const char* name, OGRFieldType type) {
      const GdalHandle field(RO_GDAL(OGR_Fld_Create)(name, type),
                             RO_GDAL(OGR_Fld_Destroy));
      RO_GDAL(OGR_L_CreateField)(layer_, field.get(), FALSE);
    };
    add_field("index", OFTInteger64);
    if (layout().marked()) add_field("mark", OFTInteger);
    if (layout().marked() && layout().value_names_size() > 0)
      add_field("name", OFTString);
    RO_GDAL(GDALDatasetStartTransaction)(dataset_.get(), FALSE);
    return FailureIf(!messages.failure.empty(), messages);
  }

  void Append(const v1::Sample& sample, std::string& /*records*/) override {
    if (!dataset_ && status_.ok()) status_ = Create();
    const GdalMessages messages;
    for (int point = 0; point < std::max(sample.x_size(), 1) && status_.ok();
         ++point) {
      const GdalHandle feature(
          RO_GDAL(OGR_F_Create)(RO_GDAL(OGR_L_GetLayerDefn)(layer_)),
          RO_GDAL(OGR_F_Destroy));
      RO_GDAL(OGR_F_SetFieldInteger64)
      (feature.get(), 0, static_cast<GIntBig>(sample.index()));
      if (point < sample.mark_size()) {
        RO_GDAL(OGR_F_SetFieldInteger)
        (feature.get(), 1, static_cast<int>(sample.mark(point)));
        if (const std::string* const name =
                NameOfValue(layout(), sample.mark(point)))
          RO_GDAL(OGR_F_SetFieldString)(feature.get(), 2, name->c_str());
      }
      if (point < sample.x_size()) {
        OGRGeometryH geometry = RO_GDAL(OGR_G_CreateGeometry)(wkbPoint);
        if (layout().dimensions() == 3) {
          RO_GDAL(OGR_G_SetPoint)
          (geometry, 0, sample.x(point), sample.y(point), sample.z(point));
        } else {
          RO_GDAL(OGR_G_SetPoint_2D)
          (geometry, 0, sample.x(point), sample.y(point));
        }
        RO_GDAL(OGR_F_SetGeometryDirectly)(feature.get(), geometry);
      }
      status_ = FailureIf(
          RO_GDAL(OGR_L_CreateFeature)(layer_, feature.get()) != OGRERR_NONE,
          messages);
    }
  }

  GdalHandle dataset_;
  OGRLayerH layer_ = nullptr;
  absl::Status status_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_MAP_WRITERS_H_
