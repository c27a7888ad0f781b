#include "daemon/service/config.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "daemon/catalog/catalog.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/parameters.h"
#include "daemon/service/listeners.h"
#include "daemon/service/text_file.h"
#include "entropy/source_spec.h"
#include "entropy/status_macros.h"

namespace readonce::service {
namespace {

constexpr uint32_t kMaxThreads = 4096;

absl::StatusOr<std::vector<entropy::Driver>> DriversOf(
    const v1::SourceConfig& source, const std::string& state_dir) {
  entropy::SourceSpec spec{source.source(),
                           source.source_format(),
                           {},
                           source.source_byte_order(),
                           source.condition(),
                           state_dir,
                           source.replay()};
  if (source.has_source_column()) spec.column = source.source_column();
  if (source.has_stall_timeout()) spec.stall_timeout = source.stall_timeout();
  return entropy::DriversFor(spec);
}

absl::Status CheckBudget(double budget) {
  if (budget >= 0 && std::isfinite(budget)) return absl::OkStatus();
  return absl::InvalidArgumentError("budget must be a finite number above 0");
}

absl::Status CheckLimits(const v1::Limits& limits) {
  if (limits.threads() > kMaxThreads) {
    return absl::InvalidArgumentError(
        absl::StrCat("threads must be at most ", kMaxThreads));
  }
  if (limits.request_bytes() >= 1U << 31) {
    return absl::InvalidArgumentError("request_bytes must be under 2 GiB");
  }
  return CheckBudget(limits.budget());
}

absl::Status CheckNamedModel(const v1::NamedModel& named,
                             std::set<std::string>& names) {
  const std::string& name = named.name();
  if (name.empty() || name[0] == '-' ||
      !std::all_of(name.begin(), name.end(), [](char c) {
        return absl::ascii_isalnum(c) || c == '-' || c == '_' || c == '.';
      })) {
    return absl::InvalidArgumentError(
        "name must be made of letters, digits, '-', '_' and '.'");
  }
  if (catalog::FindModelKind(name) != nullptr || !names.insert(name).second) {
    return absl::InvalidArgumentError("the name " + name +
                                      " is taken; choose another");
  }
  RO_RETURN_IF_ERROR(CheckBudget(named.budget()));
  return catalog::Check(named.model()).status();
}

}  // namespace

absl::StatusOr<v1::Config> LoadConfig(const std::string& path) {
  RO_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
  v1::Config config;
  google::protobuf::TextFormat::ParseInfoTree locations;
  RO_RETURN_IF_ERROR(ParseTextProto(text, path, config, &locations));

  // `index` is -1 for a field that is not repeated.
  const auto at = [&](const char* field, int index,
                      const absl::Status& status) {
    if (status.ok()) return status;
    const auto* const descriptor =
        v1::Config::descriptor()->FindFieldByName(field);
    // The items of a list in brackets have only the list's location.
    int line = -1;
    for (int i = index; line < 0 && i >= std::min(index, 0); --i) {
      line = locations.GetLocation(descriptor, i).line;
    }
    return absl::InvalidArgumentError(
        absl::StrCat(path, ":", line + 1, ": ", field, ": ",
                     InPlainWords(status.message())));
  };
  for (int i = 0; i < config.listen_size(); ++i) {
    RO_RETURN_IF_ERROR(
        at("listen", i, CheckListener(config.listen(i)).status()));
  }
  for (int i = 0; i < config.source_size(); ++i) {
    // The state folder may be known only once the service runs.
    RO_RETURN_IF_ERROR(
        at("source", i, DriversOf(config.source(i), "/").status()));
  }
  std::set<std::string> names;
  for (int i = 0; i < config.model_size(); ++i) {
    RO_RETURN_IF_ERROR(at("model", i, CheckNamedModel(config.model(i), names)));
  }
  RO_RETURN_IF_ERROR(at("limits", -1, CheckLimits(config.limits())));
  if (config.has_metrics()) {
    RO_RETURN_IF_ERROR(
        at("metrics", -1, CheckMetricsListener(config.metrics()).status()));
  }
  if (config.named_models_only() && config.model().empty()) {
    return at("named_models_only", -1,
              absl::InvalidArgumentError("no model is named; add one"));
  }
  return config;
}

absl::StatusOr<std::vector<entropy::Driver>> DriversOf(
    const v1::Config& config) {
  if (config.source().empty()) return entropy::DriversFor({});
  std::vector<entropy::Driver> all;
  std::set<std::string> names;
  for (const v1::SourceConfig& source : config.source()) {
    RO_ASSIGN_OR_RETURN(std::vector<entropy::Driver> drivers,
                        DriversOf(source, config.state_dir()));
    for (entropy::Driver& driver : drivers) {
      // A second copy would get round the first one's quarantine.
      if (names.insert(driver.name).second) all.push_back(std::move(driver));
    }
  }
  return all;
}

}  // namespace readonce::service
