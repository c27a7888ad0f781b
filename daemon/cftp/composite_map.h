// Blocks, which Wilson's paper calls composite maps: runs of a model's steps,
// each run taken as one random map. read_once.h strings them into samples.
#ifndef READONCE_DAEMON_CFTP_COMPOSITE_MAP_H_
#define READONCE_DAEMON_CFTP_COMPOSITE_MAP_H_

#include <cassert>
#include <cstdint>

#include "daemon/cftp/meter.h"
#include "daemon/cftp/model.h"
#include "entropy/bit_stream.h"

namespace readonce::cftp {

// How long a block is. Under each rule the length is independent of the maps
// in the block, so the block preserves the target distribution.
struct BlockRule {
  enum Kind {
    kFixed,        // `length` steps, as a rule chosen by the pilot.
    kInterleaved,  // Until a twin, run alongside, has coalesced.
    kCounted,      // As many steps as a twin, run beforehand, took.
  };
  Kind kind = kCounted;
  uint64_t length = 0;
};

// Applies fresh maps to the whole space until the bounds meet. Returns how
// many.
template <Model M>
uint64_t StepsToCoalesce(const M& model, typename M::Bounds& bounds,
                         entropy::BitStream& bits, Meter& meter) {
  meter.CountStep();
  bits.Charge(model.StepWork());
  model.FirstStep(bounds, nullptr, bits);
  uint64_t steps = 1;
  for (; !model.Coalesced(bounds); ++steps) {
    if constexpr (requires { model.Gap(bounds); }) {
      if (meter.watch() != nullptr && meter.watch()->IsDue(bits.work()))
        meter.watch()->Report(
            bits.work(), static_cast<double>(model.Gap(bounds)),
            !requires { typename M::HasNoPhases; });
    }
    meter.CountStep();
    bits.Charge(model.StepWork());
    model.Step(bounds, nullptr, bits);
  }
  return steps;
}

// The paper's ApplyCompositeMap. The references must outlive it.
template <Model M>
class CompositeMap {
 public:
  using State = typename M::State;

  CompositeMap(const M& model, BlockRule rule, entropy::BitStream& bits,
               Meter& meter)
      : model_(model), rule_(rule), bits_(bits), meter_(meter) {
    assert(rule.kind != BlockRule::kFixed || rule.length >= 1);
  }

  // Applies a fresh block to `state`. Returns whether the block is officially
  // coalescent.
  bool Apply(State& state) {
    switch (rule_.kind) {
      case BlockRule::kFixed:
        Run(rule_.length, state);
        break;
      case BlockRule::kCounted:
        Run(StepsToCoalesce(model_, bounds_, bits_, meter_), state);
        break;
      case BlockRule::kInterleaved:
        RunBesideTwin(state);
        break;
    }
    const bool coalescent = model_.Coalesced(bounds_);
    EndBlock(model_, bounds_, state, bits_);
    meter_.CountBlock(coalescent);
    if (coalescent) meter_.RenewAllowance();
    return coalescent;
  }

 private:
  // Runs on after the bounds meet: a length that depended on the block's own
  // maps would not preserve the distribution.
  void Run(uint64_t length, State& state) {
    FirstStep(bounds_, &state);
    for (uint64_t step = 1; step < length; ++step) Step(bounds_, &state);
  }

  void RunBesideTwin(State& state) {
    FirstStep(bounds_, &state);
    FirstStep(twin_, nullptr);
    while (!model_.Coalesced(twin_)) {
      Step(bounds_, &state);
      Step(twin_, nullptr);
    }
  }

  void FirstStep(typename M::Bounds& bounds, State* state) {
    meter_.CountStep();
    bits_.Charge(model_.StepWork());
    model_.FirstStep(bounds, state, bits_);
  }

  void Step(typename M::Bounds& bounds, State* state) {
    meter_.CountStep();
    bits_.Charge(model_.StepWork());
    model_.Step(bounds, state, bits_);
  }

  const M& model_;
  const BlockRule rule_;
  entropy::BitStream& bits_;
  Meter& meter_;
  typename M::Bounds bounds_;
  typename M::Bounds twin_;
};

}  // namespace readonce::cftp

#endif  // READONCE_DAEMON_CFTP_COMPOSITE_MAP_H_
