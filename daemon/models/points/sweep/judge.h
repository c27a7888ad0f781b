// The general verdict on one proposal of a sweep, for any interaction and any
// neighbours. verdicts.cc calls it for the proposals that it cannot settle
// itself.
//
// Each neighbour blocks the proposal with probability 1 - h(distance), and the
// proposal is present exactly when none that blocks it is. Neighbours that can
// be present together must block independently. Two with opposite labels never
// are, so they share their randomness. Where both block, the proposal is then
// rejected whichever is present, and that halves the sweeps of a dense model.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_JUDGE_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_JUDGE_H_

#include <array>
#include <cstdint>
#include <span>
#include <utility>

#include "daemon/models/points/sweep/sweep_bounds.h"
#include "daemon/models/points/sweep/sweep_rule.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// These flips of SweepRule::coin were made for a proposal, but not yet assigned
// to neighbours: some passes, and then perhaps a stop. The Judge must use them
// before it makes new ones, since they decided that it was called.
struct Flips {
  uint32_t passes = 0;
  bool then_stop = false;
};

class Judge {
 public:
  // It judges `bounds.proposals`, which are those of occupied band `band`. The
  // references must outlive it.
  Judge(const SweepRule& rule, size_t band, SweepBounds& bounds,
        entropy::BitStream& bits);

  // Returns the proposal's label. `listed` is a mask, laid out like those of
  // `around`, of the neighbours that it has yet to pass. Call this in the order
  // of the scan.
  Label Verdict(uint32_t proposal, const Surroundings& around, uint64_t listed,
                Flips flips);

 private:
  // These three add to `bounds_.candidates`: the points of a mask, those that
  // the masks lack, and those of one search.
  template <int kDimensions>
  void List(uint64_t listed, uint32_t first_ahead);
  void ListElsewhere(const Surroundings& around);
  void Find(Search& search);
  // Reveals the proposal and an old point in the same step, and returns whether
  // the old point comes later in the scan.
  bool IsAhead(uint32_t old);

  // The three Pass functions return false if every state rejects the proposal.
  // Otherwise they add to `bounds_.needs` the labels that must be true for it
  // to be present, such as the negation of each unsure blocker's.
  bool PassStrauss(Flips flips);
  bool PassFactors();
  // A candidate blocks if it is within the hard core, or if it is in range and
  // its flip was a `stop`.
  bool StraussBlocks(const Candidate& candidate, bool stop);
  // Returns whether `uniform` is below the product of the factors.
  bool Passes(entropy::LazyUniform& uniform,
              std::span<SweepBounds::Factor> factors);
  bool PassTerms();

  const FactorTable& TableOf(const Candidate& candidate) const {
    return own_tables_[is_marked_ ? candidate.points->mark(candidate.index)
                                  : 0];
  }

  // Touches the proposal and the candidate, and returns them in that order.
  std::pair<LazyPoint&, LazyPoint&> Touch(const Candidate& candidate);

  const SweepRule& rule_;
  const bool is_marked_ = rule_.process.marks() > 1;
  SweepBounds& bounds_;
  BandPoints& proposals_;
  entropy::BitStream& bits_;
  // These search the band's earlier proposals, its old points ahead, and the
  // adjoining bands.
  Search behind_;
  Search ahead_;
  std::array<Search, 8> beside_;
  size_t adjacent_ = 0;  // This many of `beside_` are in use.
  uint32_t proposal_ = 0;
  // These are for the proposal's mark, by its neighbour's.
  const FactorTable* own_tables_ = nullptr;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_JUDGE_H_
