// Read-once coupling from the past: D. B. Wilson, "How to couple from the past
// using a read-once source of randomness". docs/exactness.md has the argument.
#ifndef READONCE_DAEMON_CFTP_READ_ONCE_H_
#define READONCE_DAEMON_CFTP_READ_ONCE_H_

#include "daemon/cftp/composite_map.h"
#include "daemon/cftp/meter.h"
#include "daemon/cftp/model.h"
#include "entropy/bit_stream.h"

namespace readonce::cftp {

// A stream of exact, independent samples. The references must outlive it.
template <Model M>
class ReadOnceCftp {
 public:
  using State = typename M::State;

  ReadOnceCftp(const M& model, BlockRule rule, entropy::BitStream& bits,
               Meter& meter)
      : composite_map_(model, rule, bits, meter),
        state_(model.ArbitraryState()),
        old_state_(state_) {}

  // The result is valid until the next call. Once this has thrown
  // entropy::Interrupted it throws for good, since going on would favour
  // samples that are quick to make.
  const State& NextSample() {
    if (interrupted_) {
      throw entropy::Interrupted(
          absl::InternalError("an interrupted lane cannot go on"));
    }
    interrupted_ = true;
    if (!initialized_) Initialize();
    do {
      old_state_ = state_;
    } while (!composite_map_.Apply(state_));
    interrupted_ = false;
    return old_state_;
  }

 private:
  // The first coalescent block only forgets the arbitrary state.
  void Initialize() {
    while (!composite_map_.Apply(state_)) {
    }
    initialized_ = true;
  }

  CompositeMap<M> composite_map_;
  State state_;
  State old_state_;
  bool initialized_ = false;
  bool interrupted_ = false;
};

}  // namespace readonce::cftp

#endif  // READONCE_DAEMON_CFTP_READ_ONCE_H_
