#ifndef READONCE_DAEMON_SERVICE_CONNECTIONS_H_
#define READONCE_DAEMON_SERVICE_CONNECTIONS_H_

#include <chrono>
#include <cstdint>
#include <map>
#include <mutex>

namespace readonce::service {

// What the kernel knows of the clients' sockets, which gRPC owns and does not
// tell of. Thread-safe.
class Connections {
 public:
  // A client's TCP port, or 0 for all who use a Unix socket. That is as much as
  // a call can be told by, and few connections share one.
  using Peer = uint16_t;

  // Sets up a socket that has just been accepted.
  void Add(int descriptor, std::chrono::seconds peer_timeout);

  // A count that grows by each byte that comes from that peer.
  uint64_t BytesFrom(Peer peer);

  // Ends the connections whose other machine has stopped answering, and forgets
  // those that are closed. Call it at least every twelfth of the timeout.
  void CutOffVanished(std::chrono::seconds peer_timeout);

 private:
  struct Socket {
    // The number is reused once gRPC has closed it, but the cookie never is.
    int descriptor;
    uint64_t cookie;
    uint64_t bytes = 0;
    // The packets each way, when one was last seen to have come in.
    uint32_t packets_in = 0;
    uint32_t packets_out = 0;

    bool IsOpen() const;
  };
  struct Group {
    std::map<int, Socket> sockets;
    uint64_t bytes = 0;
  };

  std::mutex mutex_;
  std::map<Peer, Group> groups_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_CONNECTIONS_H_
