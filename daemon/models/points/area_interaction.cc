#include "daemon/models/points/area_interaction.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace readonce::models {
namespace {

using std::numbers::pi;

// The share of the unit disc that lies within |x| < a and |y| < b, both at
// most 1.
double ShareOfDisc(double a, double b) {
  if (a * a + b * b <= 1) return 4 * a * b / pi;
  const auto cap = [](double t) {
    return std::acos(t) - t * std::sqrt(1 - t * t);
  };
  return 1 - 2 * (cap(a) + cap(b)) / pi;
}

}  // namespace

AreaInteraction::AreaInteraction(double eta, double radius,
                                 const Region::Shape& shape)
    : clusters_(eta > 1),
      radius_(radius),
      period_(shape.periodic ? Place{shape.box.side(0), shape.box.side(1), 0}
                             : Place{HUGE_VAL, HUGE_VAL, 0}),
      half_sides_{std::min(radius, period_[0] / 2),
                  std::min(radius, period_[1] / 2), 0},
      probes_(std::abs(std::log(eta)) * 4 / pi * (half_sides_[0] / radius) *
              (half_sides_[1] / radius)),
      // On a small torus even a lone disc overlaps itself.
      stability_(
          clusters_ ? eta
                    : std::pow(eta, 1 - ShareOfDisc(half_sides_[0] / radius,
                                                    half_sides_[1] / radius))) {
}

Verdict AreaInteraction::Judge(std::span<Neighbour> neighbours,
                               entropy::BitStream& bits) const {
  Verdict verdict{kSure, true};
  if (neighbours.empty() && !clusters_) return verdict;
  for (uint64_t left = probes_.Draw(bits);
       left > 0 && verdict.literal != kRejected; --left) {
    bits.Charge(30 + 4 * static_cast<double>(neighbours.size()));
    Place probe{};
    for (const int axis : {0, 1})
      probe[axis] = half_sides_[axis] * (2 * bits.Fraction() - 1);
    if (SquaredLength(probe) >= radius_ * radius_) continue;
    if (clusters_) {
      RequireCover(neighbours, probe, verdict);
      continue;
    }
    // A regular proposal needs every probe bare, so whoever covers one vetoes
    // it.
    for (Neighbour& neighbour : neighbours) {
      if (Covers(neighbour, probe)) neighbour.factor = 0;
    }
  }
  return clusters_ ? verdict : JudgeByFactors(neighbours, bits);
}

bool AreaInteraction::Covers(const Neighbour& neighbour,
                             const Place& probe) const {
  Place gap{};
  for (const int axis : {0, 1}) {
    const double direct = std::abs(neighbour.offset[axis] - probe[axis]);
    gap[axis] = std::min(direct, period_[axis] - direct);
  }
  return SquaredLength(gap) < radius_ * radius_;
}

void AreaInteraction::RequireCover(std::span<const Neighbour> neighbours,
                                   const Place& probe, Verdict& verdict) const {
  Literal cover = kRejected;  // When the probe is covered: so far, never.
  bool covered_in_state = false;
  for (const Neighbour& neighbour : neighbours) {
    if (!Covers(neighbour, probe)) continue;
    const Literal literal = LiteralOf(neighbour.label);
    if (literal == kSure) {
      verdict.in_state &= InState(neighbour.label);
      return;
    }
    cover = cover == kRejected || cover == literal ? literal : kNewVariable;
    covered_in_state |= InState(neighbour.label);
  }
  const bool simple = cover == kRejected || verdict.literal == kSure ||
                      verdict.literal == cover;
  verdict = {simple ? cover : kNewVariable,
             verdict.in_state && covered_in_state};
}

}  // namespace readonce::models
