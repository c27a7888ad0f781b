// Extracts GeoJSON from inside something else: a list, a service's reply, a
// script or a CSV cell. area_reader.h declares GatherGeoJson().
#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/cli/readers/json.h"
#include "client/cli/readers/maps/area_reader.h"

namespace readonce::cli {
namespace {

using rapidjson::Value;

// A MultiPolygon has four levels of lists.
constexpr int kDeepestCoordinates = 4;

// Returns how deeply lists of numbers are nested in `value`, or 0 if it holds
// anything else or is deeper than `most`.
int DepthOf(const Value& value, int most) {
  if (!value.IsArray() || most == 0) return 0;
  int depth = 1;
  for (const Value& item : value.GetArray()) {
    const int inner = item.IsNumber() ? -1 : DepthOf(item, most - 1);
    if (inner == 0) return 0;
    depth = std::max(depth, inner + 1);
  }
  return depth;
}

// Appends each geometry under `root` as a feature. Returns false if some
// coordinates are not numbers.
bool AddFeatures(const Value& root, std::vector<std::string>& features,
                 std::string& system) {
  for (std::vector<const Value*> left = {&root}; !left.empty();) {
    const Value& value = *left.back();
    left.pop_back();
    const Value* const coordinates = MemberOf(value, "coordinates");
    if (const int depth = coordinates == nullptr
                              ? 0
                              : DepthOf(*coordinates, kDeepestCoordinates);
        depth > 0) {
      const Value* const type = MemberOf(value, "type");
      rapidjson::StringBuffer text;
      rapidjson::Writer writer(text);
      writer.StartObject();
      writer.Key("type");
      // The depth of nesting tells a Polygon from a MultiPolygon more surely
      // than its `type` does.
      const bool has_area = type == nullptr || !type->IsString() ||
                            *type == "Polygon" || *type == "MultiPolygon";
      writer.String(!has_area                      ? type->GetString()
                    : depth == kDeepestCoordinates ? "MultiPolygon"
                                                   : "Polygon");
      writer.Key("coordinates");
      coordinates->Accept(writer);
      writer.EndObject();
      features.push_back(absl::StrCat(R"({"type":"Feature","geometry":)",
                                      text.GetString(), "}"));
    } else if (const Value* const geometry = MemberOf(value, "geometry");
               geometry != nullptr && geometry->IsNull()) {
      features.emplace_back(R"({"type":"Feature","geometry":null})");
    } else if (coordinates != nullptr && coordinates->IsArray() &&
               MemberOf(value, "type") != nullptr) {
      return false;
    } else if (value.IsArray()) {
      for (auto item = value.End(); item != value.Begin();)
        left.push_back(--item);
    } else if (value.IsObject()) {
      for (const auto& member : value.GetObject()) {
        if (member.name != "properties") left.push_back(&member.value);
      }
    }
    const Value* named = &value;
    for (const char* const key : {"crs", "properties", "name"})
      named = named == nullptr ? nullptr : MemberOf(*named, key);
    if (named != nullptr && named->IsString() &&
        !absl::StrContains(named->GetString(), '"'))
      system = named->GetString();
  }
  return true;
}

}  // namespace

std::optional<std::string> GatherGeoJson(const std::string& text) {
  const std::string plain = absl::StrContains(text, R"(""coordinates"")")
                                ? absl::StrReplaceAll(text, {{"\"\"", "\""}})
                                : text;
  constexpr unsigned kLenient = kJsonFlags | rapidjson::kParseStopWhenDoneFlag |
                                rapidjson::kParseCommentsFlag |
                                rapidjson::kParseTrailingCommasFlag |
                                rapidjson::kParseNanAndInfFlag;
  std::vector<std::string> features;
  std::string system;
  for (size_t at = plain.find('{'); at != std::string::npos;
       at = plain.find('{', at)) {
    rapidjson::StringStream stream(&plain[at]);
    rapidjson::Document document;
    // A part of a damaged file would be a wrong window.
    if (document.ParseStream<kLenient>(stream).HasParseError() ||
        !AddFeatures(document, features, system))
      return std::nullopt;
    at += stream.Tell();
  }
  if (features.empty()) return std::nullopt;
  return absl::StrCat(
      R"({"type":"FeatureCollection",)",
      system.empty()
          ? ""
          : absl::StrCat(R"("crs":{"type":"name","properties":{"name":")",
                         system, "\"}},"),
      R"("features":[)", absl::StrJoin(features, ","), "]}");
}

}  // namespace readonce::cli
