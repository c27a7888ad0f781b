#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_LEVELS_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_LEVELS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/conflict.h"
#include "daemon/models/points/lattice.h"
#include "daemon/models/points/point_process.h"

namespace readonce::models {

// The shape that all pieces have at one depth.
struct Level {
  Place sides = {};
  // How often each side of the window has been halved.
  std::array<uint32_t, 3> cuts = {};
  int axis = 0;          // The longest, which is halved next.
  double proposals = 0;  // Their mean, where the weight is 1.
  double within = 0;     // The mean conflict between two of its points,
  double across = 0;     // and between one from each half.
  // Whether every pair in it is on the Strauss form.
  bool is_clique = false;

  // For each pair from its two halves: about -log of the chance that it passes.
  double energy_a_pair = 0;

  // Whether it is sooner drawn whole than in halves, with `mean` proposals.
  bool IsLeaf(double mean) const;
};

// From the region's support down to where a piece is a leaf at `top_weight`.
// If the leaves are `all_plain`, a crowded piece is one too.
std::vector<Level> LevelsOf(const PointProcess& process, double top_weight,
                            bool all_plain);

// The leaves of a pool, which has `weight` all through.
struct PlainLeaf {
  // It is as large as is cheap, but no larger than a piece at `least_depth`
  // unless a single draw is.
  PlainLeaf(const PointProcess& process, const std::vector<Level>& levels,
            double weight, size_t least_depth);

  // Fitted to timings of the pool.
  static constexpr double kWorkAnAttempt = 7;
  static constexpr double kWorkAPoint = 1.5;

  // One draw from a LeafLaw fills a piece at `law_depth`, which is made of
  // cells. The pool stitches such pieces up to `depth`.
  size_t depth = 0;
  size_t law_depth = 0;
  size_t cell_depth = 0;
  // Of a cell's count. Empty unless the cells are crowded.
  std::vector<double> weights;
  // Of the proposals in one draw.
  double mean = 0;
  // Forecasts for one leaf: its draws, and its work.
  double draws = 0;
  double work = 0;

 private:
  // Returns the mean number of pairs that reject one draw.
  double GatherCells(const PointProcess& process,
                     const std::vector<Level>& levels);
};

// Its steps divide the last level's pieces.
Lattice LatticeFor(const PointProcess& process, const Level& last,
                   double top_weight, bool is_dense);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_LEVELS_H_
