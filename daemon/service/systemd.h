// The daemon's side of systemd's protocols, as sd_notify(3), sd_listen_fds(3)
// and sd_watchdog_enabled(3) document them. They are stable and short, and
// conda-forge has no headers for libsystemd.
#ifndef READONCE_DAEMON_SERVICE_SYSTEMD_H_
#define READONCE_DAEMON_SERVICE_SYSTEMD_H_

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace readonce::service {

// Sends a state such as "READY=1". Outside systemd it does nothing.
void NotifySystemd(const std::string& state);

// Returns how long systemd waits for "WATCHDOG=1", if it watches this process.
std::optional<std::chrono::microseconds> WatchdogTimeout();

// A socket that systemd opened for the daemon, and that is already listening.
struct InheritedSocket {
  int descriptor;
  std::string address;  // As Endpoint::Address() writes it.
};

// Returns the sockets that systemd passed by socket activation, if any. The
// first call must come before any file is opened.
const absl::StatusOr<std::vector<InheritedSocket>>& InheritedSockets();

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_SYSTEMD_H_
