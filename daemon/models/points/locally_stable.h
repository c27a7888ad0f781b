// The `birth-death` method: the construction in the section of Wilson's paper
// on locally stable point processes. One Metropolis-Hastings step bounds the
// number of points. Then the birth-and-death chain runs, a unit of its time to
// a step.
//
// That first step needs a density that is never 0, so a hard core is softened,
// and the caller must reject the samples that break it (see Accepts()).
#ifndef READONCE_DAEMON_MODELS_POINTS_LOCALLY_STABLE_H_
#define READONCE_DAEMON_MODELS_POINTS_LOCALLY_STABLE_H_

#include <algorithm>
#include <memory>
#include <vector>

#include "daemon/models/points/births_and_deaths.h"

namespace readonce::models {

class LocallyStable {
 public:
  using State = std::vector<Site>;  // Sorted.
  using Bounds = BirthsAndDeaths::Path;

  // A pair within the hard core gets this factor in place of 0, as in the
  // paper.
  static constexpr double kSoftCore = 1e-20;

  LocallyStable(const std::shared_ptr<const Region>& region, double beta,
                const PairInteraction& interaction,
                double soft_core = kSoftCore);

  static State ArbitraryState() { return {}; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* /*state*/, entropy::BitStream& bits) const {
    chain_.Advance(bounds, bits);
  }
  static void EndBlock(Bounds& bounds, State& state,
                       entropy::BitStream& /*bits*/) {
    state = BirthsAndDeaths::StateOf(bounds);
  }
  static bool Coalesced(const Bounds& bounds) {
    return BirthsAndDeaths::Coalesced(bounds);
  }
  using HasNoPhases = void;  // See GapWatch::Report().
  static ptrdiff_t Gap(const Bounds& bounds) {
    return std::ranges::count_if(bounds.points, [](const auto& point) {
      return point.upper != point.lower;
    });
  }
  double StepWork() const { return chain_.StepWork(); }

  // Whether the state keeps the hard core.
  bool Accepts(const State& state) const;

 private:
  // Returns the paper's B, which is the number of points plus log2(1 / the
  // product of the pairs' factors), since here its K is 1.
  double Bound(const State& state, entropy::BitStream& bits) const;

  PairInteraction interaction_;
  BirthsAndDeaths chain_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_LOCALLY_STABLE_H_
