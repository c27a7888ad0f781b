// The plan that stitching follows: the window halved again and again into a
// tree of pieces, with how to draw each leaf and an estimate of each piece's
// cost. It is built once for a process, without random bits, and all lanes
// share it.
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

// A piece is a box of the window. Boxes that are alike but for their place
// share one Piece, so a uniform window needs only one for each depth.
struct Piece {
  // A part is an index into Pieces::all(), and that piece's offset from its
  // parent's corner.
  struct Part {
    uint32_t piece = 0;
    Coarse offset = {};
  };
  // These are set for kHalves, and both can hold points. Where one could not,
  // the other stands in for their parent.
  std::array<Part, 2> halves;
  // A piece is either stitched from its halves, or is a leaf and is drawn
  // whole.
  //
  // A plain leaf comes ready-made from a pool (see leaf_pool.h), at one weight
  // and with no marks. Where the region's weight is less than the pool's, the
  // ratio is one more factor for each point, so a point that `thinning` would
  // drop rejects the whole leaf.
  //
  // Any other leaf is drawn in place as Poisson points, which are thinned and
  // marked one by one before their pairs are tested.
  enum Kind : uint8_t { kHalves, kPlainLeaf, kOtherLeaf };
  Kind kind = kHalves;
  // For a plain leaf, this is its index in Pieces::pools().
  uint8_t pool = 0;
  uint16_t depth = 0;
  // For any other leaf, this is the law of its Poisson count.
  const LeafLaw* law = nullptr;
  // This is empty unless the weight may be less than the leaf is drawn at.
  std::optional<Thinning> thinning;

  // This is the work of testing one point of a plain leaf against `thinning`.
  static constexpr double kWorkAWeighedPoint = 6;
  // These are estimates for one attempt, and no law depends on them. `work` and
  // `bits` leave out the halves'. `proposals` is the mean count of the Poisson
  // process in the box, and `points` the mean count of an accepted attempt.
  // `energy` is minus the log of the chance that an attempt is accepted.
  float work = 0;
  float bits = 0;
  float proposals = 0;
  float points = 0;
  float energy = 0;
  // The greatest sum of energies on a way down from this piece to a leaf, which
  // is drawn exp(that) times for each of this piece's samples.
  float deepest_energy = 0;
  // Some factors of a saturation are tested only once their point is in a
  // piece's interior. This is their energy, in this piece and all those within
  // it.
  float deferred_energy = 0;
};

inline bool IsWithin(const Box& box, const Place& at) {
  // This has no branch, since each comparison is unpredictable.
  int outside = 0;
  for (const int axis : {0, 1, 2})
    outside += (at[axis] < box.low[axis] ? 1 : 0) +
               (at[axis] > box.high[axis] ? 1 : 0);
  return outside == 0;
}

// Describes the pieces at one depth, and the seam where their halves meet, in
// the kernel's coarse units.
struct Seam {
  // On each axis, a piece is 2^shown_bits steps of the lattice long.
  std::array<uint32_t, 3> shown_bits = {};
  // The seam cuts this axis, at `middle` from the piece's corner.
  int axis = 0;
  uint32_t middle = 0;
  // A point can be in range of the other half only if it is nearer to the seam
  // than `near`, or farther than `far`. The second case is for a piece that
  // goes right round a torus, so that its halves also meet at the back.
  float near = 0;
  float far = 0;
};

// Describes the leaves of one pool, which all have the same weight and size.
struct PoolLaw {
  double weight;
  PlainLeaf plain;
  std::optional<LeafLaw> law;  // Empty unless a piece uses it.
};

class Pieces {
 public:
  // The terms of `process` are all of StitchedProcess::kKinds.
  explicit Pieces(const PointProcess& process);
  Pieces(const Pieces&) = delete;
  Pieces& operator=(const Pieces&) = delete;

  // Returns false if the region is so intricate that it would need too many
  // pieces, if its parts are so small that halving cannot reach them, or if
  // some piece is beyond any budget. It cannot then be stitched.
  bool complete() const { return complete_; }
  // A piece comes after its halves.
  const std::vector<Piece>& all() const { return pieces_; }
  // Empty if no point can lie anywhere.
  const std::optional<Piece::Part>& root() const { return root_; }
  const Seam& seam(size_t depth) const { return seams_[depth]; }
  // The first pool has the region's greatest weight. All pools have the same
  // cells.
  const std::vector<PoolLaw>& pools() const { return pools_; }
  size_t depths() const { return seams_.size(); }

  // Returns the process without its saturations (see StitchedProcess::rest).
  const PointProcess& process() const { return process_; }
  const std::vector<Saturation>& saturations() const {
    return stitched_.saturations;
  }
  const std::vector<AreaInteraction>& areas() const { return stitched_.areas; }
  // Returns each piece's box. It is filled only if there are saturations, in
  // which case no Piece is shared between two places.
  const std::vector<Box>& boxes() const { return boxes_; }
  // Returns each piece's interior: the places, inside the window or not, that
  // are farther than `radius` from all the rest of the window. A point there
  // has all its neighbours in the piece. An interior may miss some such places,
  // but it holds those of the piece's halves, and the root's holds all space.
  // Call this only if there are saturations.
  std::vector<Box> Interiors(double radius) const;
  const Lattice& lattice() const { return lattice_; }
  // On each axis a step of the lattice is 2^shift coarse units. A coarse unit
  // times `scale` is a length in the unit of range() and the factor tables.
  const std::array<uint32_t, 3>& shift() const { return shift_; }
  const std::array<float, 3>& scale() const { return scale_; }
  const Threshold& range() const { return range_; }
  const FactorTable& factor_table(uint32_t mark, uint32_t other) const {
    return factor_tables_[mark * process_.marks() + other];
  }
  // If the whole interaction has Strauss form, each pair in range passes on a
  // flip of this coin. Otherwise there is no coin.
  const std::optional<entropy::BiasedCoin>& coin() const { return coin_; }

 private:
  // Sets up the coarse units, the factor tables and the seams.
  void SetUpKernel();
  // Adds the piece at `corner`, which is in steps, and all the pieces within
  // it. Returns nothing if it can hold no point. The result's offset is from
  // `corner`. `wider` is the range of weights in any box around the piece.
  std::optional<Piece::Part> Add(const WeightRange& wider, uint16_t depth,
                                 const Steps& corner);
  std::optional<Piece::Part> AddHalves(const WeightRange& weights,
                                       uint16_t depth, const Steps& corner);
  // Returns a pool of about the piece's weight, which it adds if need be, or
  // nothing if that is not a cheap way to draw the piece.
  std::optional<uint8_t> FindOrAddPool(const WeightRange& weights,
                                       uint16_t depth);
  std::optional<Piece::Part> AddPlainLeaf(const WeightRange& weights,
                                          uint8_t pool);
  LeafLaw LawOf(const PlainLeaf& plain) const;
  // Estimates the mean number of points in one of the pool's leaves.
  double PlainPoints(const PoolLaw& pool) const;
  std::optional<Piece::Part> AddOtherLeaf(const WeightRange& weights,
                                          uint16_t depth, const Steps& corner);
  Piece::Part Append(Piece piece);
  // Fills in the estimates of a piece that has halves.
  void ForecastSeam(const WeightRange& weights, const Steps& corner,
                    Piece& piece) const;
  Box BoxOf(uint16_t depth, const Steps& corner) const;

  Box InteriorOf(uint16_t depth, const Steps& corner, double radius) const;
  // If there are saturations, records the piece's place and adds their cost to
  // its estimates.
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
  // These are the pieces that can be shared, by their depth and weight.
  std::map<std::pair<uint16_t, double>, Piece::Part> uniform_;
  std::map<double, LeafLaw> other_laws_;  // The key is the mean.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_PIECES_H_
