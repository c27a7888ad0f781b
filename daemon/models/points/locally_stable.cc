#include "daemon/models/points/locally_stable.h"

#include <algorithm>
#include <cmath>

namespace readonce::models {

LocallyStable::LocallyStable(const std::shared_ptr<const Region>& region,
                             double beta, const PairInteraction& interaction,
                             double soft_core)
    : interaction_(interaction), chain_(region, beta, interaction, soft_core) {}

void LocallyStable::FirstStep(Bounds& bounds, State* state,
                              entropy::BitStream& bits) const {
  // The proposal is Poisson at twice the rate. Against that, the target's
  // density is 2^-Bound, so any state with at least Bound(proposal) points
  // accepts it.
  State proposal;
  chain_.proposals().Draw(proposal, bits);
  chain_.proposals().Draw(proposal, bits);
  std::sort(proposal.begin(), proposal.end());
  const double bound = Bound(proposal, bits);

  // The paper's (k, Delta, L) is now (B, {}, {}): a state has at most k points,
  // at unknown places. The time at which the last of them dies is drawn at
  // once, as the greatest of k lifetimes.
  const double unknown = std::ceil(bound);
  const double dead_by_then = unknown > 0 ? std::log(bits.Fraction()) / unknown
                                          : -HUGE_VAL;  // A logarithm.
  bounds = {{}, -std::log(-std::expm1(dead_by_then))};

  if (state != nullptr) {
    const State& next = bits.Bernoulli(std::exp2(Bound(*state, bits) - bound))
                            ? proposal
                            : *state;
    // Given the greatest lifetime, one of the k points has it, and the others'
    // are conditioned to be shorter.
    const auto count = static_cast<double>(next.size());
    const size_t last = !next.empty() && bits.Bernoulli(count / unknown)
                            ? bits.Uniform(next.size())
                            : next.size();
    for (size_t i = 0; i < next.size(); ++i) {
      const double death =
          i == last ? HUGE_VAL
                    : -std::log1p(-bits.Fraction() * std::exp(dead_by_then));
      bounds.points.push_back({next[i], 0,
                               std::min(death, bounds.unknown_until), false,
                               false, true});
    }
  }
  chain_.Advance(bounds, bits);
}

bool LocallyStable::Accepts(const State& state) const {
  bool keeps_core = true;
  for (size_t i = 0; i < state.size(); ++i) {
    chain_.proposals().ForEachNear(std::span(state).first(i), state[i],
                                   [&](const Site&, const Place& offset) {
                                     keeps_core &=
                                         interaction_.Factor(offset) > 0;
                                   });
  }
  return keeps_core;
}

double LocallyStable::Bound(const State& state,
                            entropy::BitStream& bits) const {
  auto bound = static_cast<double>(state.size());
  for (size_t i = 0; i < state.size(); ++i) {
    const size_t looked_at = chain_.proposals().ForEachNear(
        std::span(state).first(i), state[i],
        [&](const Site&, const Place& offset) {
          bound -= std::log2(chain_.Factor(offset));
        });
    bits.Charge(100 + 15 * static_cast<double>(looked_at));
  }
  return bound;
}

}  // namespace readonce::models
