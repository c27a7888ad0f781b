// Who may reach the daemon, and where.
#ifndef READONCE_DAEMON_SERVICE_LISTENERS_H_
#define READONCE_DAEMON_SERVICE_LISTENERS_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "readonce/v1/config.pb.h"

namespace readonce::service {

struct Endpoint {
  std::string socket_path;  // Empty for TCP.
  uint32_t mode = 0660;
  std::string host;  // An IP address, without brackets.
  uint16_t port = 0;
  // PEM. Without a certificate there is no TLS.
  std::string certificate;
  std::string key;
  std::string client_ca;
  // Not empty if clients will refuse the certificate for its date.
  std::string complaint;

  // As gRPC writes it.
  std::string Address() const;
};

// Parses the address and loads any keys. Beyond loopback it insists on TLS or
// on `insecure`. Errors are INVALID_ARGUMENT.
absl::StatusOr<Endpoint> CheckListener(const v1::Listener& listener);
absl::StatusOr<Endpoint> CheckMetricsListener(
    const v1::MetricsListener& listener);

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_LISTENERS_H_
