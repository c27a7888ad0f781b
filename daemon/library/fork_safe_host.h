// Lets a Sampler be used after fork(), by opening a new Host in each process.
#ifndef READONCE_DAEMON_LIBRARY_FORK_SAFE_HOST_H_
#define READONCE_DAEMON_LIBRARY_FORK_SAFE_HOST_H_

#include <memory>

#include "absl/status/statusor.h"
#include "daemon/library/fork_mark.h"
#include "daemon/library/host.h"

namespace readonce::library {

// Leaks, on purpose, an object that a forked process inherited. It must not
// even be destroyed there: its threads are gone, its locks may be held, and a
// capture would give back bytes that the parent is still going to use.
void Abandon(std::shared_ptr<void> inherited);

// Get() returns the calling process's own host. Bits that were read before a
// fork lie in the parent's host, which no child touches. Thread-safe.
class ForkSafeHost {
 public:
  explicit ForkSafeHost(v1::Config config);
  ForkSafeHost(const ForkSafeHost&) = delete;
  ForkSafeHost& operator=(const ForkSafeHost&) = delete;
  ~ForkSafeHost();

  absl::StatusOr<std::shared_ptr<Host>> Get();

 private:
  const v1::Config config_;
  const ForkMark opener_;
  // Guarded by HoldOffForks().
  std::shared_ptr<Host> host_;
  ForkMark owner_;
};

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_FORK_SAFE_HOST_H_
