// Watches the clients' sockets through the kernel, since gRPC owns them and
// tells nothing about them. It counts the bytes that each client has sent, and
// cuts off clients whose machine has vanished. Thread-safe.
#ifndef READONCE_DAEMON_SERVICE_CONNECTIONS_H_
#define READONCE_DAEMON_SERVICE_CONNECTIONS_H_

#include <chrono>
#include <cstdint>
#include <map>
#include <mutex>

namespace readonce::service {

class Connections {
 public:
  // A peer is a client's TCP port, or 0 for all clients on Unix sockets. A call
  // can be traced to its connection no more exactly than that, and few TCP
  // connections share a port.
  using Peer = uint16_t;

  // Sets up a socket that has just been accepted.
  void Add(int descriptor, std::chrono::seconds peer_timeout);

  // Returns a running count of the bytes that have come from that peer.
  uint64_t BytesFrom(Peer peer);

  // Ends the connections whose other machine has stopped answering, and forgets
  // those that are closed. Call it at least every twelfth of the timeout.
  void CutOffVanished(std::chrono::seconds peer_timeout);

 private:
  struct Socket {
    // A descriptor's number is reused once gRPC has closed it, but the kernel's
    // cookie (SO_COOKIE) never is.
    int descriptor;
    uint64_t cookie;
    uint64_t bytes = 0;
    // These count the packets each way, as of the last check that found that a
    // new one had come in.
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
