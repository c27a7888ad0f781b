// A minimal HTTP server, which the daemon uses for its metrics. It serves one
// page, on a thread of its own.
#ifndef READONCE_DAEMON_SERVICE_HTTP_SERVER_H_
#define READONCE_DAEMON_SERVICE_HTTP_SERVER_H_

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "daemon/service/listeners.h"

namespace readonce::service {

class HttpServer {
 public:
  static absl::StatusOr<std::unique_ptr<HttpServer>> Start(
      const Endpoint& endpoint, const std::string& path,
      const std::string& content_type,
      const std::function<std::string()>& content);
  virtual ~HttpServer() = default;

  // Returns the address, with the port that was really bound.
  virtual std::string address() const = 0;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_HTTP_SERVER_H_
