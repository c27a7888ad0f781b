// Stitching: M. Huber, "Generating from the Strauss process using stitching".
//
// Against a Poisson process the density is a product of factors, each at most
// 1, and each belongs to the smallest piece that holds all it depends on. To
// draw a piece, draw its halves independently, and accept with the product of
// its own factors. On failure both halves are drawn again: the one that was
// kept would be the kind that fails.
#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_STITCH_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_STITCH_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/stitch/close_pairs.h"
#include "daemon/models/points/stitch/leaf_pool.h"
#include "daemon/models/points/stitch/neighbour_counts.h"
#include "daemon/models/points/stitch/pieces.h"
#include "daemon/models/points/stitch/stitched_points.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

// How one piece has fared.
struct Tally {
  uint64_t attempts = 0;
  uint64_t accepted = 0;
};

// What the kernel works on.
struct StitchSpace {
  StitchSpace(const Pieces& pieces, entropy::BitStream& bits)
      : pieces(pieces),
        bits(bits),
        points(pieces),
        pairs(pieces, points, bits) {
    for (const PoolLaw& law : pieces.pools()) pools.emplace_back().law = &law;
    for (const Saturation& term : pieces.saturations())
      counts.emplace_back(pieces, term, points, bits);
  }

  const Pieces& pieces;
  entropy::BitStream& bits;
  StitchedPoints points;
  ClosePairs pairs;
  std::vector<NeighbourCounts> counts;  // By saturation.
  std::vector<LeafPool> pools;
  entropy::CoinRun coins;
  // The points of a large half that are near the seam: their coarse
  // coordinates, and then their indices.
  std::array<std::vector<uint32_t>, 4> near;
  // By piece, unless it is empty.
  std::vector<Tally> tallies;
};

// An endless run of exact, independent samples.
class Stitcher {
 public:
  // `pieces` are complete. The references must outlive it.
  Stitcher(const Pieces& pieces, entropy::BitStream& bits)
      : space_(pieces, bits) {}
  Stitcher(const Stitcher&) = delete;
  Stitcher& operator=(const Stitcher&) = delete;

  // Makes the next sample, and returns how many points it has. The result is
  // the same on every vector target.
  uint32_t Draw();
  // One of those points.
  Place PlaceOf(uint32_t index) {
    return space_.pieces.lattice().Reveal(space_.points.Touch(index),
                                          space_.bits);
  }
  uint32_t MarkOf(uint32_t index) const { return space_.points.mark(index); }

  // From now on, counts for each piece.
  void KeepTallies() { space_.tallies.resize(space_.pieces.all().size()); }
  const std::vector<Tally>& tallies() const { return space_.tallies; }

 private:
  StitchSpace space_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_STITCH_H_
