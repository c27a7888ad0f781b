#include "daemon/service/listeners.h"

#include <arpa/inet.h>
#include <openssl/pem.h>
#include <sys/un.h>

#include <charconv>
#include <memory>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "daemon/program/text_file.h"
#include "entropy/status_macros.h"

namespace readonce::service {
namespace {

absl::Status Invalid(const std::string& address, absl::string_view problem) {
  return absl::InvalidArgumentError(
      absl::StrCat("address '", address, "' ", problem));
}

absl::StatusOr<Endpoint> ParseTcp(const std::string& address,
                                  bool may_be_public,
                                  absl::string_view remedy) {
  const size_t colon = address.rfind(':');
  uint32_t port = 0;
  if (colon == std::string::npos ||
      !absl::SimpleAtoi(address.substr(colon + 1), &port) || port > 65535) {
    return Invalid(address,
                   "must be HOST:PORT, with a port up to 65535, or unix:PATH");
  }
  Endpoint endpoint;
  endpoint.port = static_cast<uint16_t>(port);
  endpoint.host = std::string(absl::StripSuffix(
      absl::StripPrefix(absl::string_view(address).substr(0, colon), "["),
      "]"));
  // localhost always means IPv4. If either of its two addresses would do, two
  // daemons could both listen on localhost at the same port.
  if (endpoint.host == "localhost") endpoint.host = "127.0.0.1";
  in_addr four{};
  in6_addr six{};
  bool loopback = false;
  if (inet_pton(AF_INET, endpoint.host.c_str(), &four) == 1) {
    loopback = ntohl(four.s_addr) >> 24 == 127;
  } else if (inet_pton(AF_INET6, endpoint.host.c_str(), &six) == 1) {
    loopback = IN6_IS_ADDR_LOOPBACK(&six);
  } else {
    return Invalid(address, "must have localhost or an IP address as its host");
  }
  if (!loopback && !may_be_public) {
    return Invalid(
        address, absl::StrCat("can be reached from other machines; ", remedy));
  }
  return endpoint;
}

absl::StatusOr<Endpoint> ParseUnix(const v1::Listener& listener) {
  absl::string_view path = absl::StripPrefix(listener.address(), "unix:");
  if (absl::StartsWith(path, "///")) path.remove_prefix(2);
  if (path.empty() || path.size() >= sizeof(sockaddr_un::sun_path)) {
    return Invalid(listener.address(), "must have a path of 1 to 107 bytes");
  }
  Endpoint endpoint;
  endpoint.socket_path = std::string(path);
  if (const std::string& mode = listener.mode(); !mode.empty()) {
    const char* const end = mode.data() + mode.size();
    if (std::from_chars(mode.data(), end, endpoint.mode, 8).ptr != end ||
        mode.size() > 4 || endpoint.mode > 0777) {
      return absl::InvalidArgumentError("mode must be octal, such as \"0660\"");
    }
  }
  return endpoint;
}

template <typename T, auto kFree>
using Owned =
    std::unique_ptr<T, std::integral_constant<decltype(kFree), kFree>>;

template <typename T, auto kFree, typename Read>
Owned<T, kFree> FromPem(const std::string& pem, Read read) {
  const Owned<BIO, BIO_free> input(
      BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())));
  // The empty passphrase keeps OpenSSL from prompting for one.
  return Owned<T, kFree>(
      read(input.get(), nullptr, nullptr, const_cast<char*>("")));
}

bool WholeChainReads(const std::string& pem) {
  constexpr const char* kBegin = "-----BEGIN CERTIFICATE";
  for (size_t at = pem.find(kBegin); at != std::string::npos;
       at = pem.find(kBegin, at + 1)) {
    if (!FromPem<X509, X509_free>(pem.substr(at), PEM_read_bio_X509))
      return false;
  }
  return true;
}

absl::Status LoadKeys(const v1::Tls& tls, Endpoint& endpoint) {
  if (tls.certificate().empty() || tls.key().empty()) {
    return absl::InvalidArgumentError("tls needs both certificate and key");
  }
  RO_ASSIGN_OR_RETURN(endpoint.certificate,
                      program::ReadTextFile(tls.certificate()));
  RO_ASSIGN_OR_RETURN(endpoint.key, program::ReadTextFile(tls.key()));
  const auto certificate =
      FromPem<X509, X509_free>(endpoint.certificate, PEM_read_bio_X509);
  const auto key =
      FromPem<EVP_PKEY, EVP_PKEY_free>(endpoint.key, PEM_read_bio_PrivateKey);
  if (!certificate)
    return absl::InvalidArgumentError(tls.certificate() +
                                      " must be a whole PEM certificate");
  if (!key)
    return absl::InvalidArgumentError(tls.key() +
                                      " must be a PEM key with no passphrase");
  if (X509_check_private_key(certificate.get(), key.get()) != 1) {
    return absl::InvalidArgumentError(absl::StrCat(
        tls.certificate(), " and ", tls.key(),
        " do not match; give a certificate and its unencrypted key"));
  }
  if (X509_cmp_current_time(X509_get0_notAfter(certificate.get())) < 0)
    endpoint.complaint = tls.certificate() + " has expired; renew it";
  if (!WholeChainReads(endpoint.certificate))
    return absl::InvalidArgumentError(
        tls.certificate() + " has a damaged certificate after its first");
  if (tls.client_ca().empty()) return absl::OkStatus();
  RO_ASSIGN_OR_RETURN(endpoint.client_ca,
                      program::ReadTextFile(tls.client_ca()));
  if (!FromPem<X509, X509_free>(endpoint.client_ca, PEM_read_bio_X509)) {
    return absl::InvalidArgumentError(tls.client_ca() +
                                      " must be a PEM certificate");
  }
  return absl::OkStatus();
}

}  // namespace

std::string Endpoint::Address() const {
  if (!socket_path.empty()) return "unix:" + socket_path;
  return absl::StrContains(host, ':') ? absl::StrCat("[", host, "]:", port)
                                      : absl::StrCat(host, ":", port);
}

absl::StatusOr<Endpoint> CheckListener(const v1::Listener& listener) {
  const bool is_unix = absl::StartsWith(listener.address(), "unix:");
  if (!is_unix && !listener.mode().empty()) {
    return absl::InvalidArgumentError("mode goes only with a unix: address");
  }
  if (listener.has_tls() && listener.insecure()) {
    return absl::InvalidArgumentError("give either tls or insecure, not both");
  }
  RO_ASSIGN_OR_RETURN(
      Endpoint endpoint,
      is_unix ? ParseUnix(listener)
              : ParseTcp(listener.address(),
                         listener.has_tls() || listener.insecure(),
                         "configure tls for it, or set insecure (--insecure)"));
  if (listener.has_tls())
    RO_RETURN_IF_ERROR(LoadKeys(listener.tls(), endpoint));
  return endpoint;
}

absl::StatusOr<Endpoint> CheckMetricsListener(
    const v1::MetricsListener& listener) {
  return ParseTcp(
      listener.address(), listener.insecure(),
      "metrics have no TLS, so set insecure (--insecure) to allow that");
}

}  // namespace readonce::service
