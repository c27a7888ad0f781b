// The part of compound.h that tests a compound against every factor but the
// needs: pairs, the given points' own saturations, and other many-body terms.
// Each is scaled to at most 1, and multiplies the chance of acceptance. These
// reveal every place that they look at.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_OTHER_FACTORS_INL_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_OTHER_FACTORS_INL_H_

#include <algorithm>
#include <cmath>

#include "daemon/models/points/bounds_check.h"
#include "daemon/models/points/cascade/compound.h"

namespace readonce::models {

inline constexpr Layers kMayBeBorn = kPossibleLayer | kIntactLayer;

// A factor's least and greatest values over the bounds, and its value in the
// state.
struct FactorRange {
  // It has a factor of at most 1 in the states where this point is present.
  void Multiply(Layers point, double present) {
    if ((point & kPossibleLayer) != 0) least *= present;
    if ((point & kSureLayer) != 0) most *= present;
    if ((point & kInStateLayer) != 0) in_state *= present;
  }

  double least = 1;
  double most = 1;
  double in_state = 1;
};

template <typename Form>
Layers Compound<Form>::PassOtherFactors() {
  Layers layers = PassPairsAndGiven();
  for (uint32_t i = 0;
       i < size_ && layers != 0 && rule_->process.rest.has_terms(); ++i)
    layers &= PassTerms(i);
  return layers;
}

template <typename Form>
Layers Compound<Form>::PassPairsAndGiven() {
  const ClusteredProcess& process = rule_->process;
  const Lattice& lattice = rule_->cells.lattice();
  const Region& region = lattice.region();
  const auto place_of = [&](CellPoint& point) {
    return lattice.Reveal(point.lazy, *bits_);
  };
  // Unknown points could bring any of these factors down to 0.
  FactorRange factor{.least = graph_->has_unknown_points() ? 0.0 : 1.0};
  for (uint32_t i = 0; i < size_; ++i) {
    CellPoint& point = members_[i].point;
    const auto multiply = [&](CellPoint& other, Layers layers) {
      const PairInteraction& pair =
          process.rest.pair(point.lazy.mark, other.lazy.mark);
      if (pair.range() == 0) return;
      bits_->Charge(30);
      const Place from = place_of(point);
      factor.Multiply(layers,
                      pair.Factor(region.Offset(from, place_of(other))));
    };
    for (const Near& near : NearTo(members_[i]))
      multiply((*graph_)[near.id].place, (*graph_)[near.id].layers);
    for (Member& earlier : members().first(i))
      multiply(earlier.point, ~Layers{0});
  }

  // A given point gains less from the compound, the more neighbours it has
  // already.
  for (size_t term = 0; term < terms() && process.rest.given != nullptr;
       ++term) {
    const Saturation& saturation = process.saturations[term];
    const double radius = saturation.radius();
    given_.clear();
    for (Member& member : members()) {
      const Place at = place_of(member.point);
      bits_->Charge(100);
      process.rest.given->ForEachNear(
          {at, at}, radius, [&](const GivenPoints::Point& given) {
            const auto is_near = [&](CellPoint& point) {
              return SquaredLength(region.Offset(place_of(point), given.at)) <
                     radius * radius;
            };
            bits_->Charge(20.0 + static_cast<double>(given_.size()));
            if (!is_near(member.point) ||
                std::ranges::count(given_, &given) > 0)
              return;
            given_.push_back(&given);
            const auto more = static_cast<double>(
                std::ranges::count_if(members(), is_near, &Member::point));
            const double fixed = process.rest.given->CountWithin(
                                     given.at, radius, saturation.most() + 1) -
                                 1;
            const auto gain_in = [&](Layers layer) {
              // Its neighbours are within two radii of this member, and so are
              // listed.
              const auto count =
                  std::ranges::count_if(NearTo(member), [&](const Near& near) {
                    return ((*graph_)[near.id].layers & layer) != 0 &&
                           is_near((*graph_)[near.id].place);
                  });
              return process.Gain(term, fixed + static_cast<double>(count),
                                  more);
            };
            bits_->Charge(200);
            factor.least *= gain_in(kPossibleLayer);
            factor.most *= gain_in(kSureLayer);
            factor.in_state *= gain_in(kInStateLayer);
          });
    }
  }

  const double scale =
      std::pow(process.given_stability, -static_cast<double>(size_));
  if (!(factor.most * scale <= 1 + 1e-9))
    throw entropy::Interrupted(absl::InternalError(
        "bug: the given points gained more than their bound"));
  entropy::LazyUniform uniform(*bits_);
  const auto passes = [&](double value) {
    return uniform.Below(entropy::ChanceOf(value * scale));
  };
  const bool possible = passes(factor.most);
  const bool sure = passes(factor.least);
  const bool in_state = passes(factor.in_state);
  CheckStateIsInBounds(in_state ? possible : !sure);
  return (in_state ? kInStateLayer : 0) | (possible ? kMayBeBorn : 0) |
         (sure ? kSureLayer : 0);
}

// The members are added one by one, so each sees the earlier ones as sure.
template <typename Form>
Layers Compound<Form>::PassTerms(uint32_t index) {
  const PointProcess& rest = rule_->process.rest;
  const Lattice& lattice = rule_->cells.lattice();
  const Place at = lattice.Reveal(members_[index].point.lazy, *bits_);
  const auto add = [&](const Place& other, Label label) {
    neighbours_.push_back({other, lattice.region().Offset(at, other), label});
  };
  // Beside unknown points the bounds learn nothing, so only the state is
  // judged.
  const bool state_alone = graph_->has_unknown_points();
  logic_.Reset(0);
  neighbours_.clear();
  for (const Near& near : NearTo(members_[index])) {
    auto& point = (*graph_)[near.id];
    const bool in_state = (point.layers & kInStateLayer) != 0;
    if (state_alone && !in_state) continue;
    add(lattice.Reveal(point.place.lazy, *bits_),
        state_alone || (point.layers & kSureLayer) != 0
            ? kSure
            : logic_.NewVariable(in_state));
  }
  for (Member& earlier : members().first(index))
    add(lattice.Reveal(earlier.point.lazy, *bits_), kSure);
  if (rest.given != nullptr)
    rest.given->ForEachNear(
        {at, at}, rest.range(),
        [&](const GivenPoints::Point& given) { add(given.at, kSure); });
  bits_->Charge(20 * static_cast<double>(neighbours_.size()));

  Layers layers = state_alone ? ~kSureLayer : ~Layers{0};
  for (const auto& term : rest.terms) {
    const Label verdict = term->Judge(neighbours_, logic_, *bits_);
    if (verdict == kRejected && !state_alone) return 0;
    if (verdict != kSure) layers &= ~kSureLayer;
    if (!InState(verdict)) layers &= ~kInStateLayer;
  }
  return layers;
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_OTHER_FACTORS_INL_H_
