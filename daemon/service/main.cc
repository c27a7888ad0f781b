// readonced: the daemon.
#include <sys/resource.h>
#include <systemd/sd-daemon.h>

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "daemon/service/config.h"
#include "daemon/service/log.h"
#include "daemon/service/metrics.h"
#include "daemon/service/server.h"
#include "daemon/service/signals.h"
#include "daemon/service/source_flags.h"
#include "daemon/workers/source_status.h"
#include "entropy/status_macros.h"

namespace readonce::service {
namespace {

constexpr std::chrono::seconds kFirstRetest(1);

struct Flags {
  std::string config;
  bool check_config = false;
  std::vector<std::string> listen;
  std::string metrics;
  bool insecure = false;
  SourceFlags source;

  void AddTo(CLI::App& app) {
    app.add_option("--config", config, "Configuration, in protobuf text format")
        ->type_name("FILE");
    app.add_flag("--check-config", check_config,
                 "Check the configuration and exit");
    app.add_option("--listen", listen,
                   absl::StrCat("HOST:PORT or unix:PATH (default ",
                                kDefaultAddress, ")"))
        ->type_name("ADDRESS")
        ->allow_extra_args(false);
    app.add_option("--metrics", metrics,
                   "Serve Prometheus metrics on HOST:PORT")
        ->type_name("ADDRESS");
    app.add_flag("--insecure", insecure,
                 "Allow those two beyond loopback, without TLS");
    app.set_version_flag("--version", "readonced " READONCE_VERSION);
    source.AddTo(app);
  }
};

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
  if (config.listen().empty())
    config.add_listen()->set_address(kDefaultAddress);
  if (!flags.metrics.empty()) {
    config.mutable_metrics()->set_address(flags.metrics);
    config.mutable_metrics()->set_insecure(flags.insecure);
    RO_RETURN_IF_ERROR(CheckMetricsListener(config.metrics()).status());
  }
  flags.source.ApplyTo(config);
  RO_RETURN_IF_ERROR(DriversOf(config).status());
  return config;
}

// Each subscriber may bring a connection, and 1024 is the usual soft limit.
void RaiseDescriptorLimit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

// The pings go through the workers' queue, so they stop if the workers do.
void PingWatchdog(workers::Scheduler& scheduler,
                  std::chrono::microseconds interval) {
  sd_notify(0, "WATCHDOG=1");
  scheduler.PostAfter(
      interval, [&scheduler, interval] { PingWatchdog(scheduler, interval); });
}

void LogSource(const entropy::Source& source) {
  const v1::SourceStatus status = workers::StatusOf(source);
  if (!status.problem().empty()) {
    return Log(status.state() == v1::SourceStatus::STATE_ABSENT
                   ? Severity::kInfo
                   : Severity::kWarning,
               status.problem());
  }
  std::string line =
      absl::StrCat("source ", source.driver().name, " (",
                   NameOf(source.driver().source_class), ") is healthy");
  for (const std::string& note : status.source().notes())
    absl::StrAppend(&line, "; ", note);
  Log(Severity::kInfo, line);
}

// A source that is merely silent may yet speak, so the daemon waits for it. Any
// other failure of all the sources needs the operator.
absl::Status StartSources(entropy::SourceSet& sources,
                          entropy::Waiter& waiter) {
  const auto choice = sources.Choose({}, waiter);
  if (choice.ok()) {
    if (!choice->warning.empty()) Log(Severity::kWarning, choice->warning);
    LogSource(*choice->source);
    return absl::OkStatus();
  }
  for (size_t i = 0; i < sources.size(); ++i) {
    if (absl::IsUnavailable(sources.at(i).report().status))
      return absl::OkStatus();
  }
  absl::Status error = workers::AsEntropyError(choice.status());
  if (sources.size() == 1) return error;
  return {error.code(),
          absl::StrCat(
              error.message(),
              "; to serve from the kernel's generator, add --source kernel")};
}

absl::Status Serve(const v1::Config& config) {
  entropy::ThreadWaiter waiter;
  const Signals::Handler stop([&] { waiter.Cancel(); });
  RaiseDescriptorLimit();
  std::mutex health_mutex;
  RO_ASSIGN_OR_RETURN(const std::unique_ptr<Server> server,
                      Server::Start(config));
  workers::Dispatcher& dispatcher = server->dispatcher();
  std::unique_ptr<MetricsServer> metrics;
  if (config.has_metrics()) {
    RO_ASSIGN_OR_RETURN(const Endpoint endpoint,
                        CheckMetricsListener(config.metrics()));
    RO_ASSIGN_OR_RETURN(metrics, MetricsServer::Start(endpoint, [&] {
                          return dispatcher.GetStatus();
                        }));
    Log(Severity::kInfo, "metrics on " + metrics->address());
  }
  for (const std::string& address : server->addresses()) {
    Log(Severity::kInfo, "listening on " + address);
  }

  entropy::SourceSet& sources = dispatcher.sources();
  RO_RETURN_IF_ERROR(StartSources(sources, waiter));
  RO_RETURN_IF_ERROR(dispatcher.CalibrateNamedModels(waiter));
  // A fallback is tested when it becomes the first choice, so that health never
  // rests on a source that nobody has tried.
  const auto update_health = [&, &server = *server] {
    entropy::ThreadWaiter own;
    sources.Choose({}, own).IgnoreError();
    const std::lock_guard lock(health_mutex);
    server.SetServing(sources.AnyUsable());
  };
  update_health();
  sources.Supervise(kFirstRetest,
                    [update_health](const entropy::Source& source) {
                      LogSource(source);
                      update_health();
                    });
  if (uint64_t timeout = 0; sd_watchdog_enabled(0, &timeout) > 0) {
    PingWatchdog(dispatcher.scheduler(),
                 std::chrono::microseconds(timeout / 3));
  }
  sd_notify(0, "READY=1");
  Log(Severity::kInfo, "ready");

  while (!waiter.cancelled()) waiter.WaitUntil(entropy::Waiter::kNever);
  sd_notify(0, "STOPPING=1");
  Log(Severity::kInfo, "stopping");
  return absl::OkStatus();
}

int Main(int argc, char** argv) {
  CLI::App app("Streams exact samples, made from hardware entropy, over gRPC.",
               "readonced");
  Flags flags;
  flags.AddTo(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  const absl::StatusOr<v1::Config> config = ConfigFrom(flags);
  absl::Status status = config.status();
  if (status.ok() && flags.check_config) {
    Log(Severity::kInfo, "the configuration is valid");
  } else if (status.ok()) {
    Signals::Watch([](int /*signal*/) { _exit(0); });
    SetUpGrpc();
    status = Serve(*config);
  }
  if (status.ok() || Signals::received() != 0) return 0;
  Log(Severity::kError, status.message());
  return ExitStatus(status);
}

}  // namespace
}  // namespace readonce::service

int main(int argc, char** argv) { return readonce::service::Main(argc, argv); }
