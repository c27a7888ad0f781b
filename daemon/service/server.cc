#include "daemon/service/server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <sys/stat.h>

#include <utility>

#include "daemon/service/listeners.h"
#include "daemon/service/sampler_service.h"
#include "entropy/status_macros.h"

namespace readonce::service {
namespace {

// How long streams get to take their last messages before they are cut off.
constexpr std::chrono::milliseconds kFarewell(400);

std::shared_ptr<grpc::ServerCredentials> CredentialsFor(
    const Endpoint& endpoint) {
  if (endpoint.certificate.empty()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options(
      endpoint.client_ca.empty()
          ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
          : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = endpoint.client_ca;
  options.pem_key_cert_pairs.push_back({endpoint.key, endpoint.certificate});
  return grpc::SslServerCredentials(options);
}

void Tune(grpc::ServerBuilder& builder, const v1::Limits& limits) {
  builder.SetMaxReceiveMessageSize(static_cast<int>(limits.request_bytes()));
  // Otherwise a second daemon would silently share the port.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // Pings free the lanes of a subscriber whose machine has vanished.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 300'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 3'600'000);
  builder.AddChannelArgument(
      GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 10'000);
}

}  // namespace

struct Server::Parts {
  explicit Parts(std::unique_ptr<library::Host> opened)
      : host(std::move(opened)), service(*host) {}

  std::vector<entropy::File> locks;
  std::vector<std::string> addresses;
  std::unique_ptr<library::Host> host;
  SamplerService service;
  std::unique_ptr<grpc::Server> grpc;
};

absl::StatusOr<std::unique_ptr<Server>> Server::Start(
    const v1::Config& config) {
  RO_ASSIGN_OR_RETURN(auto host, library::Host::Open(config));
  auto parts = std::make_unique<Parts>(std::move(host));
  std::vector<Endpoint> endpoints;
  for (const v1::Listener& listener : config.listen()) {
    RO_ASSIGN_OR_RETURN(endpoints.emplace_back(), CheckListener(listener));
    RO_ASSIGN_OR_RETURN(parts->locks.emplace_back(), Claim(endpoints.back()));
  }
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  grpc::ServerBuilder builder;
  Tune(builder, parts->host->limits());
  builder.RegisterService(&parts->service);
  std::vector<int> ports(endpoints.size());
  for (size_t i = 0; i < endpoints.size(); ++i) {
    builder.AddListeningPort(endpoints[i].Address(),
                             CredentialsFor(endpoints[i]), &ports[i]);
  }
  // A socket is private from its birth until it gets its mode.
  const mode_t mask = umask(0177);
  parts->grpc = builder.BuildAndStart();
  umask(mask);
  if (parts->grpc == nullptr) {
    return absl::AlreadyExistsError(
        "cannot listen; set GRPC_VERBOSITY=error to see why");
  }
  for (size_t i = 0; i < endpoints.size(); ++i) {
    Endpoint& endpoint = endpoints[i];
    endpoint.port = static_cast<uint16_t>(ports[i]);
    if (!endpoint.socket_path.empty())
      chmod(endpoint.socket_path.c_str(), endpoint.mode);
    parts->addresses.push_back(endpoint.Address());
  }
  std::unique_ptr<Server> server(new Server(std::move(parts)));
  server->SetServing(false);
  return server;
}

Server::Server(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Server::~Server() {
  parts_->service.calls().Close(
      absl::UnavailableError("the server is shutting down"));
  parts_->host->StopSources();
  SetServing(false);
  parts_->grpc->Shutdown(std::chrono::system_clock::now() + kFarewell);
}

library::Host& Server::host() { return *parts_->host; }

const std::vector<std::string>& Server::addresses() const {
  return parts_->addresses;
}

void Server::SetServing(bool serving) {
  if (auto* const health = parts_->grpc->GetHealthCheckService()) {
    health->SetServingStatus(v1::Sampler::service_full_name(), serving);
    health->SetServingStatus("", serving);
    health->SetServingStatus("liveness", true);
  }
}

}  // namespace readonce::service
