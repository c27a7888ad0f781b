#include "client/cli/readers/maps/area_reader.h"

#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/readers/json.h"
#include "client/cli/readers/maps/gdal.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

bool IsForGdalsDrivers(const InputFile& file) {
  const std::set<std::string> extensions = {".dxf", ".gmt", ".mif", ".tab",
                                            ".vrt"};
  return !file.is_text || extensions.contains(file.extension) ||
         absl::StartsWith(absl::StripLeadingAsciiWhitespace(file.contents),
                          "<");
}

bool HoldsGeoJson(const std::string& text) {
  const auto has = [&](const char* key) {
    return absl::StrContains(text, key);
  };
  return has("\"coordinates\"") || has("\"arcs\"") || has("\"rings\"") ||
         has("\"features\"");
}

bool IsOneJsonValue(const std::string& text) {
  rapidjson::StringStream stream(text.c_str());
  rapidjson::BaseReaderHandler<> ignore;
  return rapidjson::Reader()
             .Parse<rapidjson::kParseIterativeFlag |
                    rapidjson::kParseNanAndInfFlag>(stream, ignore)
             .Code() != rapidjson::kParseErrorDocumentRootNotSingular;
}

// Tries GDAL, and then GatherGeoJson() if GDAL missed something. GDAL takes a
// geometry that breaks the standard for an empty one, and may stop after the
// first of several JSON values.
absl::StatusOr<Area> ReadJsonArea(const InputFile& file, MapOptions& options,
                                  Remarks& remarks) {
  Remarks own;
  absl::StatusOr<Area> area = ReadVectorFile(file, options, own);
  const bool is_whole =
      area.ok() && !area->has_empty_features &&
      (file.extension == ".geojsonl" || file.extension == ".geojsons" ||
       IsOneJsonValue(file.contents));
  std::optional<std::string> gathered;
  if (!is_whole && !options.used_where && !options.used_layer &&
      !absl::StrContains(file.contents, "\"arcs\""))
    gathered = GatherGeoJson(file.contents);
  if (gathered) {
    return ReadVectorFile({.extension = ".geojson",
                           .is_text = true,
                           .contents = *std::move(gathered)},
                          options, remarks);
  }
  remarks.Add(own);
  rapidjson::Document document;
  if (!area.ok() && IsOneJsonValue(file.contents))
    RO_RETURN_IF_ERROR(ParseJsonDocument<rapidjson::kParseNanAndInfFlag>(
        file.contents, document));
  return area;
}

}  // namespace

bool IsMap(const InputFile& file) {
  return IsForGdalsDrivers(file) || HoldsGeoJson(file.contents) ||
         HoldsWkt(file.contents);
}

absl::StatusOr<Area> ReadArea(const InputFile& file, MapOptions& options,
                              Remarks& remarks) {
  // GDAL would read what it could of a damaged table.
  if (!file.is_text && (file.extension == ".csv" || file.extension == ".tsv"))
    return CheckNotForeign(file);
  if (!IsMap(file)) {
    RO_RETURN_IF_ERROR(CheckNotForeign(file));
    return ReadVertexTable(file.contents, remarks);
  }

  return WithGdalOffline([&] {
    if (IsForGdalsDrivers(file)) return ReadVectorFile(file, options, remarks);
    if (HoldsGeoJson(file.contents))
      return ReadJsonArea(file, options, remarks);
    return ReadWkt(file.contents, options, remarks);
  });
}

}  // namespace readonce::cli
