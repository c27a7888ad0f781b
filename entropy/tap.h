// A Tap is one lane's private connection to a source. It gives uniform 64-bit
// words that no other tap ever sees, and a BitStream turns them into draws.
#ifndef READONCE_ENTROPY_TAP_H_
#define READONCE_ENTROPY_TAP_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "absl/status/statusor.h"
#include "entropy/waiter.h"

namespace readonce::entropy {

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

  // Returns an error once the words already read can no longer be trusted.
  virtual absl::Status ConfirmHealth() const { return Vouch(); }
  // A tap may override this instead of ConfirmHealth(). It is kept for source
  // compatibility.
  virtual absl::Status Vouch() const { return absl::OkStatus(); }
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_TAP_H_
