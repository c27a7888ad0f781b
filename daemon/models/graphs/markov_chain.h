// Samples the stationary law of a finite Markov chain by coupling from the
// past.
#ifndef READONCE_DAEMON_MODELS_GRAPHS_MARKOV_CHAIN_H_
#define READONCE_DAEMON_MODELS_GRAPHS_MARKOV_CHAIN_H_

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "daemon/models/graphs/random_walk.h"
#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// A map moves each state independently of the others, and the bounds are the
// exact image. The chain's rates are rescaled so that the state likeliest to
// move stays put half of the time. That keeps the stationary law, makes a
// periodic chain coalesce, and speeds up a sluggish one.
class MarkovChain {
 public:
  using State = uint32_t;
  struct Bounds {
    std::vector<State> image;
    std::vector<uint8_t> taken;  // Scratch space, all 0 between steps.
  };

  // The edges' weights are the transition probabilities. `recurrent` lists the
  // one closed class.
  MarkovChain(const Graph& transitions, std::vector<State> recurrent)
      : walk_(Adjacency(transitions, Adjacency::Direction::kForwards)),
        recurrent_(std::move(recurrent)),
        leaves_(transitions.vertices) {
    double most = 0;
    for (const State state : recurrent_)
      most = std::max(most, walk_.total(state));
    for (const State state : recurrent_) {
      if (most > 0)
        leaves_[state] = entropy::ChanceOf(walk_.total(state) / most / 2);
    }
  }

  State ArbitraryState() const { return recurrent_.front(); }

  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    bounds.image = recurrent_;
    bounds.taken.resize(leaves_.size());
    Step(bounds, state, bits);
  }

  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    bits.Charge(25 * static_cast<double>(bounds.image.size()));
    const State carried = state != nullptr ? *state : 0;
    size_t size = 0;
    for (const State from : bounds.image) {
      const bool leaves = entropy::LazyUniform(bits).Below(leaves_[from]);
      const State to = leaves ? walk_.Step(from, bits) : from;
      if (state != nullptr && from == carried) *state = to;
      if (std::exchange(bounds.taken[to], 1) == 0) bounds.image[size++] = to;
    }
    bounds.image.resize(size);
    for (const State to : bounds.image) bounds.taken[to] = 0;
  }

  static bool Coalesced(const Bounds& bounds) {
    return bounds.image.size() == 1;
  }
  static double StepWork() { return 10; }

 private:
  RandomWalk walk_;
  std::vector<State> recurrent_;
  // Each state's probability of moving in one step.
  std::vector<entropy::Chance> leaves_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_GRAPHS_MARKOV_CHAIN_H_
