#ifndef READONCE_ENTROPY_TAP_H_
#define READONCE_ENTROPY_TAP_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "absl/status/statusor.h"
#include "entropy/waiter.h"

namespace readonce::entropy {

// One reader's private supply of uniform words. No other tap ever sees them.
class Tap {
 public:
  Tap() = default;
  Tap(const Tap&) = delete;
  Tap& operator=(const Tap&) = delete;
  virtual ~Tap() = default;

  // Fills at least the first of `words` and returns how many it filled. After
  // an error the tap gives nothing more.
  virtual absl::StatusOr<size_t> Read(std::span<uint64_t> words,
                                      Waiter& waiter) = 0;

  // An error once the words already read can no longer be trusted.
  virtual absl::Status ConfirmHealth() const { return Vouch(); }
  // Its former name, which a tap may override instead.
  virtual absl::Status Vouch() const { return absl::OkStatus(); }
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_TAP_H_
