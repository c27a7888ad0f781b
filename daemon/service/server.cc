#include "daemon/service/server.h"

#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <climits>
#include <map>
#include <optional>
#include <utility>

#include "daemon/service/acceptor.h"
#include "daemon/service/config.h"
#include "daemon/service/renewable_tls.h"
#include "daemon/service/sampler_calls.h"
#include "daemon/service/standard_calls.h"
#include "entropy/status_macros.h"

namespace readonce::service {
namespace {

// How long streams get to take their last messages before they are cut off.
constexpr std::chrono::milliseconds kFarewell(400);

void Tune(grpc::ServerBuilder& builder) {
  // Turn off gRPC's size limit and its decompression. The RequestGate does both
  // jobs, before the memory is spent.
  builder.SetMaxReceiveMessageSize(-1);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);
  // Keep gRPC from widening the flow-control window, or each stream could send
  // megabytes that nobody has asked for.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  // Send no pings, since a client process that is merely stopped would not
  // answer them. The class Connections finds the clients that have vanished.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, INT_MAX);
  builder.AddChannelArgument(
      GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 10'000);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
}

// Returns a function that hands an accepted connection to the server. It may be
// called once the server has been built.
std::function<void(int)> NewEntrance(
    grpc::ServerBuilder& builder,
    const std::shared_ptr<grpc::ServerCredentials>& credentials, int listener) {
  using Entrance = grpc::experimental::ExternalConnectionAcceptor;
  const std::shared_ptr<Entrance> entrance =
      builder.experimental().AddExternalConnectionAcceptor(
          grpc::ServerBuilder::experimental_type::ExternalConnectionType::
              FROM_FD,
          credentials);
  return [entrance, listener](int descriptor) {
    Entrance::NewConnectionParameters connection;
    connection.listener_fd = listener;
    connection.fd = descriptor;
    entrance->HandleNewConnection(&connection);
  };
}

absl::StatusOr<std::vector<Endpoint>> EndpointsOf(const v1::Config& config) {
  std::vector<Endpoint> endpoints;
  for (const v1::Listener& listener : config.listen()) {
    RO_ASSIGN_OR_RETURN(endpoints.emplace_back(), CheckListener(listener));
  }
  return endpoints;
}

absl::StatusOr<HealthResponse> CheckHealth(const HealthRequest& request,
                                           bool serving) {
  HealthResponse response = HealthOf(request.service(), serving);
  if (response.status() == HealthResponse::SERVICE_UNKNOWN)
    return absl::NotFoundError("there is no such service");
  return response;
}

}  // namespace

// Each member is declared after those that it depends on.
struct Server::Parts final : grpc::CallbackGenericService {
  Parts(v1::Config first, std::unique_ptr<library::Host> opened)
      : config(std::move(first)),
        gate(connections, opened->limits()),
        host(std::move(opened)) {}

  grpc::ServerGenericBidiReactor* CreateReactor(
      grpc::GenericCallbackServerContext* context) override {
    const std::shared_ptr<Call> call =
        NewCall(context->method(), {*context, calls, gate});
    // The base class's reactor answers UNIMPLEMENTED.
    if (call == nullptr) return CallbackGenericService::CreateReactor(context);
    call->Start();
    return call.get();
  }

  std::shared_ptr<Call> NewCall(const std::string& method,
                                Call::Setting setting) {
    if (method == "/readonce.v1.Sampler/Subscribe")
      return std::make_shared<SubscribeCall>(setting, *host);
    if (method == "/readonce.v1.Sampler/Estimate")
      return std::make_shared<QuestionCall<v1::EstimateResponse>>(
          setting, *host, &workers::Dispatcher::Estimate);
    if (method == "/readonce.v1.Sampler/Solve")
      return std::make_shared<QuestionCall<v1::SolveResponse>>(
          setting, *host, &workers::Dispatcher::Solve);
    if (method == "/readonce.v1.Sampler/ListModels")
      return std::make_shared<
          QuickCall<v1::ListModelsRequest, v1::ListModelsResponse>>(
          setting, [this](const auto&) { return host->ListModels(); });
    if (method == "/readonce.v1.Sampler/GetStatus")
      return std::make_shared<
          QuickCall<v1::GetStatusRequest, v1::GetStatusResponse>>(
          setting, [this](const auto&) { return host->GetStatus(); });
    if (method == "/grpc.health.v1.Health/Check")
      return std::make_shared<QuickCall<HealthRequest, HealthResponse>>(
          setting, [this](const HealthRequest& request) {
            return CheckHealth(request, serving);
          });
    if (method == "/grpc.health.v1.Health/Watch")
      return std::make_shared<WatchCall>(setting, serving, host->scheduler());
    if (method ==
            "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo" ||
        method == "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo")
      return std::make_shared<ReflectionCall>(setting);
    return nullptr;
  }

  const v1::Config config;  // As it was at the start.
  std::vector<std::string> addresses;
  std::atomic<bool> serving = false;
  Connections connections;
  RequestGate gate;
  std::unique_ptr<library::Host> host;
  Calls calls;
  std::map<int, std::shared_ptr<RenewableTls>> tls;  // By index in `config`.
  std::unique_ptr<grpc::Server> grpc;
  std::optional<Acceptor> acceptor;
};

absl::StatusOr<std::unique_ptr<Server>> Server::Start(
    const v1::Config& config) {
  RO_ASSIGN_OR_RETURN(auto host, library::Host::Open(config));
  auto parts = std::make_unique<Parts>(config, std::move(host));
  RO_ASSIGN_OR_RETURN(const std::vector<Endpoint> endpoints,
                      EndpointsOf(config));

  grpc::ServerBuilder builder;
  Tune(builder);
  builder.RegisterCallbackGenericService(parts.get());
  std::vector<Acceptor::Door> doors;
  for (int i = 0; i < config.listen_size(); ++i) {
    RO_ASSIGN_OR_RETURN(auto socket,
                        ListeningSocket::Open(endpoints[i], endpoints));
    parts->addresses.push_back(socket->Description());
    auto credentials = grpc::InsecureServerCredentials();
    if (config.listen(i).has_tls())
      credentials = parts->tls[i] =
          std::make_shared<RenewableTls>(endpoints[i]);
    auto admit = NewEntrance(builder, credentials, socket->descriptor());
    doors.push_back({std::move(socket), std::move(admit)});
  }
  parts->grpc = builder.BuildAndStart();
  if (parts->grpc == nullptr)
    return absl::AlreadyExistsError(
        "cannot listen; set GRPC_VERBOSITY=error to see why");
  parts->acceptor.emplace(
      std::move(doors), parts->connections, [&running = *parts->host] {
        return std::chrono::seconds(running.limits().peer_timeout());
      });
  return std::unique_ptr<Server>(new Server(std::move(parts)));
}

Server::Server(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Server::~Server() {
  parts_->acceptor.reset();
  SetServing(false);
  parts_->calls.Close(absl::UnavailableError("the server is shutting down"));
  parts_->host->StopSources();
  parts_->grpc->Shutdown(std::chrono::system_clock::now() + kFarewell);
}

absl::StatusOr<std::vector<std::string>> Server::Reload(
    const v1::Config& config, entropy::Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(const std::vector<Endpoint> endpoints,
                      EndpointsOf(config));
  for (const Endpoint& endpoint : endpoints) {
    if (!endpoint.complaint.empty())
      return absl::InvalidArgumentError(endpoint.complaint);
  }
  RO_RETURN_IF_ERROR(parts_->host->Reload(config, waiter));
  parts_->gate.SetLimits(parts_->host->limits());
  for (const auto& [index, tls] : parts_->tls) {
    const std::string running =
        WithoutKeys(parts_->config.listen(index)).SerializeAsString();
    // Try the listener's old position first, since two listeners on port 0 look
    // alike.
    for (int step = 0; step < config.listen_size(); ++step) {
      const int i = (index + step) % config.listen_size();
      if (WithoutKeys(config.listen(i)).SerializeAsString() != running)
        continue;
      tls->Renew(endpoints[i]);
      break;
    }
  }
  return FixedSettingsThatDiffer(parts_->config, config);
}

library::Host& Server::host() { return *parts_->host; }

const std::vector<std::string>& Server::addresses() const {
  return parts_->addresses;
}

void Server::SetServing(bool serving) { parts_->serving = serving; }

}  // namespace readonce::service
