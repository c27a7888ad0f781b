#include "daemon/service/acceptor.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>

#include <utility>

#include "entropy/waiter.h"

namespace readonce::service {

Acceptor::Acceptor(std::vector<Door> doors, Connections& connections,
                   std::function<std::chrono::seconds()> peer_timeout)
    : doors_(std::move(doors)),
      connections_(connections),
      peer_timeout_(std::move(peer_timeout)),
      stop_(eventfd(0, EFD_CLOEXEC)),
      thread_([this] { Run(); }) {}

Acceptor::~Acceptor() { eventfd_write(stop_.descriptor(), 1); }

void Acceptor::Run() {
  std::vector<pollfd> watched;
  watched.reserve(doors_.size() + 1);
  for (const Door& door : doors_)
    watched.push_back({door.socket->descriptor(), POLLIN, 0});
  watched.push_back({stop_.descriptor(), POLLIN, 0});
  for (auto last_round = entropy::Clock::now(); watched.back().revents == 0;) {
    const auto interval = std::chrono::milliseconds(peer_timeout_()) / 12;
    poll(watched.data(), watched.size(),
         static_cast<int>(interval.count() / 2));
    for (size_t i = 0; i < doors_.size(); ++i) {
      if (watched[i].revents != 0) Accept(doors_[i]);
    }
    if (entropy::Clock::now() - last_round < interval / 2) continue;
    last_round = entropy::Clock::now();
    connections_.CutOffVanished(peer_timeout_());
  }
}

void Acceptor::Accept(const Door& door) {
  const int descriptor = accept4(door.socket->descriptor(), nullptr, nullptr,
                                 SOCK_NONBLOCK | SOCK_CLOEXEC);
  if (descriptor >= 0) {
    connections_.Add(descriptor, peer_timeout_());
    door.admit(descriptor);
  } else if (errno == EMFILE || errno == ENFILE || errno == ENOMEM ||
             errno == ENOBUFS) {
    // The client stays in the listen queue, so without a pause poll() would
    // return at once and spin.
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

}  // namespace readonce::service
