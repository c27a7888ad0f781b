#include "client/cli/flags/backend_flags.h"

#include <unistd.h>

#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "daemon/program/grpc_setup.h"
#include "daemon/program/text_file.h"
#include "entropy/status_macros.h"

namespace readonce::cli {

BackendFlags::BackendFlags(FlagParser& flags, bool with_sources) {
  flags.Group("Server");
  flags.Text("--server", "ADDRESS",
             "HOST:PORT or unix:PATH, or several with commas", servers_);
  flags.Switch("--tls", "Use TLS, trusting the system's authorities", tls_);
  flags.Text("--tls-ca", "FILE", "Use TLS, trusting this authority", tls_ca_);
  flags.Text("--tls-cert", "FILE", "This client's certificate, for mutual TLS",
             tls_cert_);
  flags.Text("--tls-key", "FILE", "Its key", tls_key_);
  if (with_sources) source_flags_.AddTo(flags.app());
}

void BackendFlags::DefaultToADaemon() {
  constexpr const char* kPackagedSocket = "/run/readonce/readonce.sock";
  if (has_server()) return;
  servers_ = access(kPackagedSocket, F_OK) == 0
                 ? absl::StrCat("unix:", kPackagedSocket)
                 : program::kDefaultAddress;
}

absl::StatusOr<std::unique_ptr<Backend>> BackendFlags::Open() const {
  if (!has_server()) {
    v1::Config config;
    source_flags_.ApplyTo(config);
    return NewLocalBackend(config);
  }
  if (source_flags_.has_details() || sources().size() > 1) {
    return absl::InvalidArgumentError(
        "with --server, --source may name one of the server's sources; the "
        "other source options belong to readonced");
  }
  std::vector<std::string> addresses = absl::StrSplit(servers_, ',');
  for (std::string& address : addresses) {
    absl::StripAsciiWhitespace(&address);
    if (!absl::StrContains(address, ':') ||
        absl::StartsWith(address, "http:") ||
        absl::StartsWith(address, "https:")) {
      return absl::InvalidArgumentError(
          "server must be HOST:PORT or unix:PATH; got '" + address + "'");
    }
  }
  RO_ASSIGN_OR_RETURN(const std::optional<client::Tls> tls, LoadTls());
  const bool any_source = sources().empty() || sources().front() == "auto";
  return NewRemoteBackend(addresses, tls, any_source ? "" : sources().front());
}

absl::StatusOr<std::optional<client::Tls>> BackendFlags::LoadTls() const {
  if (tls_cert_.empty() != tls_key_.empty()) {
    return absl::InvalidArgumentError("--tls-cert and --tls-key go together");
  }
  if (!tls_ && tls_ca_.empty() && tls_cert_.empty()) {
    return std::nullopt;
  }
  client::Tls tls;
  for (const auto& [path, pem] : {std::pair(&tls_ca_, &tls.authority),
                                  std::pair(&tls_cert_, &tls.certificate),
                                  std::pair(&tls_key_, &tls.key)}) {
    if (path->empty()) continue;
    RO_ASSIGN_OR_RETURN(*pem, program::ReadTextFile(*path));
    if (!absl::StrContains(*pem, "-----BEGIN ")) {
      return absl::InvalidArgumentError(*path + " is not a PEM file");
    }
  }
  return tls;
}

}  // namespace readonce::cli
