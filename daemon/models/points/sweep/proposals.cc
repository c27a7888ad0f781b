#include "daemon/models/points/sweep/proposals.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <utility>

namespace readonce::models {
namespace {

// A slot is made as long as it can be with at most this mean count. At most 1
// occupied slot in 16 then holds two points or more.
constexpr double kMostSlotMean = 0.125;
constexpr uint32_t kMostSlotBits = 62;
// Where the weight varies, a stretch has at most about kStretchMean proposals,
// and is thinned in up to 2^kPartBits parts, so of about two proposals each.
constexpr uint32_t kPartBits = 4;
constexpr double kStretchMean = 32;
// No slot, and no stretch whose weight varies, may have a greater mean. It is
// the most that PoissonSlots takes, and comes to 30 MB of proposals.
constexpr double kMostThinnedMean = 1 << 20;
// There may be one stretch for every 8 proposals, and this many more. Each
// takes up to 900 bytes.
constexpr double kSpareStretches = 1 << 13;

// At most this many weights get a table at their exact rate.
constexpr size_t kMostOwnWeights = 16;
// DrawStretch()'s inner loop writes up to this many points without checking for
// room.
constexpr uint32_t kSinglesAtOnce = 64;

// Sorts the steps of one slot's points, and returns whether two are equal.
bool SortSlot(std::span<uint64_t> steps) {
  if (steps.size() == 2) {
    // The usual case, with no branch to mispredict.
    const uint64_t sum = steps[0] + steps[1];
    steps[0] = steps[0] < steps[1] ? steps[0] : steps[1];
    steps[1] = sum - steps[0];
    return steps[0] == steps[1];
  }
  std::sort(steps.begin(), steps.end());
  return std::adjacent_find(steps.begin(), steps.end()) != steps.end();
}

}  // namespace

Proposals::Proposals(const PointProcess& process, const Bands& bands)
    : process_(process),
      bands_(bands),
      mean_a_step_(process.rate()),
      most_stretches_(kSpareStretches +
                      process.rate() * process.region->mass() / 8) {
  const Region& region = *process.region;
  for (int axis = 0; axis < bands.dimensions(); ++axis)
    mean_a_step_ *= bands.lattice().step(axis);
  const WeightRange whole(region.shape(),
                          bands.lattice().BoxOf({}, bands.lattice().steps()));
  top_weight_ = whole.most();
  // If an intricate region needs too many stretches, try again with longer
  // ones, which waste time rather than memory.
  for (longest_mean_ = kStretchMean; longest_mean_ <= kMostThinnedMean;
       longest_mean_ *= 16) {
    mean_ = 0;
    occupied_.clear();
    stretches_.clear();
    first_stretch_ = {0};
    if (mean_a_step_ > 0) AddBands(whole, 0, bands.count(0));
    if (static_cast<double>(stretches_.size()) <= most_stretches_) return;
  }
  mean_ = HUGE_VAL;
}

// Only a 2-D region has a polygon or a raster, so the weights do not depend on
// z.
void Proposals::AddBands(const WeightRange& wider, uint32_t begin,
                         uint32_t end) {
  const WeightRange weights =
      wider.Within(bands_.BoxOf({0, begin << bands_.bits(0), 0},
                                {bands_.length(), end << bands_.bits(0), 1}));
  if (weights.most() == 0 ||
      static_cast<double>(stretches_.size()) > most_stretches_)
    return;
  if (end - begin == 1) {
    for (uint32_t z = 0; z < bands_.count(1); ++z) AddBand(weights, {begin, z});
    return;
  }
  const uint32_t middle = begin + (end - begin) / 2;
  AddBands(weights, begin, middle);
  AddBands(weights, middle, end);
}

void Proposals::AddBand(const WeightRange& weights, const BandIndex& band) {
  AddStretches(weights, band, {0, bands_.length(), 0, bands_.cross_bits()});
  if (stretches_.size() == first_stretch_.back()) return;
  occupied_.push_back(band);
  first_stretch_.push_back(stretches_.size());
}

void Proposals::AddStretches(WeightRange weights, const BandIndex& band,
                             Extent extent) {
  if (weights.most() == 0 ||
      static_cast<double>(stretches_.size()) > most_stretches_)
    return;
  // While half of the extent's thickness has weight 0, keep only the other
  // half.
  while (weights.least() == 0 && extent.cross_bits > 0) {
    Extent low = extent;
    Extent high = extent;
    high.cross_bits = --low.cross_bits;
    high.cross_begin += 1U << low.cross_bits;
    WeightRange below = weights.Within(BoxOf(band, low));
    WeightRange above = weights.Within(BoxOf(band, high));
    if (below.most() > 0 && above.most() > 0) break;
    extent = below.most() > 0 ? low : high;
    weights = std::move(below.most() > 0 ? below : above);
    if (weights.most() == 0) return;
  }
  const double mean =
      mean_a_step_ * weights.most() * static_cast<double>(extent.steps());
  if (weights.uniform() || extent.end - extent.begin == 1 ||
      (mean <= longest_mean_ && weights.least() > 0)) {
    if (!weights.uniform() && mean > kMostThinnedMean) mean_ = HUGE_VAL;
    return AddStretch(weights, band, extent);
  }
  Extent left = extent;
  Extent right = extent;
  left.end = right.begin = extent.begin + (extent.end - extent.begin) / 2;
  WeightRange before = weights.Within(BoxOf(band, left));
  WeightRange after = weights.Within(BoxOf(band, right));
  if (mean <= longest_mean_ && before.most() > 0 && after.most() > 0)
    return AddStretch(weights, band, extent);
  AddStretches(std::move(before), band, left);
  AddStretches(std::move(after), band, right);
}

void Proposals::AddStretch(const WeightRange& weights, const BandIndex& band,
                           const Extent& extent) {
  // A long stretch of one weight gets a table at its exact rate, and so needs
  // no thinning, until kMostOwnWeights are taken.
  if (weights.uniform() && own_weights_.size() < kMostOwnWeights &&
      mean_a_step_ * weights.most() * static_cast<double>(extent.steps()) >
          kStretchMean)
    own_weights_.insert(weights.most());
  const bool has_own_table = own_weights_.contains(weights.most());
  const double envelope = has_own_table
                              ? weights.most()
                              : RoundUpWeight(weights.most(), top_weight_);
  double slot_mean = mean_a_step_ * envelope;
  mean_ += slot_mean * static_cast<double>(extent.steps());
  if (slot_mean > kMostThinnedMean) mean_ = HUGE_VAL;
  if (std::isinf(mean_)) return;
  uint32_t slot_bits = 0;
  for (; 2 * slot_mean <= kMostSlotMean && slot_bits < kMostSlotBits;
       slot_mean *= 2)
    ++slot_bits;
  Stretch& stretch = stretches_.emplace_back(
      Stretch{extent,
              slot_bits,
              &slots_.try_emplace(slot_mean, slot_mean).first->second,
              {}});
  if (weights.least() == envelope) return;

  const uint32_t part_bits =
      weights.uniform() ? 0 : std::min(extent.cross_bits, kPartBits);
  Extent part = extent;
  part.cross_bits -= part_bits;
  stretch.thinnings.reserve(1U << part_bits);
  for (uint32_t i = 0; i < 1U << part_bits;
       ++i, part.cross_begin += 1U << part.cross_bits) {
    const WeightRange own = weights.Within(BoxOf(band, part));
    stretch.thinnings.emplace_back(own, envelope);
    if (process_.region->shape().raster == nullptr)
      AddCells(own, band, part, part, stretch.cells.emplace_back());
  }
}

Proposals::CellBits::CellBits(const Extent& part)
    : along(std::max<uint32_t>(std::bit_width(part.end - part.begin - 1), 3) -
            3),
      across(std::max(part.cross_bits, 3U) - 3) {}

void Proposals::AddCells(const WeightRange& weights, const BandIndex& band,
                         const Extent& part, const Extent& piece,
                         Cells& cells) const {
  if (weights.most() == 0) return;
  const CellBits cell(part);
  const uint32_t columns = ((piece.end - piece.begin - 1) >> cell.along) + 1;
  const uint32_t rows = 1U << (piece.cross_bits - cell.across);
  if (!weights.on_edge() || columns * rows == 1) {
    const uint32_t first =
        8 * ((piece.cross_begin - part.cross_begin) >> cell.across) +
        ((piece.begin - part.begin) >> cell.along);
    for (uint32_t row = 0; row < rows; ++row)
      (weights.on_edge() ? cells.on_edge : cells.inside) |=
          ((uint64_t{1} << columns) - 1) << (first + 8 * row);
    return;
  }
  Extent low = piece;
  Extent high = piece;
  if (columns >= rows) {
    low.end = high.begin = piece.begin + (columns / 2 << cell.along);
  } else {
    high.cross_bits = --low.cross_bits;
    high.cross_begin += 1U << low.cross_bits;
  }
  for (const Extent& half : {low, high})
    AddCells(weights.Within(BoxOf(band, half)), band, part, half, cells);
}

Box Proposals::BoxOf(const BandIndex& band, const Extent& extent) const {
  const uint32_t y = (band[0] << bands_.bits(0)) + extent.cross_begin;
  return bands_.BoxOf({extent.begin, y, 0},
                      {extent.end, y + (1U << extent.cross_bits), 1});
}

void Proposals::Draw(size_t band, BandPoints& points,
                     entropy::BitStream& bits) const {
  points.Reset(bands_, occupied_[band]);
  uint32_t size = 0;
  bool tied = false;
  for (size_t i = first_stretch_[band]; i < first_stretch_[band + 1]; ++i) {
    const Stretch& stretch = stretches_[i];
    const uint32_t end = DrawStretch(stretch, points, size, tied, bits);
    size = stretch.thinnings.empty() ? end
                                     : Thin(stretch, points, size, end, bits);
  }
  if (process_.has_marks_or_given()) size = MarkAndThin(points, size, bits);
  points.Locate(size);
  if (tied) BreakTies(points, bits);
}

uint32_t Proposals::DrawStretch(const Stretch& stretch, BandPoints& points,
                                uint32_t size, bool& tied,
                                entropy::BitStream& bits) const {
  const Extent extent = stretch.extent;
  const uint32_t slot_bits = stretch.slot_bits;
  const uint64_t slots = ((extent.steps() - 1) >> slot_bits) + 1;
  const uint32_t begin = size;
  // At first each key is the point's number among the stretch's own steps. The
  // inner loop runs for as long as the occupied slots hold one point each.
  for (uint64_t slot = 0; slot < slots;) {
    points.Reserve(size + kSinglesAtOnce);
    uint64_t* next = points.keys() + size;
    const uint64_t* const full = next + kSinglesAtOnce;
    // This is the count of the last slot drawn, whose first point is at `next`.
    uint32_t count = 0;
    stretch.slots->DrawWhile(
        bits, slot_bits, [&](entropy::PoissonSlots::Run run, uint64_t within) {
          slot += run.empty;
          *next = slot << slot_bits | within;
          count = run.count;
          if (count != 1 || slot >= slots || next + 1 == full) return false;
          ++next;
          ++slot;
          return true;
        });
    size = static_cast<uint32_t>(next - points.keys());
    if (slot >= slots) break;
    points.Reserve(size + count);
    const std::span together(points.keys() + size, count);
    for (uint32_t i = 1; i < count; ++i)
      together[i] = slot << slot_bits | bits.Bits(slot_bits);
    tied |= SortSlot(together);
    size += count;
    ++slot;
  }
  uint64_t* const keys = points.keys();
  // The last slot may overhang the stretch, so drop the points beyond its end.
  // Then turn the numbers into keys of the band.
  while (size > begin && keys[size - 1] >= extent.steps()) --size;
  const uint32_t cross_bits = bands_.cross_bits();
  const uint64_t across = (uint64_t{1} << extent.cross_bits) - 1;
  for (size_t i = begin; i < size; ++i) {
    keys[i] = (extent.begin + (keys[i] >> extent.cross_bits)) << cross_bits |
              (extent.cross_begin + (keys[i] & across));
  }
  points.Untouch(begin, size);
  return size;
}

uint32_t Proposals::Thin(const Stretch& stretch, BandPoints& points,
                         uint32_t begin, uint32_t end,
                         entropy::BitStream& bits) const {
  const size_t parts = stretch.thinnings.size();
  const uint32_t shift = stretch.extent.cross_bits - std::countr_zero(parts);
  const CellBits cell({stretch.extent.begin, stretch.extent.end, 0, shift});
  uint32_t size = begin;
  for (uint32_t i = begin; i < end; ++i) {
    const uint64_t key = points.keys()[i];
    const size_t part = key >> shift & (parts - 1);
    bool kept = false;
    bool is_doubtful = true;
    if (!stretch.cells.empty()) {
      const uint64_t at =
          8 * ((key & ((uint64_t{1} << shift) - 1)) >> cell.across) +
          (((key >> bands_.cross_bits()) - stretch.extent.begin) >> cell.along);
      kept = (stretch.cells[part].inside >> at & 1) != 0;
      is_doubtful = (stretch.cells[part].on_edge >> at & 1) != 0;
    }
    if (is_doubtful)
      kept = stretch.thinnings[part].Keeps(
          [&] { return points.PointAt(i); },
          [&]() -> LazyPoint& { return points.Touch(i); }, bands_.lattice(),
          bits);
    points.Move(i, size);
    size += kept ? 1 : 0;
  }
  return size;
}

uint32_t Proposals::MarkAndThin(BandPoints& points, uint32_t size,
                                entropy::BitStream& bits) const {
  if (process_.given == nullptr && !process_.marking.has_rasters()) {
    bits.Charge(6.0 * size);
    for (uint32_t i = 0; i < size; ++i)
      points.Mark(i, process_.marking.Draw(bits));
    return size;
  }
  uint32_t kept = 0;
  for (uint32_t i = 0; i < size; ++i) {
    LazyPoint point = points.PointAt(i);
    if (!process_.MarkAndTestGiven(point, bands_.lattice(), bits)) continue;
    points.Update(i, point);
    points.Move(i, kept++);
  }
  return kept;
}

void Proposals::BreakTies(BandPoints& points, entropy::BitStream& bits) const {
  std::vector<LazyPoint> tied;
  for (uint32_t begin = 0, end = 0; begin < points.size(); begin = end) {
    while (points.keys()[end] == points.keys()[begin]) ++end;
    if (end - begin == 1) continue;
    tied.clear();
    for (uint32_t i = begin; i < end; ++i)
      bands_.lattice().Reveal(tied.emplace_back(points.PointAt(i)), 0, bits);
    std::sort(
        tied.begin(), tied.end(),
        [](const LazyPoint& a, const LazyPoint& b) { return a.at < b.at; });
    for (uint32_t i = begin; i < end; ++i) points.Update(i, tied[i - begin]);
  }
}

}  // namespace readonce::models
