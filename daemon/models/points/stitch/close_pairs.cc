#include "daemon/models/points/stitch/close_pairs.h"

#include <algorithm>
#include <span>

namespace readonce::models {

bool ClosePairs::AreWithin(uint32_t most) {
  const FactorTable& table = pieces_.factor_table(0, 0);
  bits_.Charge(static_cast<double>(20 + 4 * pairs_.size()));
  // This upper bound falls as near ties turn out to be out of range.
  size_t in_range = pairs_.size();
  for (const Pair& pair : pairs_) {
    const bool may_be_in_core = pair.squared < table.core().possible;
    const bool may_help =
        pair.squared >= table.range().certain && in_range > most;
    if (!may_be_in_core && !may_help) continue;
    const double factor = Settle(pair);
    if (factor == 0) return false;
    in_range -= factor == 1 ? 1 : 0;
  }
  return in_range <= most;
}

bool ClosePairs::PassOpen(entropy::CoinRun& coins) {
  const FactorTable& table = pieces_.factor_table(0, 0);
  bits_.Charge(static_cast<double>(40 + 4 * pairs_.size()));
  for (const Pair& pair : pairs_) {
    // The pool has already flipped for the pairs that are certainly in range.
    const bool needs_flip =
        pair.squared >= table.range().certain && !ShareACliqueCell(pair);
    const bool stop =
        needs_flip && coins.Passes(1, *pieces_.coin(), bits_) == 0;
    if (!stop && pair.squared >= table.core().possible) continue;
    const double factor = Settle(pair);
    if (stop ? factor < 1 : factor == 0) return false;
  }
  return true;
}

double ClosePairs::Settle(const Pair& pair) {
  return TableOf(pair).Settle(points_.Touch(pair.first),
                              points_.Touch(pair.second), pieces_.lattice(),
                              bits_);
}

// A pair within one clique cell needs no flip, since the law of the cell's
// count includes its factor.
bool ClosePairs::ShareACliqueCell(const Pair& pair) {
  const PlainLeaf& plain = pieces_.pools()[0].plain;
  if (plain.weights.empty()) return false;
  const Seam& cell = pieces_.seam(plain.cell_depth);
  for (int axis = 0; axis < pieces_.lattice().dimensions(); ++axis) {
    const uint32_t* const coarse = points_.coarse(axis);
    if ((coarse[pair.first] ^ coarse[pair.second]) >> pieces_.shift()[axis] >>
            cell.shown_bits[axis] !=
        0)
      return false;
  }
  return true;
}

bool ClosePairs::Pass(bool in_leaf) {
  if (pairs_.empty()) return true;
  bits_.Charge(static_cast<double>(15 + 6 * pairs_.size()));
  return PassFactors() && (pieces_.areas().empty() || PassAreas(in_leaf));
}

bool ClosePairs::PassFactors() {
  for (Pair& pair : pairs_) pair.factor = TableOf(pair).FactorAt(pair.squared);
  entropy::LazyUniform uniform(bits_);
  return IsBelowProduct(uniform, std::span(pairs_), [&](const Pair& pair) {
    return TableOf(pair).Narrow(points_.Touch(pair.first),
                                points_.Touch(pair.second), pieces_.lattice(),
                                bits_);
  });
}

// A first point that is in no pair covers no area in common with the other
// pattern, so it does no harm that `earlier_` leaves it out.
bool ClosePairs::PassAreas(bool in_leaf) {
  const Lattice& lattice = pieces_.lattice();
  const double range = pieces_.process().range();
  if (in_leaf) earlier_.clear();
  for (auto pair = pairs_.begin(); pair != pairs_.end();) {
    const uint32_t first = pair->first;
    const Place place = lattice.Reveal(points_.Touch(first), bits_);
    other_.clear();
    for (; pair != pairs_.end() && pair->first == first; ++pair)
      other_.push_back(lattice.region().Offset(
          place, lattice.Reveal(points_.Touch(pair->second), bits_)));
    ListGiven(place, own_);
    for (const Place& earlier : earlier_) {
      const Place offset = lattice.region().Offset(place, earlier);
      if (SquaredLength(offset) < range * range) own_.push_back(offset);
    }
    bits_.Charge(
        static_cast<double>(20 * (1 + other_.size()) + 2 * earlier_.size()));
    if (!Unites()) return false;
    if (!in_leaf) earlier_.push_back(place);
  }
  return true;
}

bool ClosePairs::UnitesWithGiven(LazyPoint& point) {
  const PointProcess& process = pieces_.process();
  if (pieces_.areas().empty() || process.given == nullptr ||
      !process.given->AnyNear(pieces_.lattice().BoxOf(point), process.range()))
    return true;
  own_.clear();
  ListGiven(pieces_.lattice().Reveal(point, bits_), other_);
  return Unites();
}

void ClosePairs::ListGiven(const Place& place,
                           std::vector<Place>& offsets) const {
  const PointProcess& process = pieces_.process();
  offsets.clear();
  if (process.given == nullptr) return;
  bits_.Charge(80);
  process.given->ForEachNear(
      {place, place}, process.range(), [&](const GivenPoints::Point& point) {
        offsets.push_back(process.region->Offset(place, point.at));
      });
}

bool ClosePairs::Unites() {
  const std::vector<AreaInteraction>& areas = pieces_.areas();
  return std::ranges::all_of(areas, [&](const AreaInteraction& area) {
    return area.Unites(own_, other_, bits_);
  });
}

}  // namespace readonce::models
