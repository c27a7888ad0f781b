// Hides what differs between gRPC 1.51 and its later releases.
#ifndef READONCE_DAEMON_VERSIONS_GRPC_H_
#define READONCE_DAEMON_VERSIONS_GRPC_H_

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#include <grpcpp/security/server_credentials.h>

#include <memory>
#include <string>

// The release that brought this header also made the C++ credentials a plain
// owner of the C API's.
#if __has_include(<grpc/credentials.h>)
#include <grpc/credentials.h>
#endif

namespace readonce::versions {

// Wraps credentials from gRPC's C API for a C++ server, and takes ownership of
// them.
class ServerCredentials : public grpc::ServerCredentials {
#if __has_include(<grpc/credentials.h>)
 public:
  explicit ServerCredentials(grpc_server_credentials* credentials)
      : grpc::ServerCredentials(credentials) {}
#else
 public:
  explicit ServerCredentials(grpc_server_credentials* credentials)
      : credentials_(credentials) {}
  ~ServerCredentials() override {
    grpc_server_credentials_release(credentials_);
  }

  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>& /*processor*/)
      override {}

 private:
  int AddPortToServer(const std::string& address,
                      grpc_server* server) override {
    return grpc_server_add_http2_port(server, address.c_str(), credentials_);
  }

  grpc_server_credentials* const credentials_;
#endif
};

}  // namespace readonce::versions

#endif  // READONCE_DAEMON_VERSIONS_GRPC_H_
