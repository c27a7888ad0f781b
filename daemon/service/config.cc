#include "daemon/service/config.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/failure.h"
#include "daemon/library/host.h"
#include "daemon/library/message_encoding.h"
#include "daemon/program/text_file.h"
#include "daemon/service/listeners.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"

namespace readonce::service {

absl::StatusOr<v1::Config> LoadConfig(const std::string& path) {
  RO_ASSIGN_OR_RETURN(const std::string text, program::ReadTextFile(path));
  v1::Config config;
  google::protobuf::TextFormat::ParseInfoTree locations;
  if (const absl::Status read = library::ParseText(text, config, &locations);
      !read.ok())
    return WithContext(path + ":", read);

  // `index` is -1 for a field that is not repeated.
  const auto at = [&](const char* field, int index,
                      const absl::Status& status) {
    if (status.ok()) return status;
    const auto* const descriptor =
        v1::Config::descriptor()->FindFieldByName(field);
    // The items of a list in brackets have only the list's location.
    int line = -1;
    for (int i = index; line < 0 && i >= std::min(index, 0); --i) {
      line = versions::LineOf(locations, descriptor, i);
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
    v1::Config one;
    *one.add_source() = config.source(i);
    one.set_state_dir("/");  // The real one may be known only once it runs.
    RO_RETURN_IF_ERROR(at("source", i, library::DriversOf(one).status()));
  }
  for (int i = 0; i < config.model_size(); ++i) {
    RO_RETURN_IF_ERROR(
        at("model", i, workers::Policy::CheckNamed(config, i).status()));
  }
  RO_RETURN_IF_ERROR(
      at("limits", -1, workers::Policy::CheckLimits(config.limits())));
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

v1::Listener WithoutKeys(v1::Listener listener) {
  if (!listener.has_tls()) return listener;
  const bool knows_clients = !listener.tls().client_ca().empty();
  listener.mutable_tls()->Clear();
  if (knows_clients) listener.mutable_tls()->set_client_ca("some");
  return listener;
}

std::vector<std::string> FixedSettingsThatDiffer(const v1::Config& a,
                                                 const v1::Config& b) {
  const auto fixed = [](const v1::Config& config) {
    std::map<std::string, std::string> settings = {
        {"listen", ""},
        {"source", ""},
        {"state_dir", config.state_dir()},
        {"metrics", config.metrics().SerializeAsString()},
        {"limits.threads", absl::StrCat(config.limits().threads())}};
    for (const v1::Listener& listener : config.listen())
      settings["listen"] += WithoutKeys(listener).SerializeAsString();
    for (const v1::SourceConfig& source : config.source())
      settings["source"] += source.SerializeAsString();
    return settings;
  };
  const auto others = fixed(b);
  std::vector<std::string> names;
  for (const auto& [name, value] : fixed(a)) {
    if (others.at(name) != value) names.push_back(name);
  }
  return names;
}

}  // namespace readonce::service
