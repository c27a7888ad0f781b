// The daemon's health as a file, for a check that needs no address and no keys.
#ifndef READONCE_DAEMON_SERVICE_HEALTH_FILE_H_
#define READONCE_DAEMON_SERVICE_HEALTH_FILE_H_

#include <chrono>
#include <string>

#include "absl/status/status.h"

namespace readonce::service {

inline constexpr std::chrono::seconds kHealthFileInterval(2);

// Touches the file if the daemon is serving, and else backdates it.
absl::Status UpdateHealthFile(const std::string& path, bool serving);

// Returns OK if the file has been touched within the last ten intervals.
absl::Status CheckHealthFile(const std::string& path);

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_HEALTH_FILE_H_
