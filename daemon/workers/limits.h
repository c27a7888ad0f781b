// The default limits on requests, and the means to keep within them: quotas,
// and turning a failed allocation into an error.
#ifndef READONCE_DAEMON_WORKERS_LIMITS_H_
#define READONCE_DAEMON_WORKERS_LIMITS_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <system_error>

#include "absl/status/status.h"
#include "daemon/catalog/failure.h"
#include "readonce/v1/config.pb.h"

namespace readonce::workers {

// No request may have more lanes than this, whatever the configured limits are.
inline constexpr uint32_t kMaxLanes = 4096;

// `limits` with each 0 replaced by its default.
v1::Limits WithDefaults(const v1::Limits& limits);

// Returns the limits for a sampler in the user's own process. Where `given`
// sets none, requests are limited only by what the machine imposes.
v1::Limits WithMachineDefaults(const v1::Limits& given);

// Formats a size for a message, rounded up, as in "3 MiB".
std::string Megabytes(double bytes);

inline absl::Status OutOfMemory() {
  return Fail(v1::Failure::REASON_OUT_OF_MEMORY, "",
              "out of memory; use fewer lanes or a smaller model");
}

// Runs `work`, and turns a failure to get memory or a thread into an error. The
// limits rest on estimates, so one request may still run out, and that must not
// end the others.
template <typename Work>
auto CatchingOutOfMemory(Work work) -> decltype(work()) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    return OutOfMemory();
  } catch (const std::system_error& error) {
    return Fail(v1::Failure::REASON_OUT_OF_MEMORY, "",
                "cannot start a thread (", error.what(),
                "); raise the limits on processes and memory, or use one lane");
  }
}

// Something of which only so much may be in use at once. Thread-safe.
class Quota {
 public:
  // A Share gives its amount back when its last copy is destroyed. It must not
  // outlive the quota.
  using Share = std::shared_ptr<void>;

  explicit Quota(uint64_t limit) : limit_(limit) {}

  // Returns null if there is not that much left.
  Share Take(uint64_t amount);
  uint64_t in_use() const { return in_use_; }
  // Shares that are out stay valid, even beyond a lower limit.
  void SetLimit(uint64_t limit) { limit_ = limit; }

 private:
  std::atomic<uint64_t> limit_;
  std::atomic<uint64_t> in_use_ = 0;
};

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_LIMITS_H_
