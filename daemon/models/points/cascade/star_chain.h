// The cascade chain for a saturation of at most 1, with no other factor, on a
// line or in the plane. It is the same chain as in cascade_chain.h, several
// times as fast.
//
// Here a need is 0 or 1, so a compound is a star: a root, and children that
// have no other neighbour. A point falls only when it has no neighbour left, so
// its fall takes no other with it, and a point's neighbours go only when the
// scan reaches them. The time at which each point will go is therefore known,
// until a new neighbour puts it off. No erasure needs any work: a point is
// present as long as its time has not passed.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_STAR_CHAIN_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_STAR_CHAIN_H_

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "daemon/models/points/cascade/star_bounds.h"

namespace readonce::models {

class StarChain {
 public:
  struct State : std::vector<StarPoint> {
    std::pair<const void*, uint64_t> origin = {};  // As in CascadeChain.
  };
  using Bounds = StarBounds;

  // The rule's process must have stars.
  explicit StarChain(std::shared_ptr<const CascadeRule> rule)
      : rule_(std::move(rule)) {}

  static State ArbitraryState() { return {}; }
  // While a block lasts the state is inside the bounds.
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* /*state*/, entropy::BitStream& bits) const {
    ScanStars(*rule_, /*is_first=*/false, bounds, bits);
  }
  void EndBlock(Bounds& bounds, State& state, entropy::BitStream& bits) const;
  static bool Coalesced(const Bounds& bounds) { return bounds.unsure == 0; }
  using HasNoPhases = void;  // See GapWatch::Report().
  static ptrdiff_t Gap(const Bounds& bounds) { return bounds.unsure; }
  double StepWork() const;

  const Lattice& lattice() const { return rule_->cells.lattice(); }
  bool is_marked() const { return rule_->process.rest.marks() > 1; }

 private:
  std::shared_ptr<const CascadeRule> rule_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_STAR_CHAIN_H_
