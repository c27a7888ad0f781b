// The credentials of a listener with TLS, which a reload can renew.
#ifndef READONCE_DAEMON_SERVICE_RENEWABLE_TLS_H_
#define READONCE_DAEMON_SERVICE_RENEWABLE_TLS_H_

#include <mutex>
#include <string>
#include <utility>

#include "daemon/service/listeners.h"
#include "daemon/versions/grpc.h"

namespace readonce::service {

// Renewal affects only new connections. Those already open keep the
// certificates with which they began.
class RenewableTls final : public versions::ServerCredentials {
 public:
  explicit RenewableTls(Endpoint endpoint)
      : ServerCredentials(grpc_ssl_server_credentials_create_with_options(
            grpc_ssl_server_credentials_create_options_using_config_fetcher(
                endpoint.client_ca.empty()
                    ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                    : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY,
                Fetch, this))),
        endpoint_(std::move(endpoint)) {}

  // Replaces the keys. The new endpoint must have a `client_ca` just if the
  // first one had.
  void Renew(Endpoint endpoint) {
    const std::lock_guard lock(mutex_);
    endpoint_ = std::move(endpoint);
    fetched_ = false;
  }

 private:
  // gRPC calls it before each handshake.
  static grpc_ssl_certificate_config_reload_status Fetch(
      void* self, grpc_ssl_server_certificate_config** config) {
    auto& tls = *static_cast<RenewableTls*>(self);
    const std::lock_guard lock(tls.mutex_);
    if (std::exchange(tls.fetched_, true))
      return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    const Endpoint& keys = tls.endpoint_;
    const grpc_ssl_pem_key_cert_pair pair{keys.key.c_str(),
                                          keys.certificate.c_str()};
    // gRPC insists on an authority here, even if it asks no client for a
    // certificate.
    const std::string& authority =
        keys.client_ca.empty() ? keys.certificate : keys.client_ca;
    *config =
        grpc_ssl_server_certificate_config_create(authority.c_str(), &pair, 1);
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  }

  std::mutex mutex_;
  Endpoint endpoint_;
  bool fetched_ = false;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_RENEWABLE_TLS_H_
