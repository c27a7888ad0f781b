// A fixed number of points in each of several regions, the strata, with no two
// points closer than a radius.
//
// Each stratum is sampled by itself. The strata are then joined two groups at a
// time, and both groups are drawn anew whenever a point of one is too close to
// a point of the other. What is accepted has the product of the two groups'
// laws, conditioned on that event not happening, which is the law of their
// union.
#ifndef READONCE_DAEMON_MODELS_POINTS_STRATIFIED_POINTS_H_
#define READONCE_DAEMON_MODELS_POINTS_STRATIFIED_POINTS_H_

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "daemon/models/points/given_points.h"
#include "daemon/models/regions/region.h"

namespace readonce::models {

// Fills `points` with independent places in the region, conditioned on no two
// being closer than `radius` and on none being so close to a `given` one, which
// may be null. It is quick only while such pairs are few.
void DrawByRejection(const Region& region, const GivenPoints* given,
                     double radius, entropy::BitStream& bits,
                     std::span<Place> points);

class StratifiedPoints {
 public:
  struct Stratum {
    Box box;  // It holds all the stratum's points.
    size_t count = 0;
  };
  // Fills the span with a new exact sample of that stratum alone, independent
  // of all earlier ones.
  using DrawStratum =
      std::function<void(size_t stratum, std::span<Place> points)>;

  // There is one stratum at least.
  StratifiedPoints(std::vector<Stratum> strata, double radius);

  // Draws one sample, and returns the points of each stratum in turn.
  std::vector<Place> Draw(const DrawStratum& draw_stratum,
                          entropy::BitStream& bits) const;

 private:
  // Orders the strata so that each half of the span, and of its halves, lies
  // together. Seams are then short.
  void Arrange(std::span<size_t> group) const;
  Box BoxAround(std::span<const size_t> group) const;
  void DrawGroup(std::span<const size_t> group, const DrawStratum& draw_stratum,
                 entropy::BitStream& bits, std::span<Place> points) const;

  std::vector<Stratum> strata_;
  double radius_;
  // Each stratum's points begin at its entry, and the last entry is the total.
  std::vector<size_t> starts_;
  std::vector<size_t> order_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STRATIFIED_POINTS_H_
