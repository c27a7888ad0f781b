// A thread that accepts connections, hands them to gRPC, and cuts off clients
// that have vanished. gRPC's own listener is not used, since it would open IPv6
// unasked and give no access to the sockets.
#ifndef READONCE_DAEMON_SERVICE_ACCEPTOR_H_
#define READONCE_DAEMON_SERVICE_ACCEPTOR_H_

#include <chrono>
#include <functional>
#include <memory>
#include <thread>
#include <vector>

#include "daemon/service/connections.h"
#include "daemon/service/listening_socket.h"

namespace readonce::service {

class Acceptor {
 public:
  // A listening socket, and where its connections go.
  struct Door {
    std::unique_ptr<ListeningSocket> socket;
    // Takes over a new connection's descriptor.
    std::function<void(int)> admit;
  };

  Acceptor(std::vector<Door> doors, Connections& connections,
           std::function<std::chrono::seconds()> peer_timeout);
  ~Acceptor();

 private:
  void Run();
  void Accept(const Door& door);

  const std::vector<Door> doors_;
  Connections& connections_;
  const std::function<std::chrono::seconds()> peer_timeout_;
  const entropy::File stop_;
  std::jthread thread_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_ACCEPTOR_H_
