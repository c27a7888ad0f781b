// Draws a sweep's Poisson proposals, band by band and already in the order of
// the scan.
//
// A band is cut along its length into stretches. Each is drawn at one constant
// rate, and thinned if the region's weight is less anywhere in it. Without a
// polygon or a raster, a band is a single stretch.
//
// A stretch's steps, in the order of the scan, are grouped into slots so short
// that few hold two points. One draw finds the next occupied slot, so there is
// almost nothing to sort.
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

class Proposals {
 public:
  // The references must outlive it.
  Proposals(const PointProcess& process, const Bands& bands);
  Proposals(const Proposals&) = delete;
  Proposals& operator=(const Proposals&) = delete;

  // Lists the bands that can hold a point, in the order of the scan.
  const std::vector<BandIndex>& occupied() const { return occupied_; }
  // Returns the mean number of proposals in a sweep, before thinning. It is
  // infinite if the region cannot be cut into stretches within the limits, as
  // when its parts are tiny beside the gaps between them.
  double mean() const { return mean_; }
  size_t stretches() const { return stretches_.size(); }

  // Replaces `points` by those of occupied()[band].
  void Draw(size_t band, BandPoints& points, entropy::BitStream& bits) const;

 private:
  // An extent is a box of one band's steps: from `begin` up to `end` along x,
  // and 2^cross_bits of them across, from `cross_begin`.
  struct Extent {
    uint32_t begin;
    uint32_t end;
    uint32_t cross_begin;
    uint32_t cross_bits;

    uint64_t steps() const { return uint64_t{end - begin} << cross_bits; }
  };
  // Where a polygon has no raster, each part of a stretch is cut into up to 8
  // by 8 cells, so that few proposals need the polygon's edges. These masks
  // have the cells that lie inside, and those that an edge may cross.
  struct Cells {
    uint64_t inside = 0;
    uint64_t on_edge = 0;
  };
  // A cell is 2^along by 2^across steps.
  struct CellBits {
    explicit CellBits(const Extent& part);
    uint32_t along;
    uint32_t across;
  };
  struct Stretch {
    Extent extent;
    // A slot is 2^slot_bits steps, and `slots` is the law of their counts.
    uint32_t slot_bits;
    const entropy::PoissonSlots* slots;
    // The stretch's thickness is cut into equal parts, with a Thinning for
    // each. There are none if every proposal is kept.
    std::vector<Thinning> thinnings;
    std::vector<Cells> cells = {};  // By part, if it has them.
  };

  // These lay out the stretches by halving, first the range of bands along y
  // and then each band along x. They skip the parts whose weight is 0.
  void AddBands(const WeightRange& wider, uint32_t begin, uint32_t end);
  void AddBand(const WeightRange& weights, const BandIndex& band);
  void AddStretches(WeightRange weights, const BandIndex& band, Extent extent);
  void AddStretch(const WeightRange& weights, const BandIndex& band,
                  const Extent& extent);
  // Adds the cells of `piece`, which is made of whole cells of `part`.
  void AddCells(const WeightRange& weights, const BandIndex& band,
                const Extent& part, const Extent& piece, Cells& cells) const;
  Box BoxOf(const BandIndex& band, const Extent& extent) const;

  // Each of these three returns the new number of points. DrawStretch() appends
  // to the `size` points that there are, and sets `tied` if two share a step.
  // The other two remove the points that they drop.
  uint32_t DrawStretch(const Stretch& stretch, BandPoints& points,
                       uint32_t size, bool& tied,
                       entropy::BitStream& bits) const;
  uint32_t Thin(const Stretch& stretch, BandPoints& points, uint32_t begin,
                uint32_t end, entropy::BitStream& bits) const;
  uint32_t MarkAndThin(BandPoints& points, uint32_t size,
                       entropy::BitStream& bits) const;
  // Reveals the points that share a step, in order to sort them.
  void BreakTies(BandPoints& points, entropy::BitStream& bits) const;

  const PointProcess& process_;
  const Bands& bands_;
  // This is the mean number of proposals in one step where the weight is 1.
  double mean_a_step_;
  double top_weight_ = 0;
  // A stretch whose weight varies is halved until its mean number of proposals
  // is at most this.
  double longest_mean_ = 0;
  double most_stretches_;
  double mean_ = 0;
  std::vector<BandIndex> occupied_;
  // Each occupied band's stretches start at its entry, and end at the next.
  std::vector<size_t> first_stretch_;
  std::vector<Stretch> stretches_;
  // Stretches whose slots have the same mean share a table.
  std::map<double, entropy::PoissonSlots> slots_;
  // These weights have a table at their exact rate. Others are rounded up.
  std::set<double> own_weights_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_PROPOSALS_H_
