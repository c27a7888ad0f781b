#ifndef READONCE_DAEMON_SERVICE_SERVER_H_
#define READONCE_DAEMON_SERVICE_SERVER_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/workers/dispatcher.h"
#include "readonce/v1/config.pb.h"

namespace grpc {
class Channel;
}

namespace readonce::service {

// The Sampler service, on the configured listeners if there are any. With
// listeners come gRPC's health and reflection services.
class Server {
 public:
  static absl::StatusOr<std::unique_ptr<Server>> Start(
      const v1::Config& config);
  // Ends every stream with UNAVAILABLE, and lets captures update their ledger.
  ~Server();

  workers::Dispatcher& dispatcher();
  std::shared_ptr<grpc::Channel> InProcessChannel();
  // With the ports that were really bound.
  const std::vector<std::string>& addresses() const;

  // What the health service answers. It starts as not serving. For the name
  // "liveness" it always answers serving.
  void SetServing(bool serving);

 private:
  struct Parts;

  explicit Server(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

// Call first in main(). It keeps gRPC's own log off standard error unless
// GRPC_VERBOSITY asks for it, and spares the exit a wait of up to ten seconds.
void SetUpGrpc();

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_SERVER_H_
