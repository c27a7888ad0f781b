#ifndef READONCE_CLIENT_CLI_SESSION_H_
#define READONCE_CLIENT_CLI_SESSION_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "client/client.h"
#include "daemon/service/server.h"
#include "readonce/v1/config.pb.h"

namespace readonce::cli {

// Where the samples come from, as the flags say.
struct Connection {
  std::string servers;  // With commas between them. Empty for this process.
  bool tls = false;
  std::string tls_ca;
  std::string tls_cert;
  std::string tls_key;
  v1::Config local;  // The sources, for a sampler in this process.
};

// A client of the named servers, or of a service in this process. Samples take
// the same path either way.
struct Session {
  static absl::StatusOr<Session> Open(const Connection& connection);

  std::unique_ptr<service::Server> local;  // Null with named servers.
  client::Client client;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_SESSION_H_
