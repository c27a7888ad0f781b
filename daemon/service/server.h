// The daemon's gRPC server. It offers the Sampler service, and gRPC's health
// and reflection services, on the configured listeners.
#ifndef READONCE_DAEMON_SERVICE_SERVER_H_
#define READONCE_DAEMON_SERVICE_SERVER_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/library/host.h"
#include "readonce/v1/config.pb.h"

namespace readonce::service {

class Server {
 public:
  static absl::StatusOr<std::unique_ptr<Server>> Start(
      const v1::Config& config);
  // Ends every stream with UNAVAILABLE, and lets captures update their ledger.
  ~Server();

  library::Host& host();
  // Takes the named models, the limits and the certificates, and ends no
  // stream. Returns the names of the other settings that differ, which need a
  // restart. After an error nothing has changed.
  absl::StatusOr<std::vector<std::string>> Reload(const v1::Config& config,
                                                  entropy::Waiter& waiter);

  // Returns the addresses for the log, with the ports that were really bound.
  const std::vector<std::string>& addresses() const;

  // Sets what the health service answers, which at first is "not serving". For
  // the service name "liveness" it always answers "serving".
  void SetServing(bool serving);

 private:
  struct Parts;

  explicit Server(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_SERVER_H_
