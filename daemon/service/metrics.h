#ifndef READONCE_DAEMON_SERVICE_METRICS_H_
#define READONCE_DAEMON_SERVICE_METRICS_H_

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "daemon/service/listeners.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::service {

// Answers GET /metrics in Prometheus's text format, on a thread of its own.
class MetricsServer {
 public:
  using GetStatus = std::function<v1::GetStatusResponse()>;

  static absl::StatusOr<std::unique_ptr<MetricsServer>> Start(
      const Endpoint& endpoint, GetStatus get_status);
  virtual ~MetricsServer() = default;

  // With the port that was really bound.
  virtual std::string address() const = 0;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_METRICS_H_
