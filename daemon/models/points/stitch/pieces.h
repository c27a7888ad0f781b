#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_PIECES_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_PIECES_H_

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "daemon/models/points/factor_table.h"
#include "daemon/models/points/stitch/leaf_law.h"
#include "daemon/models/points/stitch/levels.h"
#include "daemon/models/points/stitch/stitched_process.h"
#include "daemon/models/points/thinning.h"
#include "daemon/models/regions/weight_range.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

// A box of the window. Pieces that are alike but for their place are one Piece.
struct Piece {
  struct Part {
    uint32_t piece = 0;
    Coarse offset = {};
  };
  // Neither is empty. Where one would be, the other stands in for their parent.
  std::array<Part, 2> halves;
  // A plain leaf comes from a pool, which has one weight and one mark. Where
  // the region's weight is less, the ratio is a factor for each point, so a
  // point that `thinning` would drop rejects the leaf. Other leaves have no
  // more than one cell, and are thinned.
  enum Kind : uint8_t { kHalves, kPlainLeaf, kOtherLeaf };
  Kind kind = kHalves;
  uint8_t pool = 0;  // If it is plain.
  uint16_t depth = 0;
  const LeafLaw* law = nullptr;  // Unless it is plain.
  std::optional<Thinning> thinning;

  static constexpr double kWorkAWeighedPoint = 6;
  // Forecasts, for one attempt: its own work and bits, the mean of its Poisson
  // process, its points if it is accepted, and -log of the chance of that.
  float work = 0;
  float bits = 0;
  float proposals = 0;
  float points = 0;
  float energy = 0;
  // Its own energy and all its parts', from saturations' factors that wait for
  // an interior.
  float deferred_energy = 0;
};

inline bool IsWithin(const Box& box, const Place& at) {
  // With no branch, since each side is a coin flip.
  int outside = 0;
  for (const int axis : {0, 1, 2})
    outside += (at[axis] < box.low[axis] ? 1 : 0) +
               (at[axis] > box.high[axis] ? 1 : 0);
  return outside == 0;
}

// How the kernel measures the pieces at one depth.
struct Seam {
  std::array<uint32_t, 3> shown_bits = {};  // That place a point in the piece.
  int axis = 0;
  uint32_t middle = 0;  // From the corner, in coarse units.
  // A point is in range of the other half only if it is nearer to the middle
  // than `near`, or on a torus, farther than `far`.
  float near = 0;
  float far = 0;
};

// The plain leaves of one weight and size, which are all alike.
struct PoolLaw {
  double weight;
  PlainLeaf plain;
  std::optional<LeafLaw> law;  // Empty unless a piece uses it.
};

// The window halved again and again, and the law of each piece. All lanes share
// it.
class Pieces {
 public:
  // The terms of `process` are all of StitchedProcess::kKinds.
  explicit Pieces(const PointProcess& process);
  Pieces(const Pieces&) = delete;
  Pieces& operator=(const Pieces&) = delete;

  // False if the region is a filigree that would need too many, or its parts
  // are too small for the lattice to find.
  bool complete() const { return complete_; }
  // A piece comes after its halves.
  const std::vector<Piece>& all() const { return pieces_; }
  // Empty if no point can lie anywhere.
  const std::optional<Piece::Part>& root() const { return root_; }
  const Seam& seam(size_t depth) const { return seams_[depth]; }
  // The first has the top weight. All have the same cells.
  const std::vector<PoolLaw>& pools() const { return pools_; }
  size_t depths() const { return seams_.size(); }

  // Less its saturations.
  const PointProcess& process() const { return process_; }
  const std::vector<Saturation>& saturations() const {
    return stitched_.saturations;
  }
  const std::vector<AreaInteraction>& areas() const { return stitched_.areas; }
  // With saturations no two pieces are alike, so each has one place. By piece:
  const std::vector<Box>& boxes() const { return boxes_; }
  // The places, inside the window or not, that are farther than `radius` from
  // every point outside a piece. It may miss some, but holds those of the
  // piece's halves, and at the root it holds all.
  std::vector<Box> Interiors(double radius) const;
  const Lattice& lattice() const { return lattice_; }
  // A step is 2^shift coarse units, and each of those is `scale` of the
  // ruler's.
  const std::array<uint32_t, 3>& shift() const { return shift_; }
  const std::array<float, 3>& scale() const { return scale_; }
  const Threshold& range() const { return range_; }
  const FactorTable& factor_table(uint32_t mark, uint32_t other) const {
    return factor_tables_[mark * process_.marks() + other];
  }
  // Empty unless one Strauss form is all the interaction there is.
  const std::optional<entropy::BiasedCoin>& coin() const { return coin_; }

 private:
  void Measure();
  // The offset is from `corner`, which is in steps.
  std::optional<Piece::Part> Add(const WeightRange& wider, uint16_t depth,
                                 const Steps& corner);
  std::optional<Piece::Part> AddHalves(const WeightRange& weights,
                                       uint16_t depth, const Steps& corner);
  // Empty unless a pool of about its weight is the cheapest way to draw it.
  std::optional<uint8_t> NearPool(const WeightRange& weights, uint16_t depth);
  std::optional<Piece::Part> AddPlainLeaf(const WeightRange& weights,
                                          uint8_t pool);
  LeafLaw LawOf(const PlainLeaf& plain) const;
  double PlainPoints(const PoolLaw& pool) const;
  std::optional<Piece::Part> AddOtherLeaf(const WeightRange& weights,
                                          uint16_t depth, const Steps& corner);
  Piece::Part Append(const Piece& piece);
  void ForecastSeam(const WeightRange& weights, const Steps& corner,
                    Piece& piece) const;
  Box BoxOf(uint16_t depth, const Steps& corner) const;

  Box InteriorOf(uint16_t depth, const Steps& corner, double radius) const;
  // Notes its place, and adds the saturations to its forecasts.
  void AddSaturations(const Steps& corner, Piece& piece);

  const StitchedProcess stitched_;
  const PointProcess& process_ = stitched_.rest;
  const WeightRange whole_;
  const std::vector<Level> levels_;
  std::vector<PoolLaw> pools_;
  const Lattice lattice_;
  std::array<uint32_t, 3> shift_ = {};
  std::array<float, 3> scale_ = {};
  Threshold range_;
  std::vector<Seam> seams_;
  std::vector<FactorTable> factor_tables_;
  std::optional<entropy::BiasedCoin> coin_;

  std::vector<Piece> pieces_;
  std::vector<Steps> corners_;
  std::vector<Box> boxes_;
  std::optional<Piece::Part> root_;
  bool complete_ = true;
  // By depth and weight.
  std::map<std::pair<uint16_t, double>, Piece::Part> uniform_;
  std::map<double, LeafLaw> other_laws_;  // By their mean.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_PIECES_H_
