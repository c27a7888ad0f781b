#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_CLOSE_PAIRS_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_CLOSE_PAIRS_H_

#include <cstdint>
#include <vector>

#include "daemon/models/points/stitch/pieces.h"
#include "daemon/models/points/stitch/stitched_points.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

// The pairs that one piece answers for and that may be in range, and the
// verdict on them. It reveals what the verdict needs.
class ClosePairs {
 public:
  // The references must outlive it.
  ClosePairs(const Pieces& pieces, StitchedPoints& points,
             entropy::BitStream& bits)
      : pieces_(pieces), points_(points), bits_(bits) {}

  // A seam's pairs may then be judged in several lots.
  void StartSeam() { earlier_.clear(); }
  void Clear() { pairs_.clear(); }
  // Those of one `first` must come together.
  void Add(uint32_t first, uint32_t second, float squared) {
    pairs_.push_back({first, second, squared, {}});
  }

  // For a Strauss form: whether none is in the core, and at most `most` are in
  // range.
  bool AreWithin(uint32_t most);
  // For a leaf from the pool, on a Strauss form: true with probability the
  // product of the factors that the pool has left open.
  bool PassOpen(entropy::CoinRun& coins);
  // For any interaction: true with probability the product of their factors. In
  // a leaf each point is a pattern of its own, and else the first points are
  // one.
  bool Pass(bool in_leaf);
  // True with the factor of any area-interaction between a new point and the
  // given ones.
  bool UnitesWithGiven(LazyPoint& point);

 private:
  struct Pair {
    uint32_t first;
    uint32_t second;
    float squared;  // The coarse distance.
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
  // For areas: the seam's first points so far, and scratch space.
  std::vector<Place> earlier_;
  std::vector<Place> own_;
  std::vector<Place> other_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_CLOSE_PAIRS_H_
