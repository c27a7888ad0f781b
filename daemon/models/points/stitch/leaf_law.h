// The law of the counts in a leaf's cells, as a table from which one draw gives
// them all.
//
// A clique cell is so small that all its pairs have the same factor. The law of
// its count can then include those factors, so that only pairs from two
// different cells can reject the leaf. A dense model thus draws several times
// fewer points.
#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_LAW_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_LAW_H_

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "entropy/draws/categorical.h"

namespace readonce::models {

// Stitching's coarse coordinates are integers, in units of 2^-32 of a torus's
// side or 2^-31 of a box's. The difference of two, as an int32_t, is the
// shortest way between them.
using Coarse = std::array<uint32_t, 3>;

class LeafLaw {
 public:
  // The arrays may be read this far beyond a leaf's last point.
  static constexpr uint32_t kPadding = 8;
  // An outcome's points have `count` entries in corners() and rivals(), from
  // `first` on.
  struct Outcome {
    uint32_t first;
    uint32_t count;
  };

  // Makes the law of one cell with a Poisson count.
  explicit LeafLaw(double mean);
  // Makes the law of clique cells with these corners, whose counts are
  // independent and have `weights`.
  LeafLaw(std::span<const double> weights, std::span<const Coarse> cells);

  // A draw from the table is an index into outcomes(). For one Poisson cell it
  // is also the count.
  const entropy::Categorical& table() const { return *table_; }
  const Outcome* outcomes() const { return outcomes_.data(); }
  // This gives the corner of each point's cell.
  const uint32_t* corners(int axis) const { return corners_[axis].data(); }
  // Each point must be tested against this many of its outcome's first points:
  // those of earlier clique cells, or in a Poisson cell all earlier points.
  const uint32_t* rivals() const { return rivals_.data(); }

 private:
  // Adds the outcomes that begin with `counts`, which so far have `weight`.
  void Enumerate(std::span<const double> weights, std::span<const Coarse> cells,
                 std::vector<uint32_t>& counts, double weight,
                 std::vector<double>& outcome_weights);
  void AddPoint(const Coarse& corner, uint32_t rivals);

  std::optional<entropy::Categorical> table_;
  std::vector<Outcome> outcomes_;
  std::array<std::vector<uint32_t>, 3> corners_;
  std::vector<uint32_t> rivals_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_LAW_H_
