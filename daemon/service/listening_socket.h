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

// A socket that listens, and does not block.
class ListeningSocket {
 public:
  // `[::]` takes IPv4 too, unless one of `all` takes it on that port. A Unix
  // socket that another daemon serves is left alone. If systemd has opened that
  // address, its socket is used as it is.
  static absl::StatusOr<std::unique_ptr<ListeningSocket>> Open(
      const Endpoint& endpoint, std::span<const Endpoint> all);
  ~ListeningSocket();

  int descriptor() const { return socket_.descriptor(); }
  // For the log, with the port that was really bound.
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
