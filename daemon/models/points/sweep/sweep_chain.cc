#include "daemon/models/points/sweep/sweep_chain.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "daemon/models/points/sweep/verdicts.h"

namespace readonce::models {
namespace {

// Every sweep is charged this much work for each proposal, for each one more
// that thinning drops, and for each stretch (see proposals.h). The Judge
// charges for its own work on top. A unit is about a nanosecond, and the values
// were fitted by hand to timings. To fit them again, run `tests/bench/run
// forecasts` and make the sweep's Charged column agree with ns: the first value
// in the rows of low crowding, and the other two in the "trend" rows.
constexpr double kWorkASweptProposal = 20;
constexpr double kWorkAThinnedProposal = 10;
constexpr double kWorkAStretch = 40;
constexpr double kMostDefinitions = 1 << 21;  // They take 64 MiB.
// Variables are renumbered once there are this many. It is a quarter of those
// that a label can name, which leaves plenty for one more sweep.
constexpr uint32_t kVariablesToRenumber = 1 << 28;

std::span<Label> LabelsOf(BandPoints& points) {
  return {points.labels(), points.size()};
}

}  // namespace

SweepChain::SweepChain(const PointProcess& process, Memory memory)
    : rule_(std::make_shared<const SweepRule>(process)) {
  const double proposals = process.rate() * process.region->mass();
  // Most proposals need no new variable, so room for one definition a proposal
  // is enough to remember three sweeps or more.
  definitions_ =
      memory == Memory::kDefinitions
          ? static_cast<size_t>(std::min(64 + proposals, kMostDefinitions))
          : 0;
  const double thinned = std::max(rule_->proposals.mean() - proposals, 0.0);
  step_work_ =
      50 + kWorkASweptProposal * proposals + kWorkAThinnedProposal * thinned +
      kWorkAStretch * static_cast<double>(rule_->proposals.stretches());
}

// Before the first sweep the old points could be any, so nothing can be deduced
// about any proposal. The carried state alone is swept. Then every proposal,
// even one that this state rejected, gets a variable of its own.
void SweepChain::FirstStep(Bounds& bounds, State* state,
                           entropy::BitStream& bits) const {
  if (std::isinf(step_work_)) {
    throw entropy::Interrupted(absl::OutOfRangeError(
        "the window's parts are too small for the distance between them"));
  }
  const State none;
  LayOut(state != nullptr ? *state : none, bounds);
  bounds.logic.Reset(definitions_);
  for (size_t band = 0; band < bounds.bands.size(); ++band) {
    rule_->proposals.Draw(band, bounds.proposals, bits);
    LabelProposals(*rule_, band, bounds, bits);
    bounds.bands[band].Keep(bounds.proposals, /*even_rejected=*/true);
  }
  bounds.unsure = false;
  // With no interaction, every state accepts every proposal.
  if (rule_->process.range() == 0) return;
  for (BandPoints& points : bounds.bands) {
    for (Label& label : LabelsOf(points))
      label = bounds.logic.NewVariable(InState(label));
    bounds.unsure |= points.size() > 0;
  }
}

void SweepChain::Step(Bounds& bounds, State* /*state*/,
                      entropy::BitStream& bits) const {
  if (bounds.logic.variables() > kVariablesToRenumber) {
    std::vector<std::span<Label>> lists(bounds.bands.size());
    std::ranges::transform(bounds.bands, lists.begin(), LabelsOf);
    bounds.logic.Renumber(lists);
  }
  bounds.unsure = false;
  for (size_t band = 0; band < bounds.bands.size(); ++band) {
    rule_->proposals.Draw(band, bounds.proposals, bits);
    LabelProposals(*rule_, band, bounds, bits);
    bounds.bands[band].Keep(bounds.proposals, /*even_rejected=*/false);
  }
}

ptrdiff_t SweepChain::Gap(Bounds& bounds) {
  ptrdiff_t unsure = 0;
  for (BandPoints& points : bounds.bands)
    unsure += std::ranges::count_if(LabelsOf(points), IsUnsure);
  return unsure;
}

void SweepChain::EndBlock(Bounds& bounds, State& state,
                          entropy::BitStream& /*bits*/) {
  size_t size = 0;
  for (BandPoints& points : bounds.bands)
    size += std::ranges::count_if(LabelsOf(points), InState);
  state.clear();
  // Reserve with a small margin, since push_back() alone could double the
  // memory.
  if (size > state.capacity()) state.reserve(size + size / 32);
  for (const BandPoints& points : bounds.bands) {
    for (uint32_t i = 0; i < points.size(); ++i) {
      if (InState(points.labels()[i])) state.push_back(points.PointAt(i));
    }
  }
}

void SweepChain::LayOut(const State& state, Bounds& bounds) const {
  const std::vector<BandIndex>& occupied = rule_->proposals.occupied();
  bounds.bands.resize(occupied.size());
  auto next = state.begin();
  for (size_t band = 0; band < occupied.size(); ++band) {
    BandPoints& points = bounds.bands[band];
    points.Reset(rule_->bands, occupied[band]);
    uint32_t size = 0;
    for (; next != state.end() && rule_->bands.BandOf(*next) == occupied[band];
         ++next)
      points.Put(size++, *next, kSure);
    points.Locate(size);
  }
}

}  // namespace readonce::models
