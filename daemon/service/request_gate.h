#ifndef READONCE_DAEMON_SERVICE_REQUEST_GATE_H_
#define READONCE_DAEMON_SERVICE_REQUEST_GATE_H_

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/service/connections.h"
#include "daemon/workers/limits.h"
#include "entropy/waiter.h"

namespace readonce::service {

// Holds requests to `request_bytes` and `total_request_bytes`. gRPC buffers a
// whole message before it looks at its size, so this counts the bytes on the
// connection meanwhile. Thread-safe.
class RequestGate {
 public:
  struct Ticket {
    Connections::Peer peer = 0;
    uint64_t number = 0;
  };
  using Refuse = std::function<void(const absl::Status&)>;

  RequestGate(Connections& connections, const v1::Limits& limits);
  ~RequestGate();
  void SetLimits(const v1::Limits& limits);

  // Before a message is read. `refuse` may be called, on the gate's thread.
  Ticket Expect(Connections::Peer peer, Refuse refuse);
  // After it has come, or with no `bytes` failed to. False if it has been
  // refused.
  bool Arrived(Ticket ticket, std::optional<size_t> bytes);

  // Checks a whole message, and inflates it if it is compressed. The share is
  // to be held while the request is in memory.
  absl::StatusOr<workers::Quota::Share> Admit(std::string& message);
  absl::Status CheckSize(size_t bytes) const;

 private:
  // The reads in progress from one peer. Its bytes cannot be told apart by
  // call.
  struct Reads {
    std::map<uint64_t, Refuse> by_number;
    // Those up to this number were waiting at the last look already. A small
    // request has come and gone by then.
    uint64_t slow_up_to = 0;
    uint64_t counter = 0;  // Of Connections, at that look.
    uint64_t bytes = 0;    // Since the first look, and in no whole message yet.
    // Reads that broke off may have brought any part of `bytes`, which gRPC has
    // freed. The others get until the deadline to finish, and end the doubt.
    uint64_t broken = 0;
    entropy::Clock::time_point deadline = entropy::Waiter::kNever;
  };

  void Watch();
  // Returns the refusals, to be made without the lock.
  std::vector<std::function<void()>> Look(bool& busy);
  absl::Status TooLarge() const;
  absl::Status TooMany() const;

  Connections& connections_;
  std::atomic<uint64_t> most_bytes_ = 0;
  std::atomic<uint64_t> most_in_all_ = 0;
  workers::Quota admitted_{0};

  std::mutex mutex_;
  std::condition_variable changed_;
  std::map<Connections::Peer, Reads> reads_;
  uint64_t tickets_ = 0;
  bool closing_ = false;
  std::jthread thread_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_REQUEST_GATE_H_
