#include "daemon/models/points/area_interaction.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "absl/container/inlined_vector.h"
#include "daemon/models/points/pair_interaction.h"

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
      eta_(eta),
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

double AreaInteraction::ConflictChance(double distance) const {
  return 1 - Penttinen(std::min(eta_, 1 / eta_), radius_).FactorAt(distance);
}

// For eta > 1 a proposal passes if its neighbours' discs cover every probe, and
// for eta < 1 if they cover none.
Label AreaInteraction::Judge(std::span<const NearPoint> neighbours,
                             Logic& logic, entropy::BitStream& bits) const {
  if (neighbours.empty() && !clusters_) return kSure;
  absl::InlinedVector<Label, 32> needs;
  absl::InlinedVector<Label, 32> covers;
  for (uint64_t left = probes_.Draw(bits); left > 0; --left) {
    const std::optional<Place> probe = DrawProbe(neighbours.size(), bits);
    if (!probe) continue;
    covers.clear();
    for (const NearPoint& neighbour : neighbours) {
      if (Covers(neighbour.offset, *probe)) covers.push_back(neighbour.label);
    }
    const size_t before = needs.size();
    if (clusters_) {
      needs.push_back(logic.AnyOf(covers, bits));
    } else {
      for (const Label cover : covers) needs.push_back(Not(cover));
    }
    if (std::find(needs.begin() + before, needs.end(), kRejected) !=
        needs.end())
      return kRejected;
  }
  return logic.AllOf(needs, bits);
}

// The factor is eta to the power of the area, in discs, that both patterns
// cover. A point accounts for the part of that area which lies in its own disc
// and in no earlier one.
bool AreaInteraction::Unites(std::span<const Place> own,
                             std::span<const Place> other,
                             entropy::BitStream& bits) const {
  for (uint64_t left = probes_.Draw(bits); left > 0; --left) {
    const std::optional<Place> probe =
        DrawProbe(own.size() + other.size(), bits);
    const auto covers = [&](const Place& centre) {
      return Covers(centre, *probe);
    };
    if (probe && std::any_of(other.begin(), other.end(), covers) &&
        std::none_of(own.begin(), own.end(), covers))
      return false;
  }
  return true;
}

std::optional<Place> AreaInteraction::DrawProbe(
    size_t neighbours, entropy::BitStream& bits) const {
  bits.Charge(20 + 4 * static_cast<double>(neighbours));
  Place probe{};
  for (const int axis : {0, 1})
    probe[axis] = half_sides_[axis] * (2 * bits.Fraction() - 1);
  if (SquaredLength(probe) >= radius_ * radius_) return std::nullopt;
  return probe;
}

bool AreaInteraction::Covers(const Place& centre, const Place& probe) const {
  Place gap{};
  for (const int axis : {0, 1}) {
    const double direct = std::abs(centre[axis] - probe[axis]);
    gap[axis] = std::min(direct, period_[axis] - direct);
  }
  return SquaredLength(gap) < radius_ * radius_;
}

}  // namespace readonce::models
