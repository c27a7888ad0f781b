// Checks the configured listeners, which say where the daemon can be reached
// and by whom, and loads their TLS keys.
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
  // These are PEM texts. Without a certificate there is no TLS.
  std::string certificate;
  std::string key;
  std::string client_ca;
  // This says so if the certificate has expired, and is otherwise empty.
  std::string complaint;

  // Returns the address as gRPC writes it: HOST:PORT or unix:PATH.
  std::string Address() const;
};

// Parses the address and loads any keys. Beyond loopback it insists on TLS or
// on `insecure`. Errors are INVALID_ARGUMENT.
absl::StatusOr<Endpoint> CheckListener(const v1::Listener& listener);
absl::StatusOr<Endpoint> CheckMetricsListener(
    const v1::MetricsListener& listener);

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_LISTENERS_H_
