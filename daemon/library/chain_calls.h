// The two kinds of caller's chain, each as a cftp::Model that calls the
// caller's functions.
#ifndef READONCE_DAEMON_LIBRARY_CHAIN_CALLS_H_
#define READONCE_DAEMON_LIBRARY_CHAIN_CALLS_H_

#include <bit>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "daemon/library/readonce.h"
#include "entropy/bit_stream.h"
#include "entropy/waiter.h"

namespace readonce::library {

// Calls the caller's functions, and throws entropy::Interrupted if one fails.
class ChainCalls {
 public:
  // A call of the step is taken to cost this much work, as a short Python
  // function does.
  static constexpr double kWorkACall = 1000;

  explicit ChainCalls(const readonce_chain& chain)
      : chain_(chain), uniforms_(chain.uniforms) {}
  const readonce_chain& chain() const { return chain_; }

  void DrawUniforms(entropy::BitStream& bits);
  // Moves states by the uniforms that were drawn last.
  void Step(std::span<uint32_t> which, entropy::BitStream& bits);
  void Copy(uint32_t from, uint32_t to) const {
    Checked(chain_.copy(chain_.context, from, to));
  }
  bool IsSame(uint32_t one, uint32_t other) const {
    return Checked(chain_.is_same(chain_.context, one, other));
  }
  bool IsAtMost(uint32_t one, uint32_t other) const {
    return Checked(chain_.is_at_most(chain_.context, one, other));
  }
  void Keep(uint32_t slot) const { Checked(chain_.keep(chain_.context, slot)); }

  // The loop holds at most eight slots at a time.
  uint32_t TakeSlot() {
    const int slot = std::countr_one(slots_in_use_);
    slots_in_use_ |= 1U << slot;
    return slot;
  }
  void FreeSlot(uint32_t slot) { slots_in_use_ &= ~(1U << slot); }

  // A step's true cost is unknown, so the pilot also keeps to its budget by the
  // clock. Once a run has taken this long, a step throws DEADLINE_EXCEEDED. No
  // lane has a limit.
  void LimitRuns(double seconds) { most_seconds_ = seconds; }
  void StartRun() { run_began_ = entropy::Clock::now(); }

 private:
  static bool Checked(int answer);

  const readonce_chain chain_;
  std::vector<double> uniforms_;
  uint32_t slots_in_use_ = 0b11;
  double most_seconds_ = HUGE_VAL;
  entropy::Clock::time_point run_began_;
  uint32_t steps_ = 0;
};

// The bounds are the images of all the states.
class ListedChain {
 public:
  using State = uint32_t;
  struct Bounds {
    std::vector<uint32_t> states;  // They rise.
    std::vector<uint32_t> images;  // Scratch space.
  };

  explicit ListedChain(std::shared_ptr<ChainCalls> calls)
      : calls_(std::move(calls)) {}

  static State ArbitraryState() { return 0; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static bool Coalesced(const Bounds& bounds) {
    return bounds.states.size() == 1;
  }
  static double StepWork() { return 50; }

 private:
  std::shared_ptr<ChainCalls> calls_;
};

// The bounds are the images of the least and the greatest state.
class MonotoneChain {
 public:
  // One of the caller's slots. Copying it copies the state.
  class State {
   public:
    State(ChainCalls& calls, uint32_t from);
    State(const State& other) : State(*other.calls_, other.slot_) {}
    State& operator=(const State& other);
    ~State() { calls_->FreeSlot(slot_); }

    uint32_t slot() const { return slot_; }

   private:
    ChainCalls* calls_;
    uint32_t slot_;
  };
  struct Bounds {
    // These are the lower bound and the upper. Once they have met, they are not
    // kept up to date.
    std::vector<State> ends;
    bool met = false;
    uint64_t steps = 0;
    uint64_t next_comparison = 0;
  };

  explicit MonotoneChain(std::shared_ptr<ChainCalls> calls)
      : calls_(std::move(calls)) {}

  State ArbitraryState() const { return {*calls_, 0}; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void EndBlock(Bounds& bounds, State& state,
                entropy::BitStream& /*bits*/) const;
  static bool Coalesced(const Bounds& bounds) { return bounds.met; }
  static double StepWork() { return 50; }

 private:
  // Throws unless the state lies between the bounds, or with none, they are in
  // order.
  void CheckOrder(const Bounds& bounds, const State* state) const;

  std::shared_ptr<ChainCalls> calls_;
};

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_CHAIN_CALLS_H_
