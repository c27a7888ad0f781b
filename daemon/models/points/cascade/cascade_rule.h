// What all lanes of a cascade chain share: the process, the law of its trees
// and its geometry.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_CASCADE_RULE_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_CASCADE_RULE_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "daemon/models/points/cascade/cells.h"
#include "daemon/models/points/cascade/compound_law.h"
#include "entropy/draws/poisson_slots.h"

namespace readonce::models {

struct CascadeRule {
  // `weights` are for the process's rate where the region's weight is
  // `top_weight`.
  CascadeRule(ClusteredProcess process, TreeWeights weights, double top_weight);

  // Gives a new point its type. Returns false if the region's weight or the
  // given points thin it out.
  bool MarkAndThin(CellPoint& point, entropy::BitStream& bits) const {
    return cells.Keeps(point, bits) &&
           (!process.rest.has_marks_or_given() ||
            process.rest.MarkAndTestGiven(point.lazy, cells.lattice(), bits));
  }
  // Whether two points in a near tie are neighbours for saturation `term`, by
  // the places that would be output.
  bool SettleTie(LazyPoint& a, LazyPoint& b, uint32_t term,
                 entropy::BitStream& bits) const;

  const ClusteredProcess process;
  // The number of attracting saturations. In this folder, an integer `term` is
  // the index of one.
  const uint32_t terms = static_cast<uint32_t>(process.saturations.size());
  const CompoundLaw law;
  const Cells cells;
  const bool has_other_factors = process.HasOtherFactors();

  // How one saturation's radius measures on the lattice.
  struct Disc {
    Threshold threshold;
    // A box of 2^box_bits steps along each axis, round its centre's step, holds
    // it.
    Steps box_bits;
  };
  std::vector<Disc> discs;

  // The steps, in the order of the scan, are cut into slots of 2^slot_bits.
  uint32_t slot_bits = 0;
  uint64_t slots = 0;
  std::optional<entropy::PoissonSlots> roots;
  double roots_a_sweep = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_CASCADE_RULE_H_
