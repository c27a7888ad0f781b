#include "client/cli/maps/area_reader.h"

#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/input/json.h"
#include "client/cli/maps/gdal.h"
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

// GDAL takes only what keeps to the standard, and services wrap that in more.
absl::StatusOr<Area> ReadJsonArea(const InputFile& file, MapOptions& options,
                                  Remarks& remarks) {
  Remarks own;
  absl::StatusOr<Area> area = ReadVectorFile(file, options, own);
  if (area.ok() || options.used_where || options.used_layer) {
    remarks.Add(own);
    return area;
  }
  if (std::optional<std::string> gathered = GatherGeoJson(file.contents)) {
    return ReadVectorFile({.extension = ".geojson",
                           .is_text = true,
                           .contents = *std::move(gathered)},
                          options, remarks);
  }
  rapidjson::Document document;
  RO_RETURN_IF_ERROR(ParseJsonDocument(file.contents, document));
  return area;
}

}  // namespace

absl::StatusOr<Area> ReadArea(const InputFile& file, MapOptions& options,
                              Remarks& remarks) {
  // GDAL would read what it could of a damaged table.
  if (!file.is_text && (file.extension == ".csv" || file.extension == ".tsv"))
    return CheckNotForeign(file);
  const bool for_drivers = IsForGdalsDrivers(file);
  const bool is_json = !for_drivers && HoldsGeoJson(file.contents);
  if (!for_drivers && !is_json && !HoldsWkt(file.contents)) {
    RO_RETURN_IF_ERROR(CheckNotForeign(file));
    return ReadVertexTable(file.contents, remarks);
  }
  absl::StatusOr<Area> area;
  RO_RETURN_IF_ERROR(WithGdalOffline([&] {
    area = for_drivers ? ReadVectorFile(file, options, remarks)
           : is_json   ? ReadJsonArea(file, options, remarks)
                       : ReadWkt(file.contents, options, remarks);
    return absl::OkStatus();
  }));
  return area;
}

}  // namespace readonce::cli
