// Reads the daemon's configuration file, and works out which changes to it a
// reload can apply.
#ifndef READONCE_DAEMON_SERVICE_CONFIG_H_
#define READONCE_DAEMON_SERVICE_CONFIG_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "readonce/v1/config.pb.h"

namespace readonce::service {

// Reads and checks a configuration file. Opens no socket and no source. An
// error is INVALID_ARGUMENT and gives the line.
absl::StatusOr<v1::Config> LoadConfig(const std::string& path);

// Returns the part of a listener that a reload cannot change: everything but
// its certificates and keys. Whether it checks clients' certificates is kept.
v1::Listener WithoutKeys(v1::Listener listener);
// The names of the settings that differ, and that a reload cannot change.
std::vector<std::string> FixedSettingsThatDiffer(const v1::Config& a,
                                                 const v1::Config& b);

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_CONFIG_H_
