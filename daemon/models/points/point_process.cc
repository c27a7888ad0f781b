#include "daemon/models/points/point_process.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace readonce::models {
namespace {

double Longest(const PointProcess& process,
               double (PairInteraction::*length)() const) {
  double longest = 0;
  for (const auto& term : process.terms)
    longest = std::max(longest, term->range());
  for (const PairInteraction& pair : process.pairs)
    longest = std::max(longest, (pair.*length)());
  return longest;
}

}  // namespace

void PointProcess::BoundAttractions() {
  if (given == nullptr) return;
  std::vector<double> most(marks(), 1);
  for (const Attraction& attraction : attractions) {
    std::vector<GivenPoints::Point> attracting;
    std::ranges::copy_if(
        given->all(), std::back_inserter(attracting),
        [&](const auto& point) { return point.mark == attraction.given_mark; });
    most[attraction.mark] *=
        std::pow(attraction.gamma, GivenPoints(region, std::move(attracting))
                                       .MostWithin(attraction.radius));
  }
  most_attraction = std::ranges::max(most);
}

double PointProcess::RateAt(double any_beta) const {
  double rate = any_beta * marking.total() * most_attraction;
  for (const auto& term : terms) rate *= term->stability();
  return rate;
}

double PointProcess::range() const {
  return Longest(*this, &PairInteraction::range);
}

double PointProcess::reach() const {
  return Longest(*this, &PairInteraction::reach);
}

double PointProcess::hard_core() const {
  double least = HUGE_VAL;
  for (const PairInteraction& pair : pairs)
    least = std::min(least, pair.hard_core());
  return least;
}

double PointProcess::ConflictChance(double distance) const {
  double spared = 0;
  for (uint32_t mark = 0; mark < marks(); ++mark) {
    for (uint32_t other = 0; other < marks(); ++other)
      spared += marking.weights()[mark] * marking.weights()[other] *
                pair(mark, other).FactorAt(distance);
  }
  spared /= marking.total() * marking.total();
  for (const auto& term : terms) spared *= 1 - term->ConflictChance(distance);
  // Nearly all the proposals that an attraction adds are thinned out again.
  return std::max(1 - spared, 0.0) / most_attraction;
}

bool PointProcess::MarkAndTestGiven(LazyPoint& proposal, const Lattice& lattice,
                                    entropy::BitStream& bits) const {
  if (marks() > 1) proposal.mark = marking.Draw(proposal, lattice, bits);
  if (given == nullptr) return true;
  double range = 0;
  for (uint32_t other = 0; other < marks(); ++other)
    range = std::max(range, pair(proposal.mark, other).range());
  double factor = 1;
  bits.Charge(80);
  given->ForEachNear(
      lattice.BoxOf(proposal), range, [&](const GivenPoints::Point& point) {
        bits.Charge(30);
        factor *= pair(proposal.mark, point.mark)
                      .Factor(region->Offset(lattice.Reveal(proposal, bits),
                                             point.at));
      });
  for (const Attraction& attraction : attractions) {
    if (attraction.mark != proposal.mark) continue;
    const Place at = lattice.Reveal(proposal, bits);
    bits.Charge(80);
    given->ForEachNear({at, at}, attraction.radius,
                       [&](const GivenPoints::Point& point) {
                         bits.Charge(10);
                         if (point.mark == attraction.given_mark &&
                             SquaredLength(region->Offset(at, point.at)) <
                                 attraction.radius * attraction.radius)
                           factor *= attraction.gamma;
                       });
  }
  return bits.Bernoulli(std::min(factor / most_attraction, 1.0));
}

}  // namespace readonce::models
