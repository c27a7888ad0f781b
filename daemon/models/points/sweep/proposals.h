#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_PROPOSALS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_PROPOSALS_H_

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "daemon/models/points/point_process.h"
#include "daemon/models/points/sweep/band_points.h"
#include "daemon/models/points/sweep/bands.h"
#include "daemon/models/points/thinning.h"
#include "daemon/models/regions/weight_range.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/poisson_slots.h"

namespace readonce::models {

// A sweep's Poisson process, drawn band by band in the order of the scan.
//
// The steps of a band, in that order, are cut into slots so short that few hold
// two points. One draw finds the next occupied slot, and there is almost
// nothing to sort. A polygon or a raster cuts a band into stretches, each with
// a rate that is then thinned to the region's.
class Proposals {
 public:
  // The references must outlive it.
  Proposals(const PointProcess& process, const Bands& bands);
  Proposals(const Proposals&) = delete;
  Proposals& operator=(const Proposals&) = delete;

  // The bands that can hold a point, in the order of the scan.
  const std::vector<BandIndex>& occupied() const { return occupied_; }
  // Of a sweep's proposals before thinning. Infinite if the region's parts are
  // too small for the lattice to find.
  double mean() const { return mean_; }
  size_t stretches() const { return stretches_.size(); }

  // Replaces `points` by those of occupied()[band].
  void Draw(size_t band, BandPoints& points, entropy::BitStream& bits) const;

 private:
  // The steps from `begin` up to `end` along x, and 2^cross_bits across.
  struct Extent {
    uint32_t begin;
    uint32_t end;
    uint32_t cross_begin;
    uint32_t cross_bits;

    uint64_t steps() const { return uint64_t{end - begin} << cross_bits; }
  };
  struct Stretch {
    Extent extent;
    uint32_t slot_bits;
    const entropy::PoissonSlots* slots;
    // For equal parts of its thickness. Empty if it needs none.
    std::vector<Thinning> thinnings;
  };

  void AddBands(const WeightRange& wider, uint32_t begin, uint32_t end);
  void AddBand(const WeightRange& weights, const BandIndex& band);
  void AddStretches(WeightRange weights, const BandIndex& band, Extent extent);
  void AddStretch(const WeightRange& weights, const BandIndex& band,
                  const Extent& extent);
  Box BoxOf(const BandIndex& band, const Extent& extent) const;

  // These add to the `size` points that there are, and return how many that
  // makes. `tied` is set if two share a step.
  uint32_t DrawStretch(const Stretch& stretch, BandPoints& points,
                       uint32_t size, bool& tied,
                       entropy::BitStream& bits) const;
  uint32_t Thin(const Stretch& stretch, BandPoints& points, uint32_t begin,
                uint32_t end, entropy::BitStream& bits) const;
  uint32_t MarkAndThin(BandPoints& points, uint32_t size,
                       entropy::BitStream& bits) const;
  void BreakTies(BandPoints& points, entropy::BitStream& bits) const;

  const PointProcess& process_;
  const Bands& bands_;
  double mean_a_step_;  // Where the weight is 1.
  double top_weight_ = 0;
  // A stretch that is not uniform is halved until its mean is no more.
  double longest_mean_ = 0;
  double most_stretches_;
  double mean_ = 0;
  std::vector<BandIndex> occupied_;
  std::vector<size_t> first_stretch_;  // By band, and one more.
  std::vector<Stretch> stretches_;
  std::map<double, entropy::PoissonSlots> slots_;  // By their mean.
  std::set<double> own_weights_;                   // That are not rounded up.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_PROPOSALS_H_
