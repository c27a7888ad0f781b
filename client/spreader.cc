#include "client/spreader.h"

#include <netdb.h>

#include <algorithm>
#include <array>
#include <random>
#include <set>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"

namespace readonce::client {
namespace {

constexpr std::chrono::seconds kLookUpInterval(30);

}  // namespace

Spreader::Spreader(const std::string& target, Connect connect)
    : connect_(std::move(connect)) {
  absl::string_view name = target;
  if (!absl::ConsumePrefix(&name, "dns:///"))
    absl::ConsumePrefix(&name, "dns:");
  // Other schemes, IPv6 addresses and other name servers are left to gRPC.
  if (uint32_t port = 0;
      absl::StrContains(name, ':') && !absl::StrContains(name, '/') &&
      !absl::StartsWith(name, "unix") &&
      absl::SimpleAtoi(name.substr(name.find(':') + 1), &port))
    authority_ = std::string(name);
}

Spreader::Channel Spreader::Next() {
  if (authority_.empty()) return nullptr;
  const std::lock_guard lock(mutex_);
  if (const auto now = std::chrono::steady_clock::now(); now >= stale_at_) {
    stale_at_ = now + kLookUpInterval;
    if (std::vector<std::string> found = Resolve(); found != addresses_) {
      addresses_ = found;
      channels_.clear();
      // This only orders addresses. No sample depends on it.
      std::mt19937 order(std::random_device{}());
      std::shuffle(found.begin(), found.end(), order);
      for (size_t i = 0; i < found.size(); ++i) {
        channels_.push_back(
            connect_("ipv6:" + absl::StrJoin(found, ","), authority_));
        std::rotate(found.begin(), found.begin() + 1, found.end());
      }
    }
  }
  return channels_.empty() ? nullptr : channels_[calls_++ % channels_.size()];
}

// Returns the addresses sorted, and all written as IPv6, since an address list
// in gRPC must be of one family.
std::vector<std::string> Spreader::Resolve() const {
  const size_t colon = authority_.find(':');
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* first = nullptr;
  if (getaddrinfo(authority_.substr(0, colon).c_str(), nullptr, &hints,
                  &first) != 0)
    return {};
  std::set<std::string> four;
  std::set<std::string> six;
  for (const addrinfo* found = first; found != nullptr;
       found = found->ai_next) {
    std::array<char, NI_MAXHOST> host{};
    if (getnameinfo(found->ai_addr, found->ai_addrlen, host.data(), host.size(),
                    nullptr, 0, NI_NUMERICHOST) != 0)
      continue;
    const bool is_four = found->ai_family == AF_INET;
    (is_four ? four : six)
        .insert(absl::StrCat(is_four ? "[::ffff:" : "[", host.data(), "]",
                             authority_.substr(colon)));
  }
  freeaddrinfo(first);
  // One IPv4 and one IPv6 address are taken to be one machine, as for
  // localhost.
  if (four.size() <= 1 && six.size() <= 1) return {};
  four.merge(six);
  return {four.begin(), four.end()};
}

}  // namespace readonce::client
