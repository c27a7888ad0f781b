#include "daemon/models/points/sweep/judge.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "daemon/models/points/bounds_check.h"

namespace readonce::models {
namespace {

// A neighbour with the opposite label is looked for among this many candidates.
constexpr size_t kPartnerSearch = 32;

// Removes and returns the first candidate of `left`, together with one that has
// the opposite label, if it finds one. The two then share their randomness.
inline std::span<const Candidate> TakeSharing(std::span<Candidate>& left) {
  const Label label = left.front().label;
  size_t size = 1;
  if (label != kSure) {
    CheckStateIsInBounds(IsUnsure(label));
    for (size_t i = 1; i < std::min(left.size(), kPartnerSearch) && size == 1;
         ++i) {
      if (left[i].label == Not(label)) std::swap(left[size++], left[i]);
    }
  }
  return std::exchange(left, left.subspan(size)).first(size);
}

}  // namespace

Judge::Judge(const SweepRule& rule, size_t band, SweepBounds& bounds,
             entropy::BitStream& bits)
    : rule_(rule),
      bounds_(bounds),
      proposals_(bounds.proposals),
      bits_(bits),
      behind_{&bounds.proposals},
      ahead_{&bounds.bands[band]} {
  for (const uint32_t other : rule.adjacent[band])
    beside_[adjacent_++] = {&bounds.bands[other], 0,
                            bounds.bands[other].size()};
}

Label Judge::Verdict(uint32_t proposal, const Surroundings& around,
                     uint64_t listed, Flips flips) {
  proposal_ = proposal;
  own_tables_ = &rule_.factor_table(proposals_.mark(proposal));
  std::vector<Candidate>& candidates = bounds_.candidates;
  candidates.clear();
  switch (rule_.bands.dimensions()) {
    case 1:
      List<1>(listed, around.first_ahead);
      break;
    case 2:
      List<2>(listed, around.first_ahead);
      break;
    default:
      List<3>(listed, around.first_ahead);
  }
  if (around.elsewhere != 0) ListElsewhere(around);
  bits_.Charge(static_cast<double>(20 + 10 * candidates.size()));
  // Sorting brings opposite labels close enough for TakeSharing() to find.
  if (candidates.size() > kPartnerSearch) {
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const Candidate& a, const Candidate& b) {
                       return VariableOf(a.label) < VariableOf(b.label);
                     });
    bits_.Charge(static_cast<double>(20 * candidates.size()));
  }

  std::vector<Label>& needs = bounds_.needs;
  needs.clear();
  if (rule_.coin) {
    if (!PassStrauss(flips)) return kRejected;
  } else if (rule_.has_pairs && !PassFactors()) {
    return kRejected;
  }
  if (rule_.process.has_terms() && !PassTerms()) return kRejected;
  if (needs.size() <= 1) return needs.empty() ? kSure : needs[0];
  return bounds_.logic.AllOf(needs, bits_);
}

template <int kDimensions>
void Judge::List(uint64_t listed, uint32_t first_ahead) {
  const std::array<BandPoints*, 2> lists = {behind_.points, ahead_.points};
  const std::array<uint32_t, 2> starts = {proposal_, first_ahead};
  for (; listed != 0; listed &= listed - 1) {
    const auto bit = static_cast<uint32_t>(std::countr_zero(listed));
    BandPoints& points = *lists[bit / Bands::kWindow];
    const uint32_t index = starts[bit / Bands::kWindow] + bit - Bands::kWindow;
    float squared = 0;
    for (int axis = 0; axis < kDimensions; ++axis) {
      const float offset =
          points.coarse(axis)[index] - proposals_.coarse(axis)[proposal_];
      squared += offset * offset;
    }
    bounds_.candidates.push_back(
        {&points, index, points.labels()[index], squared});
  }
}

void Judge::ListElsewhere(const Surroundings& around) {
  if ((around.elsewhere & Surroundings::kInOtherBands) != 0) {
    for (Search& search : std::span(beside_).first(adjacent_)) Find(search);
  }
  if (around.elsewhere == Surroundings::kInOtherBands) return;
  const uint32_t listed =
      (around.elsewhere & Surroundings::kUnlisted) != 0 ? 0 : Bands::kWindow;
  behind_.end = proposal_ - std::min(proposal_, listed);
  Find(behind_);
  // An old point in the proposal's own step counts only if its hidden bits put
  // it ahead of the scan.
  ahead_.begin = around.first_ahead;
  for (; ahead_.points->keys()[ahead_.begin] == proposals_.keys()[proposal_];
       ++ahead_.begin) {
    ahead_.end = ahead_.begin + 1;
    if (IsAhead(ahead_.begin)) Find(ahead_);
  }
  ahead_.begin += listed;
  ahead_.end = ahead_.points->size();
  Find(ahead_);
}

void Judge::Find(Search& search) {
  const size_t looked_at =
      FindCandidates(rule_, proposals_, proposal_, search, bounds_.candidates);
  bits_.Charge(8 + static_cast<double>(looked_at >> 1));
}

bool Judge::IsAhead(uint32_t old) {
  const auto [own, other] = Touch({ahead_.points, old, 0, 0});
  rule_.bands.lattice().Reveal(own, 0, bits_);
  rule_.bands.lattice().Reveal(other, 0, bits_);
  return own.at < other.at;
}

bool Judge::PassStrauss(Flips flips) {
  for (std::span<Candidate> left = bounds_.candidates; !left.empty();) {
    const std::span<const Candidate> sharing = TakeSharing(left);
    bool stop = false;
    if (flips.passes > 0) {
      --flips.passes;
    } else {
      stop = std::exchange(flips.then_stop, false) ||
             bounds_.coins.Passes(1, *rule_.coin, bits_) == 0;
    }
    for (const Candidate& candidate : sharing) {
      if (!StraussBlocks(candidate, stop)) continue;
      if (candidate.label == kSure) return false;
      bounds_.needs.push_back(Not(candidate.label));
    }
  }
  return true;
}

bool Judge::StraussBlocks(const Candidate& candidate, bool stop) {
  const FactorTable& table = rule_.factor_table();
  const bool may_be_in_core = candidate.squared < table.core().possible;
  if (!may_be_in_core && !stop) return false;
  if (candidate.squared < (stop ? table.range() : table.core()).certain)
    return true;
  const auto [own, other] = Touch(candidate);
  const double factor = table.Settle(own, other, rule_.bands.lattice(), bits_);
  return stop ? factor < 1 : factor == 0;
}

bool Judge::PassFactors() {
  // One uniform serves for all the sure neighbours together.
  std::span<Candidate> left = bounds_.candidates;
  std::vector<SweepBounds::Factor>& factors = bounds_.factors;
  factors.resize(left.size());
  size_t sure = 0;
  for (const Candidate& candidate : left) {
    factors[sure] = {&candidate,
                     TableOf(candidate).FactorAt(candidate.squared)};
    sure += candidate.label == kSure ? 1 : 0;
  }
  if (entropy::LazyUniform uniform(bits_);
      !Passes(uniform, std::span(factors).first(sure)))
    return false;
  if (sure == left.size()) return true;

  // Each unsure neighbour, or pair of opposite ones, has a uniform of its own.
  while (!left.empty()) {
    const std::span<const Candidate> sharing = TakeSharing(left);
    if (sharing.front().label == kSure) continue;
    entropy::LazyUniform uniform(bits_);
    for (const Candidate& candidate : sharing) {
      SweepBounds::Factor alone{&candidate,
                                TableOf(candidate).FactorAt(candidate.squared)};
      if (!Passes(uniform, {&alone, 1}))
        bounds_.needs.push_back(Not(candidate.label));
    }
  }
  return true;
}

bool Judge::Passes(entropy::LazyUniform& uniform,
                   std::span<SweepBounds::Factor> factors) {
  return IsBelowProduct(uniform, factors,
                        [&](const SweepBounds::Factor& factor) {
                          const auto [own, other] = Touch(*factor.candidate);
                          return TableOf(*factor.candidate)
                              .Narrow(own, other, rule_.bands.lattice(), bits_);
                        });
}

bool Judge::PassTerms() {
  const Lattice& lattice = rule_.bands.lattice();
  bounds_.neighbours.clear();
  for (const Candidate& candidate : bounds_.candidates) {
    CheckStateIsInBounds(IsUnsure(candidate.label) || candidate.label == kSure);
    const auto [own, other] = Touch(candidate);
    const Place from = lattice.Reveal(own, bits_);
    const Place at = lattice.Reveal(other, bits_);
    bounds_.neighbours.push_back(
        {at, lattice.region().Offset(from, at), candidate.label});
  }
  if (const GivenPoints* const given = rule_.process.given.get()) {
    given->ForEachNear(
        lattice.BoxOf(proposals_.PointAt(proposal_)), rule_.process.range(),
        [&](const GivenPoints::Point& point) {
          bounds_.neighbours.push_back(
              {point.at,
               lattice.region().Offset(
                   lattice.Reveal(proposals_.Touch(proposal_), bits_),
                   point.at),
               kSure});
        });
  }
  bits_.Charge(static_cast<double>(20 * bounds_.neighbours.size()));
  for (const auto& term : rule_.process.terms) {
    if (bounds_.needs.emplace_back(
            term->Judge(bounds_.neighbours, bounds_.logic, bits_)) == kRejected)
      return false;
  }
  return true;
}

std::pair<LazyPoint&, LazyPoint&> Judge::Touch(const Candidate& candidate) {
  // Touch both before taking references, since a first touch can move the
  // other.
  proposals_.Touch(proposal_);
  LazyPoint& other = candidate.points->Touch(candidate.index);
  return {proposals_.Touch(proposal_), other};
}

}  // namespace readonce::models
