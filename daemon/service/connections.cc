#include "daemon/service/connections.h"

#include <fcntl.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <algorithm>
#include <climits>
#include <utility>

#include "entropy/file.h"

namespace readonce::service {
namespace {

// Returns a socket option, or zero if it cannot be read.
template <typename Value>
Value Option(int descriptor, int level, int name) {
  Value value{};
  socklen_t size = sizeof(value);
  getsockopt(descriptor, level, name, &value, &size);
  return value;
}

void SetOption(int descriptor, int level, int name, int value) {
  setsockopt(descriptor, level, name, &value, sizeof(value));
}

// Duplicates the descriptor, so that it cannot be reused for another socket
// meanwhile. The result is not open if the socket has already been closed.
entropy::File Duplicate(int descriptor, uint64_t cookie) {
  entropy::File copy(fcntl(descriptor, F_DUPFD_CLOEXEC, 0));
  if (Option<uint64_t>(copy.descriptor(), SOL_SOCKET, SO_COOKIE) != cookie)
    return entropy::File();
  return copy;
}

}  // namespace

bool Connections::Socket::IsOpen() const {
  return Option<uint64_t>(descriptor, SOL_SOCKET, SO_COOKIE) == cookie;
}

void Connections::Add(int descriptor, std::chrono::seconds peer_timeout) {
  sockaddr_in6 address{};  // IPv4 keeps its port at the same offset.
  socklen_t size = sizeof(address);
  getpeername(descriptor, reinterpret_cast<sockaddr*>(&address), &size);
  const Peer peer =
      address.sin6_family == AF_UNIX ? 0 : ntohs(address.sin6_port);
  if (peer == 0) {
    SetOption(descriptor, SOL_SOCKET, SO_PEEK_OFF, INT_MAX);
  } else {
    // Use TCP keepalive. The client's kernel answers its probes even if the
    // client process is stopped, whereas HTTP/2's pings would go unanswered.
    constexpr int kProbes = 6;
    const auto timeout = static_cast<int>(peer_timeout.count());
    SetOption(descriptor, SOL_SOCKET, SO_KEEPALIVE, 1);
    SetOption(descriptor, IPPROTO_TCP, TCP_KEEPIDLE, timeout / 2);
    SetOption(descriptor, IPPROTO_TCP, TCP_KEEPINTVL,
              std::max(timeout / 2 / kProbes, 1));
    SetOption(descriptor, IPPROTO_TCP, TCP_KEEPCNT, kProbes);
    SetOption(descriptor, IPPROTO_TCP, TCP_NODELAY, 1);
  }
  const std::lock_guard lock(mutex_);
  groups_[peer].sockets.insert_or_assign(
      descriptor,
      Socket{descriptor, Option<uint64_t>(descriptor, SOL_SOCKET, SO_COOKIE)});
}

uint64_t Connections::BytesFrom(Peer peer) {
  const std::lock_guard lock(mutex_);
  const auto found = groups_.find(peer);
  if (found == groups_.end()) return 0;
  Group& group = found->second;
  for (auto& [descriptor, socket] : group.sockets) {
    // A Unix socket has no counter. But its offset for MSG_PEEK, which gRPC
    // never uses, falls by each byte that is read.
    const uint64_t bytes =
        peer == 0 ? INT_MAX - Option<int>(descriptor, SOL_SOCKET, SO_PEEK_OFF)
                  : Option<tcp_info>(descriptor, IPPROTO_TCP, TCP_INFO)
                        .tcpi_bytes_received;
    if (bytes <= socket.bytes || !socket.IsOpen()) continue;
    group.bytes += bytes - std::exchange(socket.bytes, bytes);
    if (peer != 0 || bytes < INT_MAX / 2) continue;
    if (const entropy::File same = Duplicate(descriptor, socket.cookie);
        same.is_open())
      SetOption(same.descriptor(), SOL_SOCKET, SO_PEEK_OFF, INT_MAX);
    socket.bytes = 0;
  }
  return group.bytes;
}

// Keepalive is not enough: it is off while data waits to be sent, and TCP then
// retransmits for a quarter of an hour. TCP_USER_TIMEOUT would not do either,
// since it also cuts off a client that is alive but not reading.
void Connections::CutOffVanished(std::chrono::seconds peer_timeout) {
  const std::lock_guard lock(mutex_);
  for (auto& [peer, group] : groups_) {
    std::erase_if(group.sockets,
                  [](const auto& entry) { return !entry.second.IsOpen(); });
    if (peer == 0) continue;
    for (auto& [descriptor, socket] : group.sockets) {
      const auto info = Option<tcp_info>(descriptor, IPPROTO_TCP, TCP_INFO);
      if (std::exchange(socket.packets_in, info.tcpi_segs_in) !=
          info.tcpi_segs_in)
        socket.packets_out = info.tcpi_segs_out;
      // One lost packet proves nothing.
      const bool unanswered = info.tcpi_segs_out - socket.packets_out >= 2;
      if (!unanswered || std::chrono::milliseconds(info.tcpi_last_ack_recv) <
                             peer_timeout * 11 / 12)
        continue;
      const entropy::File same = Duplicate(descriptor, socket.cookie);
      // With a linger time of 0, closing the socket drops any unsent data.
      const linger at_once{1, 0};
      setsockopt(same.descriptor(), SOL_SOCKET, SO_LINGER, &at_once,
                 sizeof(at_once));
      shutdown(same.descriptor(), SHUT_RDWR);
    }
  }
  std::erase_if(groups_, [](const auto& entry) {
    return entry.first != 0 && entry.second.sockets.empty();
  });
}

}  // namespace readonce::service
