// The main program of readonced, the daemon. It reads the flags and the
// configuration, starts the server, and reloads or stops when signalled.
#include <sys/resource.h>
#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "daemon/program/grpc_setup.h"
#include "daemon/program/help_format.h"
#include "daemon/program/log.h"
#include "daemon/program/signals.h"
#include "daemon/program/source_flags.h"
#include "daemon/service/config.h"
#include "daemon/service/health_file.h"
#include "daemon/service/http_server.h"
#include "daemon/service/metrics.h"
#include "daemon/service/orders.h"
#include "daemon/service/server.h"
#include "daemon/service/systemd.h"
#include "daemon/workers/source_status.h"
#include "entropy/status_macros.h"

namespace readonce::service {
namespace {

struct Flags {
  std::string config;
  bool check_config = false;
  std::vector<std::string> listen;
  std::string metrics;
  bool insecure = false;
  std::string health_file;
  bool check_health = false;
  program::SourceFlags source;

  void AddTo(CLI::App& app) {
    app.add_option("--config", config, "Configuration, in protobuf text format")
        ->type_name("FILE");
    app.add_flag("--check-config", check_config,
                 "Check the configuration and exit");
    app.add_option("--listen", listen,
                   absl::StrCat("HOST:PORT or unix:PATH (default ",
                                program::kDefaultAddress, ")"))
        ->type_name("ADDRESS")
        ->allow_extra_args(false);
    app.add_option("--metrics", metrics,
                   "Serve Prometheus metrics on HOST:PORT")
        ->type_name("ADDRESS");
    app.add_flag("--insecure", insecure,
                 "Allow those two beyond loopback, without TLS");
    CLI::Option* const file =
        app.add_option("--health-file", health_file,
                       "Keep touching this file while a source works")
            ->type_name("FILE")
            ->envname("READONCE_HEALTH_FILE");
    app.add_flag("--check-health", check_health,
                 "Exit with 0 if a daemon is doing that, and else with 1")
        ->needs(file);
    app.set_version_flag("--version", "readonced " READONCE_VERSION);
    source.AddTo(app);
  }
};

// Only systemd can set the mode of a socket that it has made.
absl::Status CheckInheritedMode(const v1::Listener& listener) {
  RO_ASSIGN_OR_RETURN(const Endpoint endpoint, CheckListener(listener));
  struct stat file {};
  if (listener.mode().empty() ||
      stat(endpoint.socket_path.c_str(), &file) != 0 ||
      (file.st_mode & ACCESSPERMS & ~endpoint.mode) == 0)
    return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      "systemd has opened ", endpoint.socket_path,
      " to more users than its mode allows; set SocketMode=", listener.mode(),
      " with 'systemctl edit readonced.socket'"));
}

// A socket from systemd is under the same rules as any other. It takes the TLS
// of the listener that has its address, and gets a plain listener if none has.
absl::Status AddInheritedListeners(bool insecure, v1::Config& config) {
  RO_ASSIGN_OR_RETURN(const auto inherited, InheritedSockets());
  for (const InheritedSocket& socket : inherited) {
    const auto listed = std::ranges::find_if(
        config.listen(), [&](const v1::Listener& listener) {
          const auto endpoint = CheckListener(listener);
          return endpoint.ok() && endpoint->Address() == socket.address;
        });
    if (listed != config.listen().end()) {
      RO_RETURN_IF_ERROR(CheckInheritedMode(*listed));
      continue;
    }
    v1::Listener& listener = *config.add_listen();
    listener.set_address(socket.address);
    listener.set_insecure(insecure);
    if (const auto checked = CheckListener(listener); !checked.ok())
      return WithContext("a socket from systemd: ", checked.status());
  }
  return absl::OkStatus();
}

// Flags win over the file.
absl::StatusOr<v1::Config> ConfigFrom(const Flags& flags) {
  v1::Config config;
  if (!flags.config.empty()) {
    RO_ASSIGN_OR_RETURN(config, LoadConfig(flags.config));
  }
  if (!flags.listen.empty()) config.clear_listen();
  for (const std::string& address : flags.listen) {
    v1::Listener& listener = *config.add_listen();
    listener.set_address(address);
    listener.set_insecure(flags.insecure);
    RO_RETURN_IF_ERROR(CheckListener(listener).status());
  }
  RO_RETURN_IF_ERROR(AddInheritedListeners(flags.insecure, config));
  if (config.listen().empty())
    config.add_listen()->set_address(program::kDefaultAddress);
  if (!flags.metrics.empty()) {
    config.mutable_metrics()->set_address(flags.metrics);
    config.mutable_metrics()->set_insecure(flags.insecure);
    RO_RETURN_IF_ERROR(CheckMetricsListener(config.metrics()).status());
  }
  flags.source.ApplyTo(config);
  RO_RETURN_IF_ERROR(library::DriversOf(config).status());
  return config;
}

// An expired certificate is only a warning at start-up, since clients that do
// not check dates are still served.
void WarnOfCertificates(const v1::Config& config) {
  for (const v1::Listener& listener : config.listen()) {
    if (const auto endpoint = CheckListener(listener);
        endpoint.ok() && !endpoint->complaint.empty())
      program::Log(program::Severity::kWarning, endpoint->complaint);
  }
}

// Each subscriber may bring a connection, and 1024 is the usual soft limit.
void RaiseDescriptorLimit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

void LogSource(const v1::SourceStatus& status) {
  if (!status.problem().empty()) {
    return program::Log(status.state() == v1::SourceStatus::STATE_ABSENT
                            ? program::Severity::kInfo
                            : program::Severity::kWarning,
                        status.problem());
  }
  std::string line =
      absl::StrCat("source ", status.source().name(), " (",
                   NameOf(workers::FromMessage(status.source().source_class())),
                   ") is healthy");
  for (const std::string& note : status.source().notes())
    absl::StrAppend(&line, "; ", note);
  program::Log(program::Severity::kInfo, line);
}

absl::Status Reload(const Flags& flags, Server& server,
                    entropy::Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(const v1::Config config, ConfigFrom(flags));
  RO_ASSIGN_OR_RETURN(const std::vector<std::string> fixed,
                      server.Reload(config, waiter));
  if (!fixed.empty())
    program::Log(program::Severity::kWarning,
                 "these changes take effect only after a restart: " +
                     absl::StrJoin(fixed, ", "));
  program::Log(program::Severity::kInfo, flags.config.empty()
                                             ? "there is no --config to reload"
                                             : "reloaded " + flags.config);
  return absl::OkStatus();
}

// Reloads the configuration at each SIGHUP, and returns when it is time to
// stop.
void FollowOrders(const Flags& flags, Server& server) {
  while (const auto waiter = Orders::Get().NextReload()) {
    program::Log(program::Severity::kInfo,
                 "reading the configuration, and calibrating any new model");
    if (const absl::Status status = Reload(flags, server, *waiter);
        !status.ok() && !waiter->cancelled())
      program::Log(program::Severity::kError,
                   absl::StrCat("the old configuration stays in force: ",
                                InPlainWords(status.message())));
  }
}

absl::Status Serve(const Flags& flags, const v1::Config& config) {
  entropy::Waiter& waiter = Orders::Get().waiter();
  const program::Signals::Handler stop([] { Orders::Get().Stop(); });
  RaiseDescriptorLimit();
  RO_ASSIGN_OR_RETURN(const std::unique_ptr<Server> server,
                      Server::Start(config));
  library::Host& host = server->host();
  std::unique_ptr<HttpServer> metrics;
  if (config.has_metrics()) {
    RO_ASSIGN_OR_RETURN(const Endpoint endpoint,
                        CheckMetricsListener(config.metrics()));
    RO_ASSIGN_OR_RETURN(
        metrics, HttpServer::Start(endpoint, "/metrics", kMetricsType, [&] {
          return MetricsText(host.GetStatus());
        }));
    program::Log(program::Severity::kInfo, "metrics on " + metrics->address());
  }
  for (const std::string& address : server->addresses()) {
    program::Log(program::Severity::kInfo, "listening on " + address);
  }

  const auto serving = std::make_shared<std::atomic<bool>>(false);
  RO_RETURN_IF_ERROR(host.Start(
      {.on_warning = std::bind_front(program::Log, program::Severity::kWarning),
       .on_source = LogSource,
       .on_health = [serving, &running = *server](
                        bool works) { running.SetServing(*serving = works); }},
      waiter));
  if (const auto timeout = WatchdogTimeout())
    host.Every(*timeout / 3, [] { NotifySystemd("WATCHDOG=1"); });
  if (!flags.health_file.empty()) {
    RO_RETURN_IF_ERROR(UpdateHealthFile(flags.health_file, *serving));
    // Like the watchdog, this runs on the lanes' threads, so that it stops if
    // they hang.
    host.Every(kHealthFileInterval, [&path = flags.health_file, serving] {
      UpdateHealthFile(path, *serving && program::Signals::received() == 0)
          .IgnoreError();
    });
  }
  NotifySystemd("READY=1");
  program::Log(program::Severity::kInfo, "ready");

  FollowOrders(flags, *server);
  if (!flags.health_file.empty())
    UpdateHealthFile(flags.health_file, /*serving=*/false).IgnoreError();
  NotifySystemd("STOPPING=1");
  program::Log(program::Severity::kInfo, "stopping");
  return absl::OkStatus();
}

int Main(int argc, char** argv) {
  CLI::App app("Streams exact samples, made from hardware entropy, over gRPC.",
               "readonced");
  app.formatter(std::make_shared<program::HelpFormat>());
  Flags flags;
  flags.AddTo(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (flags.check_health) {
    const absl::Status health = CheckHealthFile(flags.health_file);
    if (!health.ok()) program::Log(program::Severity::kError, health.message());
    return health.ok() ? 0 : 1;
  }
  const absl::StatusOr<v1::Config> config = ConfigFrom(flags);
  absl::Status status = config.status();
  if (status.ok()) WarnOfCertificates(*config);
  if (status.ok() && flags.check_config) {
    program::Log(program::Severity::kInfo, "the configuration is valid");
  } else if (status.ok()) {
    program::Signals::Watch([](int /*signal*/) { _exit(0); },
                            [] { Orders::Get().Reload(); });
    program::SetUpGrpc();
    status = Serve(flags, *config);
  }
  if (status.ok() || program::Signals::received() != 0) return 0;
  program::Log(program::Severity::kError, status.message());
  return program::ExitStatus(status);
}

}  // namespace
}  // namespace readonce::service

int main(int argc, char** argv) { return readonce::service::Main(argc, argv); }
