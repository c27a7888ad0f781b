#include "daemon/models/regions/region.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "entropy/draws/extended.h"

namespace readonce::models {
namespace {

// These limit TrimToPolygon(), since trimming a sliver further would cost more
// than the proposals that it saves. The first counts tiles on the boundary.
constexpr size_t kMostBoundaryTiles = 1 << 16;
// So many rounds halve both sides of a tile 52 times, down to the spacing of
// doubles.
constexpr int kMostTrimmings = 104;
// Trimming stops once the boundary tiles' lists of edges are this long in all.
constexpr size_t kMostEdgeEntries = 1 << 21;

}  // namespace

Region::Region(Shape shape) : shape_(std::move(shape)) {
  Tile whole{shape_.box};
  if (shape_.polygon != nullptr) {
    whole.edges.resize(shape_.polygon->edges().size());
    std::iota(whole.edges.begin(), whole.edges.end(), 0);
  }
  if (const Raster* const raster = shape_.raster.get()) {
    std::optional<Tile> covered = std::move(whole);
    for (int axis = 0; axis < 2; ++axis) {
      if (covered)
        covered =
            Half(*covered, axis, raster->extent.low[axis], /*upper=*/true);
      if (covered)
        covered =
            Half(*covered, axis, raster->extent.high[axis], /*upper=*/false);
    }
    if (covered)
      CutAlongRaster(*covered, {{0, 0}, {raster->columns, raster->rows}});
  } else {
    tiles_.push_back(std::move(whole));
  }
  if (shape_.polygon != nullptr) TrimToPolygon();

  std::vector<double> masses;
  masses.reserve(tiles_.size());
  for (const Tile& tile : tiles_) masses.push_back(MassOf(tile));
  mass_ =
      static_cast<double>(std::accumulate(masses.begin(), masses.end(), 0.0L));
  if (mass_ == 0) return;
  entropy::AppendCumulative(masses, cumulative_);

  support_ = shape_.periodic ? shape_.box : tiles_.front().box;
  for (const Tile& tile : tiles_) {
    typical_weight_ +=
        (tile.most > 0 ? tile.typical : tile.weight) * (MassOf(tile) / mass_);
    for (int axis = 0; axis < shape_.dimensions; ++axis) {
      support_.low[axis] = std::min(support_.low[axis], tile.box.low[axis]);
      support_.high[axis] = std::max(support_.high[axis], tile.box.high[axis]);
    }
  }
}

double Region::WeightAt(const Place& place) const {
  if (shape_.polygon != nullptr &&
      !shape_.polygon->Contains(place[0], place[1]))
    return 0;
  const Raster* const raster = shape_.raster.get();
  return raster == nullptr ? 1
                           : raster->FactorOf(raster->CellOf(0, place[0]),
                                              raster->CellOf(1, place[1]));
}

std::optional<Place> Region::Propose(entropy::BitStream& bits) const {
  const Tile& tile =
      tiles_[tiles_.size() > 1 ? entropy::DrawIndex(cumulative_, bits) : 0];
  Place place{};
  const auto is_kept = [&] {
    const Raster& raster = *shape_.raster;
    bits.Charge(30);
    return bits.Bernoulli(raster.FactorOf(raster.CellOf(0, place[0]),
                                          raster.CellOf(1, place[1])) /
                          tile.most);
  };
  // Within a block, rejection makes the place's density follow the cells.
  do {
    for (int axis = 0; axis < shape_.dimensions; ++axis)
      place[axis] = tile.box.low[axis] + tile.box.side(axis) * bits.Fraction();
  } while (tile.most > 0 && !is_kept());
  if (!tile.edges.empty() && !shape_.polygon->Contains(place[0], place[1]))
    return std::nullopt;
  return place;
}

double Region::Diameter() const {
  const Box& box = shape_.box;
  return std::hypot(box.side(0), box.side(1), box.side(2)) /
         (shape_.periodic ? 2 : 1);
}

double Region::MassOf(const Tile& tile) const {
  double mass = tile.weight;
  for (int axis = 0; axis < shape_.dimensions; ++axis)
    mass *= tile.box.side(axis);
  return mass;
}

std::optional<Region::Tile> Region::Half(const Tile& tile, int axis, double cut,
                                         bool upper) const {
  Tile half{tile.box, tile.weight};
  (upper ? half.box.low : half.box.high)[axis] =
      std::clamp(cut, tile.box.low[axis], tile.box.high[axis]);
  if (half.box.side(axis) <= 0) return std::nullopt;
  if (tile.edges.empty()) return half;
  const Polygon& polygon = *shape_.polygon;
  std::copy_if(
      tile.edges.begin(), tile.edges.end(), std::back_inserter(half.edges),
      [&](uint32_t edge) { return polygon.edges()[edge].Touches(half.box); });
  if (half.edges.empty() &&
      !polygon.Contains(std::midpoint(half.box.low[0], half.box.high[0]),
                        std::midpoint(half.box.low[1], half.box.high[1]))) {
    return std::nullopt;
  }
  return half;
}

void Region::CutAlongRaster(const Tile& tile, Cells cells) {
  const Raster& raster = *shape_.raster;
  const int axis =
      cells.end[0] - cells.begin[0] >= cells.end[1] - cells.begin[1] ? 0 : 1;
  if (cells.end[axis] - cells.begin[axis] == 1) {
    const double factor =
        raster
            .factors[size_t{raster.rows - 1 - cells.begin[1]} * raster.columns +
                     cells.begin[0]];
    if (factor == 0) return;
    edge_entries_ += tile.edges.size();
    // Past the limit there is no trimming, so one edge is enough to show that
    // the tile's proposals must be tested against the polygon.
    const ptrdiff_t kept =
        edge_entries_ < kMostEdgeEntries || tile.edges.empty()
            ? std::ssize(tile.edges)
            : 1;
    tiles_.push_back(
        {tile.box, factor, {tile.edges.begin(), tile.edges.begin() + kept}});
    return;
  }
  const auto border = [&](int along, uint32_t cell) {
    return raster.extent.low[along] +
           raster.extent.side(along) * cell /
               (along == 0 ? raster.columns : raster.rows);
  };
  const auto is_whole = [&](int along) {
    return tile.box.low[along] <= border(along, cells.begin[along]) &&
           tile.box.high[along] >= border(along, cells.end[along]);
  };
  // Halving leaves a block with more than half of the cells that it may have.
  if (raster.factors.size() > kMostRasterTiles &&
      size_t{cells.end[0] - cells.begin[0]} * (cells.end[1] - cells.begin[1]) <=
          2 * raster.factors.size() / kMostRasterTiles &&
      tile.edges.empty() && is_whole(0) && is_whole(1))
    return AddBlock(tile.box, cells);
  const uint32_t middle = std::midpoint(cells.begin[axis], cells.end[axis]);
  const double cut = border(axis, middle);
  for (const bool upper : {false, true}) {
    Cells part = cells;
    (upper ? part.begin : part.end)[axis] = middle;
    if (const std::optional<Tile> half = Half(tile, axis, cut, upper))
      CutAlongRaster(*half, part);
  }
}

void Region::AddBlock(const Box& box, Cells cells) {
  double least = HUGE_VAL;
  double most = 0;
  entropy::Extended sum = 0;
  entropy::Extended squares = 0;
  int count = 0;
  for (uint32_t row = cells.begin[1]; row < cells.end[1]; ++row) {
    for (uint32_t column = cells.begin[0]; column < cells.end[0];
         ++column, ++count) {
      const double factor = shape_.raster->FactorOf(column, row);
      least = std::min(least, factor);
      most = std::max(most, factor);
      sum += factor;
      squares += factor * static_cast<entropy::Extended>(factor);
    }
  }
  if (most == 0) return;
  tiles_.push_back(least == most ? Tile{box, most}
                                 : Tile{box,
                                        static_cast<double>(sum / count),
                                        {},
                                        most,
                                        static_cast<double>(squares / sum)});
}

// Halves the tiles on the polygon's boundary until they have at most a quarter
// of the mass of those inside. Far-flung islands then cost what their area
// costs, and not what their bounding box would.
void Region::TrimToPolygon() {
  const auto doubtful = std::stable_partition(
      tiles_.begin(), tiles_.end(),
      [](const Tile& tile) { return tile.edges.empty(); });
  std::vector<Tile> boundary(std::make_move_iterator(doubtful),
                             std::make_move_iterator(tiles_.end()));
  tiles_.erase(doubtful, tiles_.end());
  const auto mass_of = [&](const std::vector<Tile>& tiles) {
    double mass = 0;
    for (const Tile& tile : tiles) mass += MassOf(tile);
    return mass;
  };
  for (int round = 0;
       round < kMostTrimmings && boundary.size() < kMostBoundaryTiles &&
       edge_entries_ < kMostEdgeEntries &&
       4 * mass_of(boundary) > mass_of(tiles_);
       ++round) {
    edge_entries_ = 0;
    for (const Tile& tile : std::exchange(boundary, {})) {
      const int axis = tile.box.side(0) >= tile.box.side(1) ? 0 : 1;
      for (const bool upper : {false, true}) {
        std::optional<Tile> half =
            Half(tile, axis,
                 std::midpoint(tile.box.low[axis], tile.box.high[axis]), upper);
        if (!half) continue;
        edge_entries_ += half->edges.size();
        (half->edges.empty() ? tiles_ : boundary).push_back(*std::move(half));
      }
    }
  }
  std::move(boundary.begin(), boundary.end(), std::back_inserter(tiles_));
}

}  // namespace readonce::models
