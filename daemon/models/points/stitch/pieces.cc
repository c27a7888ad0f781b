// Implements pieces.h, including each piece's estimates of work, bits and
// energy.
//
// Work is in units of about a nanosecond. The numbers in the estimates, here
// and in levels.h and levels.cc, were fitted by hand to pilot runs and timings.
// To fit them again, run `tests/bench/run forecasts` and read the Stitch table.
//
// The numbers for work should make Charged agree with ns. Attempts should then
// be near Charged, though it leaves out what is charged separately, which is
// much in the "smooth" rows. The numbers for energy should make Formula agree
// with Attempts, and those for bits should make the two figures under Bits
// agree.
//
// A new value can change the method that is chosen, or the pieces' layout, and
// so the samples that a seed gives.
#include "daemon/models/points/stitch/pieces.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace readonce::models {
namespace {

// These are the work of one attempt at a leaf that is not plain, of each of its
// proposals, and of one attempt at a seam. The first two show in the
// benchmark's "trend" and "Geyer" rows, and the last in all. Near ties, and
// factors that are not of Strauss form, are charged separately as they arise.
constexpr double kWorkALeaf = 35;
constexpr double kWorkAThinnedPoint = 12;
constexpr double kWorkASeam = 35;

// A leaf with a smaller mean count is drawn at about this one and thinned, so
// that nearly empty leaves share a table.
constexpr double kLeastLeafMean = 1.0 / 32;
// A leaf with a greater mean count makes the pieces incomplete. That happens
// only if the limit on halvings (kMostCuts in levels.cc) was reached.
constexpr double kMostLeafMean = 1024;
// There may be 8 pieces for each proposal in the window, and this many more.
constexpr double kSparePieces = 1 << 16;
// No budget pays for a piece of this energy, even if the estimate is twice too
// high, so the other pieces are not laid out.
constexpr float kHopelessEnergy = 100;
// Where the weight varies, a seam's estimate samples it at up to this many
// places.
constexpr double kMostSeamProbes = 32;
// A piece uses a pool only if its weight is everywhere above this share of the
// region's greatest. RoundUpWeight() then gives at most 17 weights, each with
// at most four sizes of leaf, so a pool's index fits in Piece::pool.
constexpr double kLightestPool = 1.0 / 16;
// A plain leaf is rejected if thinning would drop any of its points. If the
// energy of that test would exceed this (an acceptance of 55%), it is cheaper
// to halve the piece again, or to draw it as a leaf that is not plain.
constexpr double kMostWeighedEnergy = 0.6;

double MiddleWeight(const WeightRange& weights) {
  return (weights.least() + weights.most()) / 2;
}

// Estimates minus the log of the chance that thinning keeps one point that was
// drawn at `weight`.
double EnergyAPoint(const WeightRange& weights, double weight) {
  return std::log(weight / MiddleWeight(weights));
}

// Estimates the bits of one draw of a leaf: its count, and for each point its
// step and one bit more.
float BitsOfLeaf(double mean, const std::array<uint32_t, 3>& shown) {
  constexpr double kBitsACount = 3;
  return static_cast<float>(kBitsACount +
                            mean * (shown[0] + shown[1] + shown[2] + 1));
}

bool HasOnlyPlainLeaves(const PointProcess& process) {
  const Region::Shape& shape = process.region->shape();
  return shape.polygon == nullptr && shape.raster == nullptr &&
         !process.has_marks_or_given() &&
         TermsOf<Saturation>(process.terms).empty();
}

// For a saturation with gamma above 1, returns the chance that a point fails
// its factor for lack of neighbours, if it has a Poisson number with this
// `mean`.
double LonelyShare(const Saturation& term, double mean) {
  double share = 0;
  double chance = std::exp(-mean);
  for (int count = 0; count < term.most() && chance > 0;
       chance *= mean / ++count)
    share += chance * (1 - std::pow(term.gamma(), count - term.most()));
  return share;
}

}  // namespace

Pieces::Pieces(const PointProcess& process)
    : stitched_(process),
      whole_(process.region->shape(), process.region->support()),
      levels_(LevelsOf(stitched_.outline, whole_.most(),
                       /*all_plain=*/HasOnlyPlainLeaves(process))),
      pools_{
          {whole_.most(), {stitched_.outline, levels_, whole_.most(), 0}, {}}},
      lattice_(LatticeFor(stitched_.outline, levels_.back(), whole_.most())) {
  SetUpKernel();
  if (process_.strauss_form() != nullptr)
    coin_.emplace(process_.strauss_form()->factor);
  if (levels_.back().proposals > 0) root_ = Add(whole_, 0, {});
}

void Pieces::SetUpKernel() {
  const bool periodic = process_.region->shape().periodic;
  const Ruler ruler{
      std::max({lattice_.step(0), lattice_.step(1), lattice_.step(2)}),
      lattice_.slack()};
  range_ = ruler.ThresholdOf(process_.range());
  for (const PairInteraction& pair : process_.pairs)
    factor_tables_.emplace_back(pair, ruler);
  for (int axis = 0; axis < 3; ++axis) {
    // An axis with a single step has no coarse differences, so its shift may be
    // capped to keep it below 32.
    shift_[axis] = std::min(
        (periodic ? 32 : 31) - std::countr_zero(lattice_.steps()[axis]), 31);
    scale_[axis] = static_cast<float>(std::ldexp(
        lattice_.step(axis) / ruler.unit, -static_cast<int>(shift_[axis])));
  }
  for (const Level& level : levels_) {
    Seam& seam = seams_.emplace_back();
    for (int axis = 0; axis < 3; ++axis)
      seam.shown_bits[axis] =
          std::countr_zero(lattice_.steps()[axis]) - level.cuts[axis];
    seam.axis = level.axis;
    seam.middle = (1U << seam.shown_bits[seam.axis] >> 1) << shift_[seam.axis];
    // The margin leaves room for the rounding of a 32-bit offset to a float.
    const double near =
        std::sqrt(range_.possible) / scale_[seam.axis] * (1 + 0x1p-20) + 512;
    seam.near = static_cast<float>(std::min(near, 0x1p32));
    seam.far = periodic && level.cuts[seam.axis] == 0
                   ? 0x1p31F - seam.near
                   : std::numeric_limits<float>::infinity();
  }
}

std::optional<Piece::Part> Pieces::Add(const WeightRange& wider, uint16_t depth,
                                       const Steps& corner) {
  const Box box = BoxOf(depth, corner);
  const WeightRange weights = wider.Within(box);
  if (weights.most() == 0 || !complete_) return std::nullopt;
  // A piece is free if its law depends on its place only through the weight.
  const bool is_free = saturations().empty() &&
                       (process_.given == nullptr ||
                        !process_.given->AnyNear(box, process_.range()));
  const std::pair key(depth, weights.most());
  if (const auto known = uniform_.find(key);
      is_free && weights.uniform() && known != uniform_.end())
    return known->second;

  const Level& level = levels_[depth];
  const bool may_be_plain = is_free && process_.marks() == 1;
  const size_t top_depth = pools_[0].plain.depth;
  std::optional<Piece::Part> part;
  if (may_be_plain && weights.least() == whole_.most() && depth <= top_depth) {
    part = depth == top_depth ? AddPlainLeaf(weights, 0)
                              : AddHalves(weights, depth, corner);
  } else if (const std::optional<uint8_t> pool =
                 may_be_plain ? FindOrAddPool(weights, depth) : std::nullopt) {
    part = AddPlainLeaf(weights, *pool);
  } else {
    const bool is_leaf = depth + 1U == levels_.size() ||
                         level.IsLeaf(level.proposals * weights.most());
    part = is_leaf ? AddOtherLeaf(weights, depth, corner)
                   : AddHalves(weights, depth, corner);
  }
  if (is_free && weights.uniform() && part) uniform_.emplace(key, *part);
  return part;
}

std::optional<Piece::Part> Pieces::AddHalves(const WeightRange& weights,
                                             uint16_t depth,
                                             const Steps& corner) {
  const Seam& seam = seams_[depth];
  Steps middle = corner;
  middle[seam.axis] += 1U << seam.shown_bits[seam.axis] >> 1;
  const std::optional<Piece::Part> low = Add(weights, depth + 1, corner);
  std::optional<Piece::Part> high = Add(weights, depth + 1, middle);
  if (high) high->offset[seam.axis] += seam.middle;
  if (!low || !high) return low ? low : high;
  Piece piece;
  piece.halves = {*low, *high};
  piece.depth = depth;
  ForecastSeam(weights, corner, piece);
  AddSaturations(corner, piece);
  return Append(piece);
}

std::optional<uint8_t> Pieces::FindOrAddPool(const WeightRange& weights,
                                             uint16_t depth) {
  // Using a pool under a lesser weight costs rejections, which only a pool of
  // clique cells (see leaf_law.h) saves enough to repay.
  if (pools_[0].plain.weights.empty() ||
      weights.least() <= kLightestPool * whole_.most())
    return std::nullopt;
  const double weight = RoundUpWeight(weights.most(), whole_.most());
  const PoolLaw wanted{weight, {stitched_.outline, levels_, weight, depth}, {}};
  if (wanted.plain.depth != depth ||
      PlainPoints(wanted) * EnergyAPoint(weights, weight) > kMostWeighedEnergy)
    return std::nullopt;
  auto pool = std::ranges::find_if(pools_, [&](const PoolLaw& one) {
    return one.weight == weight && one.plain.depth == depth;
  });
  if (pool == pools_.end()) pool = pools_.insert(pool, wanted);
  return static_cast<uint8_t>(pool - pools_.begin());
}

std::optional<Piece::Part> Pieces::AddPlainLeaf(const WeightRange& weights,
                                                uint8_t pool) {
  auto& [weight, plain, law] = pools_[pool];
  complete_ &= plain.mean <= kMostLeafMean;
  if (!complete_) return std::nullopt;
  if (!law) law = LawOf(plain);

  Piece piece;
  piece.kind = Piece::kPlainLeaf;
  piece.pool = pool;
  piece.depth = static_cast<uint16_t>(plain.depth);
  const Level& level = levels_[plain.depth];
  piece.proposals = static_cast<float>(level.proposals * MiddleWeight(weights));
  piece.points = static_cast<float>(Survivors(piece.proposals, level.within));
  piece.bits = static_cast<float>(plain.draws) *
               BitsOfLeaf(plain.mean, seams_[plain.cell_depth].shown_bits);
  piece.work = static_cast<float>(plain.work);
  if (weights.least() < weight) {
    const double points = PlainPoints(pools_[pool]);
    piece.thinning.emplace(weights, weight);
    piece.energy = static_cast<float>(points * EnergyAPoint(weights, weight));
    piece.work += static_cast<float>(points * Piece::kWorkAWeighedPoint);
  }
  return Append(piece);
}

LeafLaw Pieces::LawOf(const PlainLeaf& plain) const {
  if (plain.weights.empty()) return LeafLaw(plain.mean);
  // List the corners of the cells that make up one draw.
  std::vector<Coarse> cells = {{}};
  for (size_t depth = plain.law_depth; depth < plain.cell_depth; ++depth) {
    for (size_t cell = cells.size(); cell-- > 0;) {
      Coarse beside = cells[cell];
      beside[seams_[depth].axis] += seams_[depth].middle;
      cells.push_back(beside);
    }
  }
  return {plain.weights, cells};
}

double Pieces::PlainPoints(const PoolLaw& pool) const {
  const Level& level = levels_[pool.plain.depth];
  return Survivors(level.proposals * pool.weight, level.within);
}

std::optional<Piece::Part> Pieces::AddOtherLeaf(const WeightRange& weights,
                                                uint16_t depth,
                                                const Steps& corner) {
  const Level& level = levels_[depth];
  // A nearly empty leaf shares the table of a fuller one, and is thinned.
  const double least_weight =
      std::min(kLeastLeafMean / level.proposals, whole_.most());
  const double envelope =
      RoundUpWeight(std::max(weights.most(), least_weight), whole_.most());
  const double mean = level.proposals * envelope;
  complete_ &= mean <= kMostLeafMean;
  if (!complete_) return std::nullopt;

  Piece piece;
  piece.kind = Piece::kOtherLeaf;
  piece.depth = depth;
  piece.law = &other_laws_.try_emplace(mean, mean).first->second;
  if (weights.least() < envelope) piece.thinning.emplace(weights, envelope);
  const double kept = level.proposals * MiddleWeight(weights);
  piece.proposals = static_cast<float>(kept);
  piece.points = static_cast<float>(Survivors(kept, level.within));
  piece.energy = static_cast<float>(kept * piece.points * level.within / 2);
  piece.bits = BitsOfLeaf(mean, seams_[depth].shown_bits);
  piece.work = static_cast<float>(kWorkALeaf + mean * kWorkAThinnedPoint +
                                  kept * kept / 8);
  AddSaturations(corner, piece);
  return Append(piece);
}

Piece::Part Pieces::Append(Piece piece) {
  piece.deepest_energy = piece.energy;
  if (piece.kind == Piece::kHalves)
    piece.deepest_energy +=
        std::max(pieces_[piece.halves[0].piece].deepest_energy,
                 pieces_[piece.halves[1].piece].deepest_energy);
  complete_ &= !(piece.deepest_energy > kHopelessEnergy);
  pieces_.push_back(piece);
  complete_ &= static_cast<double>(pieces_.size()) <
               kSparePieces + 8 * process_.rate() * process_.region->mass();
  return {static_cast<uint32_t>(pieces_.size() - 1), {}};
}

void Pieces::ForecastSeam(const WeightRange& weights, const Steps& corner,
                          Piece& piece) const {
  const Level& level = levels_[piece.depth];
  const Level& half = levels_[piece.depth + 1];
  const auto points_at = [&](double weight) {
    return Survivors(half.proposals * weight, half.within);
  };
  // The energy is the number of pairs with a point in each half, times the
  // energy of one pair. Only points near the seam matter, so the halves' counts
  // are estimated as if the weight at the seam held all through them.
  double pairs = 0;
  if (weights.uniform()) {
    pairs = points_at(weights.most()) * points_at(weights.most());
  } else {
    const Box box = BoxOf(piece.depth, corner);
    const int along = 1 - level.axis;
    const int probes = static_cast<int>(std::clamp(
        std::sqrt(level.proposals * weights.most()), 1.0, kMostSeamProbes));
    const double inset =
        std::min(stitched_.outline.reach() / 3, half.sides[level.axis] / 2);
    for (int i = 0; i < probes; ++i) {
      Place low = box.low;
      low[along] += box.side(along) * (i + 0.5) / probes;
      low[level.axis] += half.sides[level.axis] - inset;
      Place high = low;
      high[level.axis] += 2 * inset;
      pairs += points_at(process_.region->WeightAt(low)) *
               points_at(process_.region->WeightAt(high)) / probes;
    }
  }
  piece.energy = static_cast<float>(pairs * level.energy_a_pair);
  piece.proposals = pieces_[piece.halves[0].piece].proposals +
                    pieces_[piece.halves[1].piece].proposals;
  piece.points = static_cast<float>(Survivors(piece.proposals, level.within));
  // About `near` points of each half are in range of the seam. The work is a
  // fixed part, a pass over all the points, and the pairing of the near ones.
  const double near = piece.points / 2 *
                      std::min(process_.range() / half.sides[level.axis], 1.0);
  piece.work =
      static_cast<float>(kWorkASeam + piece.points / 4 + near * (2 + near / 8));
}

void Pieces::AddSaturations(const Steps& corner, Piece& piece) {
  if (saturations().empty()) return;
  // A leaf reveals each point in full and counts its neighbours, at this cost
  // in work for each point and in bits for each coordinate. The benchmark's
  // "Geyer" rows show these and the other numbers in this function.
  constexpr float kWorkACountedPoint = 40;
  constexpr float kBitsACoordinate = 28;
  corners_.push_back(corner);
  const Box box = boxes_.emplace_back(BoxOf(piece.depth, corner));
  const Level& level = levels_[piece.depth];
  const int dimensions = lattice_.dimensions();
  const bool is_leaf = piece.kind != Piece::kHalves;
  for (const Saturation& term : saturations()) {
    piece.work += 40 + piece.points * (is_leaf ? kWorkACountedPoint : 5);
    if (term.gamma() < 1 && process_.given == nullptr) continue;
    const Box interior = InteriorOf(piece.depth, corner, term.radius());
    // These become the mean number of proposals in the interior, and the mean
    // number of neighbours of one. The factor 3.1 / dimensions^2 stands,
    // roughly, for the share of a cube that its ball fills.
    double settled = piece.proposals;
    double neighbours =
        piece.proposals * (dimensions == 1 ? 1 : 3.1 / dimensions / dimensions);
    for (int axis = 0; axis < dimensions; ++axis) {
      settled *= std::max(std::min(interior.high[axis], box.high[axis]) -
                              std::max(interior.low[axis], box.low[axis]),
                          0.0) /
                 level.sides[axis];
      neighbours *=
          std::min(2 * term.radius(), process_.region->support().side(axis)) /
          level.sides[axis];
    }
    double given = 0;
    if (process_.given != nullptr) {
      process_.given->ForEachNear(
          box, term.radius(), [&](const GivenPoints::Point& point) {
            given += IsWithin(interior, point.at) ? 1 : 0;
          });
    }
    piece.deferred_energy += static_cast<float>(
        term.gamma() > 1
            ? (settled + given) * LonelyShare(term, neighbours)
            : given * std::min(neighbours, term.most()) * (1 - term.gamma()));
  }
  if (is_leaf)
    piece.bits +=
        kBitsACoordinate * static_cast<float>(dimensions) * piece.points;
  // The piece's own share is what its halves have not already tested.
  const float earlier =
      is_leaf ? 0
              : pieces_[piece.halves[0].piece].deferred_energy +
                    pieces_[piece.halves[1].piece].deferred_energy;
  piece.energy += std::max(piece.deferred_energy - earlier, 0.0F);
}

std::vector<Box> Pieces::Interiors(double radius) const {
  std::vector<Box> interiors(pieces_.size());
  for (size_t i = 0; i < interiors.size(); ++i)
    interiors[i] = InteriorOf(pieces_[i].depth, corners_[i], radius);
  // The root may stand in for larger pieces whose other halves are empty.
  if (root_) interiors[root_->piece] = InteriorOf(0, {}, radius);
  return interiors;
}

Box Pieces::InteriorOf(uint16_t depth, const Steps& corner,
                       double radius) const {
  const bool periodic = process_.region->shape().periodic;
  // The margin leaves room for rounding. A side on the window's edge needs
  // none, since no point lies beyond it, unless it meets another piece round a
  // torus.
  const double margin = radius * (1 + 0x1p-40) + lattice_.rounding();
  Box interior = BoxOf(depth, corner);
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_first = corner[axis] == 0;
    const bool is_last =
        corner[axis] + (1U << seams_[depth].shown_bits[axis]) ==
        lattice_.steps()[axis];
    interior.low[axis] = is_first && (is_last || !periodic)
                             ? -HUGE_VAL
                             : interior.low[axis] + margin;
    interior.high[axis] = is_last && (is_first || !periodic)
                              ? HUGE_VAL
                              : interior.high[axis] - margin;
  }
  return interior;
}

Box Pieces::BoxOf(uint16_t depth, const Steps& corner) const {
  Steps beyond = corner;
  for (int axis = 0; axis < 3; ++axis)
    beyond[axis] += 1U << seams_[depth].shown_bits[axis];
  return lattice_.BoxOf(corner, beyond);
}

}  // namespace readonce::models
