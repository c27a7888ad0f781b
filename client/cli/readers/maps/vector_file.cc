// Reads the layers and features of any vector file that GDAL opens. It
// implements features.h, and ReadVectorFile() of area_reader.h.
#include <algorithm>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "client/cli/readers/maps/area_builder.h"
#include "client/cli/readers/maps/area_reader.h"
#include "client/cli/readers/maps/features.h"
#include "daemon/catalog/input_rules/names.h"
#include "entropy/formats/utf8.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

std::string LayerName(OGRLayerH layer) {
  return entropy::AsValidUtf8(RO_GDAL(OGR_L_GetName)(layer));
}

std::string LayerNames(const std::vector<OGRLayerH>& layers) {
  std::vector<std::string> names(layers.size());
  std::ranges::transform(layers, names.begin(), LayerName);
  return catalog::SomeOf(names);
}

std::string FieldNames(OGRLayerH layer) {
  OGRFeatureDefnH fields = RO_GDAL(OGR_L_GetLayerDefn)(layer);
  std::vector<std::string> names(RO_GDAL(OGR_FD_GetFieldCount)(fields));
  for (int i = 0; i < std::ssize(names); ++i)
    names[i] = entropy::AsValidUtf8(
        RO_GDAL(OGR_Fld_GetNameRef)(RO_GDAL(OGR_FD_GetFieldDefn)(fields, i)));
  return names.empty() ? "it has no fields"
                       : "its fields are " + catalog::SomeOf(names);
}

bool HasWhatIsWanted(const MapOptions& options, OGRLayerH layer) {
  AreaBuilder builder(options.wants_points);
  RO_GDAL(OGR_L_ResetReading)(layer);
  while (!builder.has_any()) {
    const GdalHandle feature(RO_GDAL(OGR_L_GetNextFeature)(layer),
                             RO_GDAL(OGR_F_Destroy));
    if (!feature) return false;
    builder.Add(RO_GDAL(OGR_F_GetGeometryRef)(feature.get()));
  }
  return true;
}

absl::StatusOr<std::vector<OGRLayerH>> ChooseLayers(GDALDatasetH dataset,
                                                    MapOptions& options,
                                                    Remarks& remarks) {
  std::vector<OGRLayerH> all(RO_GDAL(GDALDatasetGetLayerCount)(dataset));
  for (int i = 0; i < std::ssize(all); ++i)
    all[i] = RO_GDAL(GDALDatasetGetLayer)(dataset, i);
  const char* const flag = options.wants_points ? "--given-layer" : "--layer";
  const char* const kind = options.wants_points ? "points" : "polygons";
  const std::vector<std::string> wanted = absl::StrSplit(options.layer, ',');
  std::vector<OGRLayerH> chosen;
  std::ranges::copy_if(all, std::back_inserter(chosen), [&](OGRLayerH layer) {
    return LayerName(layer) == options.layer ||
           std::count(wanted.begin(), wanted.end(), LayerName(layer)) > 0;
  });
  if (!options.layer.empty() && (all.size() > 1 || !chosen.empty())) {
    options.used_layer = true;
    if (chosen.size() >= wanted.size() ||
        (chosen.size() == 1 && LayerName(chosen[0]) == options.layer))
      return chosen;
    return BadFile(flag, " must name some of its layers: ", LayerNames(all));
  }
  if (all.size() < 2) return all;
  chosen.clear();
  std::ranges::copy_if(all, std::back_inserter(chosen),
                       std::bind_front(HasWhatIsWanted, options));
  if (chosen.size() > 1)
    return BadFile("several layers have ", kind, ": ", LayerNames(chosen),
                   "; choose with ", flag,
                   ", which takes commas between several");
  if (chosen.empty()) return all;
  remarks.Note("only the layer " + LayerName(chosen[0]) + " has " + kind);
  return chosen;
}

// GeoJSON that names no reference system is meant to be in degrees, but often
// is not, so its system is left unknown.
ReferenceSystem SystemOf(GDALDatasetH dataset, OGRLayerH layer,
                         const InputFile& file) {
  const absl::string_view driver =
      RO_GDAL(GDALGetDriverShortName)(RO_GDAL(GDALGetDatasetDriver)(dataset));
  if (absl::StartsWith(driver, "GeoJSON") &&
      !absl::StrContains(file.contents, "\"crs\""))
    return {};
  return Describe(RO_GDAL(OGR_L_GetSpatialRef)(layer));
}

void CopyAttributes(OGRFeatureH feature, AreaBuilder& builder) {
  for (int i = 0; i < RO_GDAL(OGR_F_GetFieldCount)(feature); ++i) {
    builder.SetAttribute(
        entropy::AsValidUtf8(RO_GDAL(OGR_Fld_GetNameRef)(
            RO_GDAL(OGR_F_GetFieldDefnRef)(feature, i))),
        entropy::AsValidUtf8(RO_GDAL(OGR_F_GetFieldAsString)(feature, i)));
  }
}

absl::Status WhyNotOpened(const InputFile& file, const GdalMessages& messages) {
  if (!messages.failure.empty())
    return BadFile("GDAL cannot read it: ", messages.failure);
  if (OpenDataset(file, GDAL_OF_RASTER))
    return BadFile(
        "it is a raster, which has no polygon; give it as `intensity`");
  if (!file.is_text && !file.contents.empty() &&
      !absl::StartsWith(file.contents, "PK"))
    RO_RETURN_IF_ERROR(CheckNotForeign(file));
  return BadFile("GDAL finds no map in it; save it as GeoPackage or GeoJSON");
}

}  // namespace

absl::Status ForEachFeature(OGRLayerH layer, const std::string& where,
                            const std::function<void(OGRFeatureH)>& visit) {
  const GdalMessages messages;
  const auto bad_condition = [&](const std::string& problem) {
    return BadFile("--where ", problem, "; ", FieldNames(layer),
                   ". Write it as in \"name = 'Kent'\"");
  };
  if (!where.empty() &&
      RO_GDAL(OGR_L_SetAttributeFilter)(layer, where.c_str()) != OGRERR_NONE)
    return bad_condition("cannot be read (" + messages.failure + ")");
  RO_GDAL(OGR_L_ResetReading)(layer);
  size_t count = 0;
  while (const GdalHandle feature{RO_GDAL(OGR_L_GetNextFeature)(layer),
                                  RO_GDAL(OGR_F_Destroy)}) {
    visit(feature.get());
    ++count;
  }
  if (count == 0 && !where.empty()) return bad_condition("selects no feature");
  // GDAL skips a feature that it cannot read, and only logs that.
  if (!messages.failure.empty())
    return BadFile("GDAL cannot read it all: ", messages.failure);
  return absl::OkStatus();
}

absl::StatusOr<Area> ReadVectorFile(const InputFile& file, MapOptions& options,
                                    Remarks& remarks) {
  const GdalMessages messages;
  const GdalHandle dataset = OpenDataset(file, GDAL_OF_VECTOR);
  if (!dataset) return WhyNotOpened(file, messages);
  RO_ASSIGN_OR_RETURN(const std::vector<OGRLayerH> layers,
                      ChooseLayers(dataset.get(), options, remarks));
  options.used_where = !options.where.empty();
  ReferenceSystem common;
  AreaBuilder builder(options.wants_points);
  for (OGRLayerH layer : layers) {
    const ReferenceSystem system = SystemOf(dataset.get(), layer, file);
    if (layer != layers.front() && options.used_layer &&
        system.definition() != common.definition())
      return BadFile(
          "its layers have different reference systems; choose one with "
          "--layer");
    common = system;
    builder.ForgetAttributes();
    if (OGRFeatureDefnH fields = RO_GDAL(OGR_L_GetLayerDefn)(layer);
        RO_GDAL(OGR_FD_GetGeomFieldCount)(fields) > 1)
      return BadFile(
          "its features have several geometries each; save it with one, by "
          "ogr2ogr -select");
    RO_RETURN_IF_ERROR(
        ForEachFeature(layer, options.where, [&](OGRFeatureH feature) {
          if (options.wants_attributes) CopyAttributes(feature, builder);
          builder.Add(RO_GDAL(OGR_F_GetGeometryRef)(feature));
        }));
  }
  if (!messages.failure.empty())
    return BadFile("GDAL cannot read it all: ", messages.failure);
  if (!messages.warning.empty()) remarks.Warn("GDAL says: " + messages.warning);
  return builder.Finish(common, remarks);
}

}  // namespace readonce::cli
