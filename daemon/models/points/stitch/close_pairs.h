// Stitching's slow path, for when counting by coarse distance cannot decide
// whether a piece is accepted. The kernel lists the piece's own pairs that may
// be in range, and then asks for a verdict, which reveals hidden bits as
// needed.
#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_CLOSE_PAIRS_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_CLOSE_PAIRS_H_

#include <cstdint>
#include <vector>

#include "daemon/models/points/stitch/pieces.h"
#include "daemon/models/points/stitch/stitched_points.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

class ClosePairs {
 public:
  // The references must outlive it.
  ClosePairs(const Pieces& pieces, StitchedPoints& points,
             entropy::BitStream& bits)
      : pieces_(pieces), points_(points), bits_(bits) {}

  // Call this before each attempt at a seam. Its pairs may then be listed and
  // judged in several lots, with Clear() before each.
  void StartSeam() { earlier_.clear(); }
  void Clear() { pairs_.clear(); }
  // Lists a pair by its points' indices and its squared coarse distance. Pairs
  // with the same `first` must be added one after another.
  void Add(uint32_t first, uint32_t second, float squared) {
    pairs_.push_back({first, second, squared, {}});
  }

  // Returns whether no pair is within the hard core, and at most `most` are in
  // range. The interaction must have Strauss form.
  bool AreWithin(uint32_t most);
  // Returns true with probability the product of the factors that a pool left
  // open in one of its leaves. The interaction must have Strauss form.
  bool PassOpen(entropy::CoinRun& coins);
  // Returns true with probability the product of the pairs' factors and of any
  // area-interaction's. The latter is a factor for uniting patterns: `in_leaf`,
  // each point in turn joins the earlier ones, and at a seam all the first
  // points join all the second.
  bool Pass(bool in_leaf);
  // Returns true with probability the factor of any area-interaction between a
  // new point and the given points.
  bool UnitesWithGiven(LazyPoint& point);

 private:
  struct Pair {
    uint32_t first;
    uint32_t second;
    float squared;  // The squared coarse distance.
    Interval factor;
  };

  const FactorTable& TableOf(const Pair& pair) const {
    return pieces_.factor_table(points_.mark(pair.first),
                                points_.mark(pair.second));
  }
  double Settle(const Pair& pair);
  bool ShareACliqueCell(const Pair& pair);
  bool PassFactors();
  bool PassAreas(bool in_leaf);
  void ListGiven(const Place& place, std::vector<Place>& offsets) const;
  bool Unites();

  const Pieces& pieces_;
  StitchedPoints& points_;
  entropy::BitStream& bits_;
  std::vector<Pair> pairs_;
  // For area-interaction, these are the seam's first points so far, and the
  // arguments of AreaInteraction::Unites().
  std::vector<Place> earlier_;
  std::vector<Place> own_;
  std::vector<Place> other_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_CLOSE_PAIRS_H_
