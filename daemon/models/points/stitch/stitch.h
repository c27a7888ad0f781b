// Stitching: M. Huber, "Generating from the Strauss process using stitching".
// Start reading it here; docs/architecture.md has a picture and a map of its
// files.
//
// The window is halved again and again into pieces (see pieces.h). Against a
// Poisson process the density is a product of factors, each at most 1, and each
// belongs to the smallest piece that holds all it depends on. To draw a piece,
// draw its halves independently, and accept with the product of its own
// factors. On failure both halves are drawn again: a half that was kept would
// be biased towards the patterns that fail.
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

// Counts one piece's attempts, from which a pilot corrects the forecast.
struct Tally {
  uint64_t attempts = 0;
  uint64_t accepted = 0;
};

// This is all that one lane changes as it stitches. It is apart from Stitcher
// because the kernel is compiled once for each vector target.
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
  // This is scratch space for the points of a large half that are near the
  // seam: their coarse coordinates, and then their indices.
  std::array<std::vector<uint32_t>, 4> near;
  // There is one tally for each piece after KeepTallies(), and none before.
  std::vector<Tally> tallies;
  uint64_t tries = 0;  // As in Stitcher::tries().
};

// Draws any number of exact, independent samples.
class Stitcher {
 public:
  // `pieces.complete()` must be true. The references must outlive it.
  Stitcher(const Pieces& pieces, entropy::BitStream& bits)
      : space_(pieces, bits) {}
  Stitcher(const Stitcher&) = delete;
  Stitcher& operator=(const Stitcher&) = delete;

  // Makes the next sample, and returns how many points it has. The result is
  // the same on every vector target.
  uint32_t Draw();
  // Reveals the hidden bits of one point of that sample, and returns its place.
  Place PlaceOf(uint32_t index) {
    return space_.pieces.lattice().Reveal(space_.points.Touch(index),
                                          space_.bits);
  }
  // The same point with its bits still hidden.
  LazyPoint HiddenAt(uint32_t index) {
    LazyPoint point = space_.points.Touch(index);
    if (space_.pieces.process().marks() > 1) point.mark = MarkOf(index);
    return point;
  }
  uint32_t MarkOf(uint32_t index) const { return space_.points.mark(index); }

  // How many attempts at the whole window have begun, over all samples, if it
  // is stitched from halves.
  uint64_t tries() const { return space_.tries; }

  // Starts counting each piece's attempts and acceptances.
  void KeepTallies() { space_.tallies.resize(space_.pieces.all().size()); }
  const std::vector<Tally>& tallies() const { return space_.tallies; }

 private:
  StitchSpace space_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_STITCH_H_
