#include "daemon/models/points/sweep/verdicts.h"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "daemon/models/points/sweep/judge.h"

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/points/sweep/verdicts.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

// Proposals are handled in passes of this many, so that their Surroundings stay
// in the fastest cache.
constexpr uint32_t kProposalsAPass = 256;

// Records which of the last kWindow proposals were kept (not rejected) and
// which are sure, as masks that line up with those of Surroundings. One verdict
// reaches the next through these, in a few cycles.
class Recent {
 public:
  // The old points' half is all ones: none of them is rejected, and
  // Surroundings::certain already leaves out the unsure ones.
  uint64_t kept() const { return kept_ | kOldPoints; }
  uint64_t sure() const { return sure_ | kOldPoints; }

  void Add(bool kept, bool sure) {
    kept_ = kept_ >> 1 | uint32_t{kept} << (Bands::kWindow - 1);
    sure_ = sure_ >> 1 | uint32_t{sure} << (Bands::kWindow - 1);
  }

 private:
  static constexpr uint64_t kOldPoints = ~uint64_t{0} << Bands::kWindow;

  uint32_t kept_ = 0;
  uint32_t sure_ = 0;
};

// Counts one proposal's neighbours, for an interaction of Strauss form. The
// coin is flipped once for each neighbour until it first stops, and `passes` is
// how many flips came before that. The first flips belong to the certain
// neighbours, those that are both sure and certainly in range.
template <bool kHasCore>
struct Neighbours {
  HWY_INLINE Neighbours(const Surroundings& around, const Recent& recent)
      : present(around.possible & recent.kept()),
        // A neighbour that may be in the hard core is left to the Judge.
        certain(around.certain & recent.sure() &
                ~(kHasCore ? around.possible_core : 0)),
        all(std::popcount(present)),
        certain_count(std::popcount(certain)),
        in_core(kHasCore && (around.certain_core & recent.sure()) != 0),
        other_doubt(around.elsewhere |
                    (kHasCore ? around.possible_core & present : 0)) {}

  // Every state rejects the proposal if a certain neighbour stops it, or if a
  // sure one is certainly within the hard core.
  HWY_INLINE bool Rejects(uint32_t passes) const {
    return (passes < certain_count) | in_core;
  }
  // Counting is enough if the proposal is rejected, or if every flip passed and
  // no neighbour can be in the core or outside the masks. The arithmetic spares
  // a branch.
  HWY_INLINE bool Settles(uint32_t passes) const {
    return (((all - passes) | other_doubt) & (uint64_t{Rejects(passes)} - 1)) ==
           0;
  }

  uint64_t present;
  uint64_t certain;
  uint32_t all;
  uint32_t certain_count;
  bool in_core;
  uint64_t other_doubt;
};

inline constexpr uint32_t kNotFlipped = ~uint32_t{0};

// Labels proposals for as long as counting settles them and the flips made in
// advance last. It calls nothing, so all that it needs stays in registers.
// Returns how many it labelled, and sets `passes` to the flips of the next
// proposal, or to kNotFlipped if those are still to be made.
template <bool kHasCore>
HWY_INLINE size_t CountWhileSettled(std::span<const Surroundings> pass,
                                    Label* labels, Recent& recent,
                                    entropy::CoinRun& coins, uint32_t& passes) {
  for (size_t i = 0; i < pass.size(); ++i) {
    const Neighbours<kHasCore> count(pass[i], recent);
    passes = kNotFlipped;
    if (HWY_UNLIKELY(!coins.TryPasses(count.all, passes) ||
                     !count.Settles(passes)))
      return i;
    const bool rejected = count.Rejects(passes);
    labels[i] = kSure + (kRejected - kSure) * Label{rejected};
    recent.Add(!rejected, !rejected);
  }
  return pass.size();
}

template <bool kHasCore>
HWY_NOINLINE Recent CountStrauss(const SweepRule& rule, uint32_t begin,
                                 std::span<const Surroundings> pass,
                                 Recent recent, Judge& judge,
                                 SweepBounds& bounds,
                                 entropy::BitStream& bits) {
  Label* const labels = bounds.proposals.labels() + begin;
  for (size_t i = 0;; ++i) {
    uint32_t passes = 0;
    entropy::CoinRun coins = std::move(bounds.coins);
    i += CountWhileSettled<kHasCore>(pass.subspan(i), labels + i, recent, coins,
                                     passes);
    bounds.coins = std::move(coins);
    if (i == pass.size()) return recent;

    const Neighbours<kHasCore> count(pass[i], recent);
    if (passes == kNotFlipped)
      passes = bounds.coins.Passes(count.all, *rule.coin, bits);
    const Label label = labels[i] =
        count.Settles(passes)
            ? (count.Rejects(passes) ? kRejected : kSure)
            : judge.Verdict(begin + static_cast<uint32_t>(i), pass[i],
                            count.present & ~count.certain,
                            {passes - count.certain_count, passes < count.all});
    bounds.unsure |= IsUnsure(label);
    recent.Add(label != kRejected, label == kSure);
  }
}

HWY_INLINE void JudgeEach(const SweepRule& rule, uint32_t begin,
                          std::span<const Surroundings> pass, Recent& recent,
                          Judge& judge, SweepBounds& bounds,
                          entropy::BitStream& bits) {
  const bool counts_own_mark = !rule.by_mark.empty();
  bounds.coins_by_mark.resize(rule.by_mark.size());
  for (const Surroundings& around : pass) {
    uint64_t left = around.possible & recent.kept();
    bool is_stopped = false;
    if (counts_own_mark) {
      const uint64_t certain = around.certain & recent.sure();
      const uint32_t count = std::popcount(certain);
      const uint32_t mark = bounds.proposals.mark(begin);
      is_stopped = bounds.coins_by_mark[mark].Passes(
                       count, rule.by_mark[mark].coin, bits) < count;
      left &= ~certain;
    }
    const bool is_free =
        (left | around.elsewhere) == 0 && !rule.process.has_terms();
    const Label verdict = is_stopped ? kRejected
                          : is_free  ? kSure
                                     : judge.Verdict(begin, around, left, {});
    bounds.proposals.labels()[begin++] = verdict;
    bounds.unsure |= IsUnsure(verdict);
    recent.Add(verdict != kRejected, verdict == kSure);
  }
}

}  // namespace

// This uses no vectors. It is compiled for each target to get that target's
// instructions for counting bits.
void LabelBand(const SweepRule& rule, size_t band, SweepBounds& bounds,
               entropy::BitStream& bits) {
  const uint32_t size = bounds.proposals.size();
  bounds.surroundings.resize(kProposalsAPass);
  Judge judge(rule, band, bounds, bits);
  Recent recent;
  uint32_t first_ahead = 0;
  for (uint32_t begin = 0; begin < size; begin += kProposalsAPass) {
    const std::span pass = std::span(bounds.surroundings)
                               .first(std::min(size - begin, kProposalsAPass));
    Surround(rule, bounds.proposals, bounds.bands[band], begin, first_ahead,
             pass);
    first_ahead = pass.back().first_ahead;
    if (rule.coin && rule.factor_table().core().possible > 0) {
      recent =
          CountStrauss<true>(rule, begin, pass, recent, judge, bounds, bits);
    } else if (rule.coin) {
      recent =
          CountStrauss<false>(rule, begin, pass, recent, judge, bounds, bits);
    } else {
      JudgeEach(rule, begin, pass, recent, judge, bounds, bits);
    }
  }
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(LabelBand);

void LabelProposals(const SweepRule& rule, size_t band, SweepBounds& bounds,
                    entropy::BitStream& bits) {
  HWY_DYNAMIC_DISPATCH(LabelBand)(rule, band, bounds, bits);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
