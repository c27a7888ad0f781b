#include "client/cli/session.h"

#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "daemon/service/text_file.h"
#include "daemon/workers/limits.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

absl::StatusOr<std::optional<client::Tls>> LoadTls(
    const Connection& connection) {
  if (connection.tls_cert.empty() != connection.tls_key.empty()) {
    return absl::InvalidArgumentError("--tls-cert and --tls-key go together");
  }
  if (!connection.tls && connection.tls_ca.empty() &&
      connection.tls_cert.empty()) {
    return std::nullopt;
  }
  client::Tls tls;
  for (const auto& [path, pem] :
       {std::pair(&connection.tls_ca, &tls.authority),
        std::pair(&connection.tls_cert, &tls.certificate),
        std::pair(&connection.tls_key, &tls.key)}) {
    if (path->empty()) continue;
    RO_ASSIGN_OR_RETURN(*pem, service::ReadTextFile(*path));
    if (!absl::StrContains(*pem, "-----BEGIN ")) {
      return absl::InvalidArgumentError(*path + " is not a PEM file");
    }
  }
  return tls;
}

}  // namespace

absl::StatusOr<Session> Session::Open(const Connection& connection) {
  service::SetUpGrpc();
  if (connection.servers.empty()) {
    v1::Config config = connection.local;
    *config.mutable_limits() = workers::MachineLimits();
    RO_ASSIGN_OR_RETURN(std::unique_ptr<service::Server> server,
                        service::Server::Start(config));
    client::Client client({{"in this process", server->InProcessChannel()}});
    return Session{std::move(server), std::move(client)};
  }
  std::vector<std::string> addresses = absl::StrSplit(connection.servers, ',');
  for (std::string& address : addresses) {
    absl::StripAsciiWhitespace(&address);
    if (!absl::StrContains(address, ':') ||
        absl::StartsWith(address, "http:") ||
        absl::StartsWith(address, "https:")) {
      return absl::InvalidArgumentError(
          "server must be HOST:PORT or unix:PATH; got '" + address + "'");
    }
  }
  RO_ASSIGN_OR_RETURN(const std::optional<client::Tls> tls,
                      LoadTls(connection));
  return Session{nullptr, client::Client::Connect(addresses, tls)};
}

}  // namespace readonce::cli
