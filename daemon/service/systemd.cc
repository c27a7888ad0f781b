#include "daemon/service/systemd.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "daemon/service/listeners.h"
#include "entropy/file.h"

namespace readonce::service {
namespace {

std::optional<int64_t> NumberInEnvironment(const char* name) {
  const char* const text = std::getenv(name);
  int64_t number = 0;
  if (text == nullptr || !absl::SimpleAtoi(text, &number)) return std::nullopt;
  return number;
}

bool HasOption(int descriptor, int option, int wanted) {
  int value = 0;
  socklen_t size = sizeof(value);
  return getsockopt(descriptor, SOL_SOCKET, option, &value, &size) == 0 &&
         value == wanted;
}

// Returns the descriptor's address, or nothing unless it is a stream socket
// that listens on a port or a path.
std::optional<Endpoint> EndpointOf(int descriptor) {
  union {
    sockaddr_storage room;
    sockaddr any;
    sockaddr_un local;
    sockaddr_in four;
    sockaddr_in6 six;
  } name{};
  socklen_t size = sizeof(name);
  if (!HasOption(descriptor, SO_TYPE, SOCK_STREAM) ||
      !HasOption(descriptor, SO_ACCEPTCONN, 1) ||
      getsockname(descriptor, &name.any, &size) != 0)
    return std::nullopt;
  Endpoint endpoint;
  const int family = name.any.sa_family;
  if (family == AF_UNIX && name.local.sun_path[0] != '\0') {
    endpoint.socket_path = name.local.sun_path;
    return endpoint;
  }
  if (family != AF_INET && family != AF_INET6) return std::nullopt;
  std::array<char, INET6_ADDRSTRLEN> host{};
  const bool is_six = family == AF_INET6;
  inet_ntop(
      family,
      is_six ? static_cast<void*>(&name.six.sin6_addr) : &name.four.sin_addr,
      host.data(), host.size());
  endpoint.host = host.data();
  endpoint.port = ntohs(is_six ? name.six.sin6_port : name.four.sin_port);
  return endpoint;
}

absl::StatusOr<std::vector<InheritedSocket>> FindInheritedSockets() {
  std::vector<InheritedSocket> sockets;
  if (NumberInEnvironment("LISTEN_PID") != getpid()) return sockets;
  // The passed descriptors follow standard input, output and error.
  constexpr int kFirst = 3;
  const int64_t count = NumberInEnvironment("LISTEN_FDS").value_or(0);
  for (int descriptor = kFirst; descriptor - kFirst < count; ++descriptor) {
    const std::optional<Endpoint> endpoint = EndpointOf(descriptor);
    if (!endpoint) {
      return absl::InvalidArgumentError(absl::StrCat(
          "descriptor ", descriptor,
          " from systemd does not listen on a port or a path; give the socket "
          "unit ListenStream= and Accept=no"));
    }
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK);
    sockets.push_back({descriptor, endpoint->Address()});
  }
  return sockets;
}

}  // namespace

const absl::StatusOr<std::vector<InheritedSocket>>& InheritedSockets() {
  static const auto kSockets = FindInheritedSockets();
  return kSockets;
}

void NotifySystemd(const std::string& state) {
  const char* const variable = std::getenv("NOTIFY_SOCKET");
  std::string path = variable != nullptr ? variable : "";
  sockaddr_un name{};
  if (path.empty() || path.size() >= sizeof(name.sun_path)) return;
  // An @ stands for the NUL that begins an abstract socket's name.
  if (path[0] == '@') path[0] = '\0';
  name.sun_family = AF_UNIX;
  path.copy(name.sun_path, path.size());
  const entropy::File sender(socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  // If this fails, systemd reports the silence.
  sendto(sender.descriptor(), state.data(), state.size(), MSG_NOSIGNAL,
         reinterpret_cast<const sockaddr*>(&name),
         offsetof(sockaddr_un, sun_path) + path.size());
}

std::optional<std::chrono::microseconds> WatchdogTimeout() {
  const int64_t timeout = NumberInEnvironment("WATCHDOG_USEC").value_or(0);
  // The variables may have been inherited from the process that is watched.
  if (timeout <= 0 ||
      NumberInEnvironment("WATCHDOG_PID").value_or(getpid()) != getpid())
    return std::nullopt;
  return std::chrono::microseconds(timeout);
}

}  // namespace readonce::service
