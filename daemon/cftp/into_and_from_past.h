// Read-once coupling into and from the past, for chains whose maps are driven
// by a reference chain and so are not independent. It ends with probability 1,
// but its expected time is infinite.
#ifndef READONCE_DAEMON_CFTP_INTO_AND_FROM_PAST_H_
#define READONCE_DAEMON_CFTP_INTO_AND_FROM_PAST_H_

#include <concepts>
#include <cstdint>

#include "daemon/cftp/composite_map.h"
#include "daemon/cftp/meter.h"
#include "entropy/bit_stream.h"

namespace readonce::cftp {

// A model whose maps are driven by a reference chain. Its Path holds the
// reference chain's state, a state that is compatible with it, and bounds.
template <typename M>
concept ReferencedModel =
    requires(const M model, typename M::Path& path, entropy::BitStream& bits) {
      // The paper's ReferenceChainRandomState, with an arbitrary compatible
      // state.
      model.DrawReference(path, bits);
      // Widens the bounds to all that is compatible with the reference state.
      model.BeginBlock(path);
      model.Advance(path, bits);
      { model.Coalesced(path) } -> std::same_as<bool>;
      { model.StepWork() } -> std::convertible_to<double>;
    };

// A stream of exact samples. The references must outlive it.
template <ReferencedModel M>
class ReadOnceCiaftp {
 public:
  using Path = typename M::Path;

  // Any rule but kFixed takes each block's length from an independent twin.
  ReadOnceCiaftp(const M& model, BlockRule rule, entropy::BitStream& bits,
                 Meter& meter)
      : model_(model), rule_(rule), bits_(bits), meter_(meter) {}

  // The path's state is the sample. A spent budget throws; nothing is
  // restarted.
  const Path& NextSample() {
    // By stationarity, the wait for a coalescent block is distributed like the
    // time since the last one.
    model_.DrawReference(path_, bits_);
    uint64_t count = 1;
    while (!RandomComposite()) ++count;
    while (!TryRejectionSample(count)) {
    }
    meter_.RenewAllowance();
    return path_;
  }

  // Returns how many steps an independent run takes to coalesce, starting from
  // a random reference state.
  uint64_t TimeToCoalesce() {
    model_.DrawReference(twin_, bits_);
    model_.BeginBlock(twin_);
    uint64_t steps = 0;
    do {
      Advance(twin_);
      ++steps;
    } while (!model_.Coalesced(twin_));
    return steps;
  }

 private:
  // Runs up to `length` fresh blocks, and returns whether the first, and no
  // other, is coalescent.
  bool TryRejectionSample(uint64_t length) {
    model_.DrawReference(path_, bits_);
    if (!RandomComposite()) return false;
    for (uint64_t count = 2; count <= length; ++count) {
      if (RandomComposite()) return false;
    }
    return true;
  }

  // Applies a fresh block to `path_`, and returns whether it is coalescent.
  bool RandomComposite() {
    const uint64_t length =
        rule_.kind == BlockRule::kFixed ? rule_.length : TimeToCoalesce();
    model_.BeginBlock(path_);
    for (uint64_t step = 0; step < length; ++step) Advance(path_);
    const bool coalescent = model_.Coalesced(path_);
    meter_.CountBlock(coalescent);
    return coalescent;
  }

  void Advance(Path& path) {
    meter_.CountStep();
    bits_.Charge(model_.StepWork());
    model_.Advance(path, bits_);
  }

  const M& model_;
  const BlockRule rule_;
  entropy::BitStream& bits_;
  Meter& meter_;
  Path path_;
  Path twin_;
};

}  // namespace readonce::cftp

#endif  // READONCE_DAEMON_CFTP_INTO_AND_FROM_PAST_H_
