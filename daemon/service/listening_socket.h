// Opens a non-blocking TCP or Unix socket on which the daemon listens.
#ifndef READONCE_DAEMON_SERVICE_LISTENING_SOCKET_H_
#define READONCE_DAEMON_SERVICE_LISTENING_SOCKET_H_

#include <memory>
#include <span>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "daemon/service/listeners.h"
#include "entropy/file.h"

namespace readonce::service {

class ListeningSocket {
 public:
  // Listens on `endpoint`; `all` lists every configured endpoint. `[::]`
  // accepts IPv4 too, unless one of `all` is an IPv4 address with that port. It
  // is an error if another daemon is serving the Unix socket. If systemd has
  // opened the address, its socket is used as it is.
  static absl::StatusOr<std::unique_ptr<ListeningSocket>> Open(
      const Endpoint& endpoint, std::span<const Endpoint> all);
  ~ListeningSocket();

  int descriptor() const { return socket_.descriptor(); }
  // Describes the socket for the log, with the port that was really bound.
  std::string Description() const {
    return endpoint_.Address() + (inherited_       ? " (from systemd)"
                                  : both_families_ ? " (IPv6 and IPv4)"
                                                   : "");
  }

 private:
  explicit ListeningSocket(Endpoint endpoint)
      : endpoint_(std::move(endpoint)) {}

  absl::Status BindPort(std::span<const Endpoint> all);
  absl::Status BindPath();

  Endpoint endpoint_;
  entropy::File lock_;
  entropy::File socket_;
  bool inherited_ = false;
  bool owns_path_ = false;
  bool both_families_ = false;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_LISTENING_SOCKET_H_
