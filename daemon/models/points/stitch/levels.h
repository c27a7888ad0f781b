// Chooses the sizes in stitching: how far the window is halved, how large the
// pools' leaves are, and how fine the lattice is. The sizes affect the cost of
// a sample, but not its law.
#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_LEVELS_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_LEVELS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/conflict.h"
#include "daemon/models/points/lattice.h"
#include "daemon/models/points/point_process.h"

namespace readonce::models {

// A level describes the shape that all pieces at one depth have.
struct Level {
  Place sides = {};
  // How often each side of the window has been halved.
  std::array<uint32_t, 3> cuts = {};
  // This is the longest axis, which is halved next.
  int axis = 0;
  // This is the mean number of proposals in a piece where the weight is 1.
  double proposals = 0;
  // These are the mean conflict (see conflict.h) between two points of a piece,
  // and between one point from each of its halves.
  double within = 0;
  double across = 0;
  // A piece is a clique if it is so small that all its pairs have the same
  // factor: the Strauss form's, or 0 if the form has a hard core.
  bool is_clique = false;

  // This is the seam's energy for each pair with a point in each half: about
  // minus the log of the chance that the pair passes.
  double energy_a_pair = 0;

  // Returns whether a piece with `mean` proposals is quicker to draw whole than
  // in halves.
  bool IsLeaf(double mean) const;
};

// Returns the levels from the region's support down to where a piece is a leaf
// at `top_weight`. If the leaves are `all_plain`, halving also stops at a
// clique.
std::vector<Level> LevelsOf(const PointProcess& process, double top_weight,
                            bool all_plain);

// Describes how a pool builds its leaves, at one constant weight. There are
// three sizes. A cell has one count, and uniform points. One draw from a
// LeafLaw fills one or more cells. The pool then stitches draws two by two into
// a leaf.
struct PlainLeaf {
  // The leaf is as large as is cheap, but no larger than a piece at
  // `least_depth` unless a single draw is.
  PlainLeaf(const PointProcess& process, const std::vector<Level>& levels,
            double weight, size_t least_depth);

  // These are the pool's work for each draw or join, and for each point drawn.
  // They were fitted by hand to timings, and should make Charged agree with ns
  // in the "hard" and "Strauss" rows of stitching's benchmark (see pieces.cc).
  static constexpr double kWorkAnAttempt = 7;
  static constexpr double kWorkAPoint = 1.5;

  // These are the depths of a leaf, of one draw, and of a cell, so depth <=
  // law_depth <= cell_depth.
  size_t depth = 0;
  size_t law_depth = 0;
  size_t cell_depth = 0;
  // If the cells are cliques, these are the weights of a cell's count (see
  // CountWeights()). Otherwise there are none, and a draw is one Poisson cell.
  std::vector<double> weights;
  // This is the mean number of points in one draw.
  double mean = 0;
  // These estimate the draws and the work that one leaf takes, rejections
  // included.
  double draws = 0;
  double work = 0;

 private:
  // Sets `weights`, and gathers as many clique cells into one draw as is cheap,
  // which lowers `law_depth` and sets `mean`. Returns the energy of one draw.
  double GatherCells(const PointProcess& process,
                     const std::vector<Level>& levels);
};

// Returns a lattice whose steps divide the pieces of the `last` level exactly.
Lattice LatticeFor(const PointProcess& process, const Level& last,
                   double top_weight);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_LEVELS_H_
