#include "client/cli/output/stats_json.h"

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <algorithm>
#include <set>

#include "absl/strings/str_join.h"
#include "daemon/library/queries.h"

namespace readonce::cli {

std::string StatsJson(const v1::Stats& stats, double seconds,
                      const std::vector<v1::Header>& headers) {
  const v1::Header& first =
      headers.empty() ? v1::Header::default_instance() : headers.front();
  std::set<std::string> sources;
  std::set<std::string> versions;
  uint32_t lanes = 0;
  v1::SourceClass lowest = first.source().source_class();
  for (const v1::Header& header : headers) {
    sources.insert(header.source().name());
    versions.insert(header.version());
    lanes += header.lanes();
    lowest = std::min(lowest, header.source().source_class());
  }
  rapidjson::StringBuffer line;
  rapidjson::Writer json(line);
  const auto count = [&](const char* key, uint64_t value) {
    json.Key(key);
    json.Uint64(value);
  };
  const auto text = [&](const char* key, const std::string& value) {
    json.Key(key);
    json.String(value.c_str());
  };
  json.SetMaxDecimalPlaces(6);
  json.StartObject();
  count("samples", stats.samples());
  json.Key("seconds");
  json.Double(seconds);
  count("entropy_bits", stats.entropy_bits());
  count("steps", stats.steps());
  count("blocks", stats.blocks());
  count("coalescent_blocks", stats.coalescent_blocks());
  count("block_length", first.block_length());
  text("source", absl::StrJoin(sources, ","));
  text("source_class", headers.empty() ? "" : library::ClassName(lowest));
  text("method", first.method());
  count("lanes", lanes);
  text("version", absl::StrJoin(versions, ","));
  json.EndObject();
  return line.GetString();
}

}  // namespace readonce::cli
