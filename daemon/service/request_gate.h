// Enforces the limits `request_bytes` and `total_request_bytes`. gRPC buffers a
// whole message before it looks at its size. So a thread here polls how many
// bytes each connection has brought, and refuses a request that grows too large
// while it is still arriving. Thread-safe.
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

  // Call this before reading a message. `refuse` is called, on the gate's
  // thread, if the message is refused while it arrives.
  Ticket Expect(Connections::Peer peer, Refuse refuse);
  // Call this once the read has ended, with no `bytes` if it failed. Returns
  // false if the message has been refused meanwhile.
  bool Arrived(Ticket ticket, std::optional<size_t> bytes);

  // Checks a whole message, and inflates it if it is compressed. The share is
  // to be held while the request is in memory.
  absl::StatusOr<workers::Quota::Share> Admit(std::string& message);
  absl::Status CheckSize(size_t bytes) const;

 private:
  // The reads in progress from one peer. Bytes are counted by peer, since the
  // kernel cannot say which call they belong to.
  struct Reads {
    std::map<uint64_t, Refuse> by_number;
    // Reads with tickets up to this number were already waiting at the last
    // Look(). Only they can be refused: a small request would have finished by
    // then.
    uint64_t slow_up_to = 0;
    uint64_t counter = 0;  // Connections::BytesFrom() at that look.
    // This many bytes have come since the first look, and are not yet part of a
    // whole message.
    uint64_t bytes = 0;
    // This many reads broke off. They may account for any part of `bytes`,
    // which gRPC has then freed, so `bytes` may be too high. The other reads
    // get until the deadline to finish, and are refused after it.
    uint64_t broken = 0;
    entropy::Clock::time_point deadline = entropy::Waiter::kNever;
  };

  void Watch();
  // Updates the byte counts, and sets `busy` if any grew. Returns the refusals,
  // for the caller to make once it has released the lock.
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
