#include "daemon/service/listening_socket.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "daemon/service/systemd.h"
#include "entropy/status_macros.h"

namespace readonce::service {
namespace {

using entropy::ErrorText;
using entropy::File;

absl::Status CannotListen(const Endpoint& endpoint, const std::string& cause) {
  return absl::AlreadyExistsError(
      absl::StrCat("cannot listen on ", endpoint.Address(), ": ", cause,
                   "; choose another address with --listen"));
}

File NewSocket(int family) {
  return File(socket(family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
}

}  // namespace

absl::StatusOr<std::unique_ptr<ListeningSocket>> ListeningSocket::Open(
    const Endpoint& endpoint, std::span<const Endpoint> all) {
  std::unique_ptr<ListeningSocket> opened(new ListeningSocket(endpoint));
  RO_ASSIGN_OR_RETURN(const auto inherited, InheritedSockets());
  for (const InheritedSocket& socket : inherited) {
    if (socket.address != endpoint.Address()) continue;
    // Use a duplicate, since the original must last as long as the process.
    opened->socket_ = File(fcntl(socket.descriptor, F_DUPFD_CLOEXEC, 0));
    if (!opened->socket_.is_open()) return CannotListen(endpoint, ErrorText());
    opened->inherited_ = true;
    return opened;
  }
  RO_RETURN_IF_ERROR(endpoint.socket_path.empty() ? opened->BindPort(all)
                                                  : opened->BindPath());
  if (listen(opened->descriptor(), SOMAXCONN) != 0)
    return CannotListen(endpoint, ErrorText());
  return opened;
}

ListeningSocket::~ListeningSocket() {
  if (owns_path_) unlink(endpoint_.socket_path.c_str());
}

absl::Status ListeningSocket::BindPort(std::span<const Endpoint> all) {
  sockaddr_in four{};
  sockaddr_in6 six{};
  bool is_six =
      inet_pton(AF_INET6, endpoint_.host.c_str(), &six.sin6_addr) == 1;
  const bool any_six = is_six && IN6_IS_ADDR_UNSPECIFIED(&six.sin6_addr);
  socket_ = NewSocket(is_six ? AF_INET6 : AF_INET);
  both_families_ =
      any_six && std::ranges::none_of(all, [&](const Endpoint& other) {
        return other.port == endpoint_.port && other.port != 0 &&
               !absl::StrContains(other.host, ':');
      });
  // On a machine with no IPv6, `[::]` falls back to IPv4 alone.
  if (!socket_.is_open() && errno == EAFNOSUPPORT && both_families_) {
    endpoint_.host = "0.0.0.0";
    is_six = both_families_ = false;
    socket_ = NewSocket(AF_INET);
  }
  if (!socket_.is_open()) return CannotListen(endpoint_, ErrorText());

  const int yes = 1;
  setsockopt(descriptor(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes));
  const int six_only = any_six && !both_families_ ? 1 : 0;
  if (is_six)
    setsockopt(descriptor(), IPPROTO_IPV6, IPV6_V6ONLY, &six_only,
               sizeof(six_only));
  inet_pton(AF_INET, endpoint_.host.c_str(), &four.sin_addr);
  four.sin_family = AF_INET;
  six.sin6_family = AF_INET6;
  four.sin_port = six.sin6_port = htons(endpoint_.port);
  auto* const address = is_six ? reinterpret_cast<sockaddr*>(&six)
                               : reinterpret_cast<sockaddr*>(&four);
  socklen_t size = is_six ? sizeof(six) : sizeof(four);
  if (bind(descriptor(), address, size) != 0 ||
      getsockname(descriptor(), address, &size) != 0)
    return CannotListen(endpoint_, ErrorText());
  endpoint_.port = ntohs(is_six ? six.sin6_port : four.sin_port);
  return absl::OkStatus();
}

absl::Status ListeningSocket::BindPath() {
  const std::string& path = endpoint_.socket_path;
  struct stat info {};
  const bool exists = lstat(path.c_str(), &info) == 0;
  if (exists && !S_ISSOCK(info.st_mode))
    return CannotListen(endpoint_, "a file is in the way");
  // Take a lock file, or two daemons that both found a dead socket would both
  // replace it.
  lock_ = File(open((path + ".lock").c_str(),
                    O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600));
  if (!lock_.is_open()) return CannotListen(endpoint_, ErrorText());

  sockaddr_un name{};
  name.sun_family = AF_UNIX;
  path.copy(name.sun_path, sizeof(name.sun_path) - 1);
  const auto* const address = reinterpret_cast<const sockaddr*>(&name);
  const auto is_live = [&] {
    const File probe = NewSocket(AF_UNIX);
    return connect(probe.descriptor(), address, sizeof(name)) == 0 ||
           errno != ECONNREFUSED;
  };
  if (flock(lock_.descriptor(), LOCK_EX | LOCK_NB) != 0 ||
      (exists && is_live()))
    return CannotListen(endpoint_, "it is already in use");
  if (exists) unlink(path.c_str());

  socket_ = NewSocket(AF_UNIX);
  owns_path_ = bind(descriptor(), address, sizeof(name)) == 0;
  // Nobody can connect before it listens, so its first mode does no harm.
  if (!owns_path_ || chmod(path.c_str(), endpoint_.mode) != 0)
    return CannotListen(endpoint_, ErrorText());
  return absl::OkStatus();
}

}  // namespace readonce::service
