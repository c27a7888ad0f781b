#include "daemon/models/points/cascade/cascade_rule.h"

#include <bit>
#include <cmath>
#include <utility>

namespace readonce::models {
CascadeRule::CascadeRule(ClusteredProcess process, TreeWeights weights,
                         double top_weight)
    : process(std::move(process)),
      law(this->process, std::move(weights)),
      cells(this->process, law.weights().root_rate, top_weight) {
  const Lattice& lattice = cells.lattice();
  for (const Saturation& term : this->process.saturations) {
    Disc& disc =
        discs.emplace_back(Disc{cells.ruler().ThresholdOf(term.radius()), {}});
    for (int axis = 0; axis < lattice.dimensions(); ++axis)
      disc.box_bits[axis] =
          1 +
          std::bit_width(
              static_cast<uint32_t>(term.radius() / lattice.step(axis)) + 1);
  }
  double slot_mean = law.weights().root_rate;
  for (int axis = 0; axis < lattice.dimensions(); ++axis)
    slot_mean *= lattice.step(axis);
  roots_a_sweep =
      std::ldexp(slot_mean * cells.size(), static_cast<int>(cells.cell_bits()));
  // At this mean few occupied slots hold two roots, which would need sorting.
  constexpr double kMostSlotMean = 0.125;
  for (; 2 * slot_mean <= kMostSlotMean && slot_bits < 60; slot_mean *= 2)
    ++slot_bits;
  slots =
      (((uint64_t{cells.size()} << cells.cell_bits()) - 1) >> slot_bits) + 1;
  roots.emplace(slot_mean);
}

bool CascadeRule::SettleTie(LazyPoint& a, LazyPoint& b, uint32_t term,
                            entropy::BitStream& bits) const {
  const Lattice& lattice = cells.lattice();
  const double radius = process.saturations[term].radius();
  bits.Charge(30);
  const Place from = lattice.Reveal(a, bits);
  return SquaredLength(lattice.region().Offset(from, lattice.Reveal(b, bits))) <
         radius * radius;
}

}  // namespace readonce::models
