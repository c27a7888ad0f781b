// What a Markov chain must provide to be sampled by coupling from the past.
// docs/custom-model.md shows how to write one.
#ifndef READONCE_DAEMON_CFTP_MODEL_H_
#define READONCE_DAEMON_CFTP_MODEL_H_

#include <concepts>

#include "entropy/bit_stream.h"

namespace readonce::cftp {

// A family of independent random maps that preserve the target distribution.
// One const model serves many lanes at once, so scratch space lives in Bounds.
//
// Both steps draw a new map, apply it to the bounds and, unless `state` is
// null, apply the same map to the state. The map, and what it does to the
// bounds, must have the same law with any other state, or with none. The state
// may thus decide how much of a map is revealed, but nothing else.
template <typename M>
concept Model = std::copyable<typename M::State> &&
                std::default_initializable<typename M::Bounds> &&
                requires(const M model, typename M::Bounds& bounds,
                         typename M::State* state, entropy::BitStream& bits) {
                  { model.ArbitraryState() } -> std::same_as<typename M::State>;
                  // Sets the bounds to a superset of the image of the whole
                  // state space: the paper's ImageOfFirstRandomMap.
                  model.FirstStep(bounds, state, bits);
                  // The paper's ApplyRandomMap.
                  model.Step(bounds, state, bits);
                  // The paper's Singleton.
                  { model.Coalesced(bounds) } -> std::same_as<bool>;
                  // A step's cost in the budget's units, each roughly a
                  // nanosecond's work. The step itself charges to `bits` any
                  // cost that varies from step to step.
                  { model.StepWork() } -> std::convertible_to<double>;
                };

// A model may also have Gap(bounds): how far bounds that have not met are from
// meeting, as gap_watch.h describes. Without it, a hopeless model is refused
// only once its whole budget is spent.

// A model may keep the state inside its bounds while a block lasts. It then has
// an EndBlock that writes the state back.
template <Model M>
void EndBlock(const M& model, typename M::Bounds& bounds,
              typename M::State& state, entropy::BitStream& bits) {
  if constexpr (requires { model.EndBlock(bounds, state, bits); }) {
    model.EndBlock(bounds, state, bits);
  }
}

}  // namespace readonce::cftp

#endif  // READONCE_DAEMON_CFTP_MODEL_H_
