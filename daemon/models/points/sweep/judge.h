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

// Flips of the Strauss form's coin that are made, but not yet given to a
// neighbour.
struct Flips {
  uint32_t passes = 0;
  bool then_stop = false;
};

// The verdict on a proposal, for any interaction and any neighbours.
//
// Each neighbour blocks the proposal with probability 1 - h(distance), and the
// proposal is present exactly when none that blocks it is. Neighbours that can
// be present together must block independently. Two with opposite labels never
// are, so they share their randomness. Where both block, the proposal is then
// rejected whichever is present, and that halves the sweeps of a dense model.
class Judge {
 public:
  // For the proposals in `bounds`, which are those of one band. The references
  // must outlive it.
  Judge(const SweepRule& rule, size_t band, SweepBounds& bounds,
        entropy::BitStream& bits);

  // `listed` are those in the masks that it has yet to pass.
  Label Verdict(uint32_t proposal, const Surroundings& around, uint64_t listed,
                Flips flips);

 private:
  template <int kDimensions>
  void List(uint64_t listed, uint32_t first_ahead);
  void ListElsewhere(const Surroundings& around);
  void Find(Search& search);
  bool IsAhead(uint32_t old);

  // These add the negations of the blockers' labels to `needs`. They return
  // false if the proposal is rejected.
  bool PassStrauss(Flips flips);
  bool PassFactors();
  bool StraussBlocks(const Candidate& candidate, bool stop);
  bool Passes(entropy::LazyUniform& uniform,
              std::span<SweepBounds::Factor> factors);
  bool PassTerms();

  const FactorTable& TableOf(const Candidate& candidate) const {
    return is_marked_
               ? rule_.factor_table(proposals_.mark(proposal_),
                                    candidate.points->mark(candidate.index))
               : first_table_;
  }

  // The proposal, and the candidate.
  std::pair<LazyPoint&, LazyPoint&> Touch(const Candidate& candidate);

  const SweepRule& rule_;
  const FactorTable& first_table_ = rule_.factor_table();
  const bool is_marked_ = rule_.process.marks() > 1;
  SweepBounds& bounds_;
  BandPoints& proposals_;
  entropy::BitStream& bits_;
  Search behind_;
  Search ahead_;
  std::array<Search, 8> beside_;
  size_t adjacent_ = 0;  // So many of those are in use.
  uint32_t proposal_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_JUDGE_H_
