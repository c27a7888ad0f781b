#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_LAW_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_LAW_H_

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "entropy/draws/categorical.h"

namespace readonce::models {

// A place on each axis, in 2^-32 of a torus's side or 2^-31 of a box's. The
// difference of two, as an int32_t, is the shortest way between them.
using Coarse = std::array<uint32_t, 3>;

// Count n has weight mean^n factor^(n(n-1)/2) / n!. That is a Poisson count,
// with a factor for each pair.
std::vector<double> CountWeights(double mean, double factor);

// How many proposals each cell of a leaf has, by one draw.
//
// A cell may be so small that all its pairs have the same factor. Then its
// count allows for them, and only pairs from two cells can reject the leaf. A
// dense model thus draws several times fewer points.
class LeafLaw {
 public:
  // The arrays may be read this far beyond a leaf's last point.
  static constexpr uint32_t kPadding = 8;
  // Its points' places in the arrays.
  struct Outcome {
    uint32_t first;
    uint32_t count;
  };

  // One cell, with a Poisson count.
  explicit LeafLaw(double mean);
  // Cells with these corners, whose counts have `weights`.
  LeafLaw(std::span<const double> weights, std::span<const Coarse> cells);

  const entropy::Categorical& table() const { return *table_; }
  const Outcome* outcomes() const { return outcomes_.data(); }
  // By point: its cell's corner,
  const uint32_t* corners(int axis) const { return corners_[axis].data(); }
  // and with how many of the leaf's first points it must be tested.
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
