// `readonce list`, which prints the names of the commands, models, formats and
// sources. Shell completion and the man pages take their lists from it.

#include <cstdio>
#include <map>

#include "absl/strings/str_cat.h"
#include "client/cli/commands/commands.h"
#include "client/cli/output/formats.h"
#include "client/cli/readable_text.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "entropy/formats/layout.h"
#include "entropy/source_spec.h"

namespace readonce::cli {
namespace {

std::map<std::string, std::string> Tables() {
  std::map<std::string, std::string> tables;
  const auto add = [&](const char* table, absl::string_view name,
                       absl::string_view summary) {
    absl::StrAppend(&tables[table], name, "\t", summary, "\n");
  };
  for (const Command& command : Commands())
    add("commands", command.name, command.summary);
  for (const catalog::Field* kind : catalog::ModelKinds())
    add("models", catalog::DashedName(*kind),
        catalog::ManualOf(*kind).summary());
  for (const OutputFormat& format : OutputFormats())
    add("formats", format.name, format.summary);
  for (const auto& [syntax, summary] : entropy::SourceKinds())
    add("sources", syntax, summary);
  for (const absl::string_view name : entropy::kSourceFormats)
    add("source-formats", name, "");
  return tables;
}

}  // namespace

absl::Status RunList(Call& call) {
  const std::map<std::string, std::string> tables = Tables();
  const std::string wanted =
      call.arguments.size() == 1 ? call.arguments[0] : "";
  if (const auto table = tables.find(wanted); table != tables.end()) {
    std::fputs(table->second.c_str(), stdout);
    return absl::OkStatus();
  }
  std::vector<std::string> names;
  names.reserve(tables.size());
  for (const auto& [name, table] : tables) names.push_back(name);
  const std::string usage = "'readonce list' takes " + OneOf(names);
  if (wanted != "--help" && wanted != "-h")
    return absl::InvalidArgumentError(usage);
  std::printf("%s.\nEach line has a name, and then a tab and a summary.\n",
              usage.c_str());
  return absl::OkStatus();
}

}  // namespace readonce::cli
