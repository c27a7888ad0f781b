#include "daemon/models/points/thinning.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace readonce::models {

double RoundUpWeight(double weight, double top) {
  double rounded = top;
  while (rounded / 2 >= weight) rounded /= 2;
  // 2^(-3/4), 2^(-2/4) and 2^(-1/4).
  for (const double share : {0.5946, 0.7071, 0.8409}) {
    if (rounded * share >= weight) return rounded * share;
  }
  return rounded;
}

Thinning::Thinning(const WeightRange& box, double envelope)
    : envelope_(envelope),
      weight_(box.uniform() ? box.most() : 0),
      on_edge_(box.on_edge()) {
  // A fixed number of digits costs more bits than an exact coin would, but then
  // no proposal's draw has to wait for the outcome of the one before.
  constexpr uint8_t kDigits = 5;
  const auto is_plain = [&](double weight) {
    return weight == 0 || weight == envelope;
  };
  if (!is_plain(box.least()) || !is_plain(box.most())) digit_count_ = kDigits;
  kept_below_ = static_cast<uint8_t>(
      std::floor(box.least() / envelope * (1U << digit_count_)));
  doubtful_ = static_cast<uint8_t>(
      std::ceil(box.most() / envelope * (1U << digit_count_)) - kept_below_);
}

std::optional<double> Thinning::WeightAllThrough(
    const LazyPoint& point, const Lattice& lattice,
    entropy::BitStream& bits) const {
  const Region& region = lattice.region();
  const Box box = lattice.BoxOf(point);
  double factor = 1;
  bool is_uniform = true;
  if (const Raster* const raster = region.shape().raster.get()) {
    const int64_t column = raster->CellOf(0, box.low[0]);
    const int64_t row = raster->CellOf(1, box.low[1]);
    is_uniform = column == raster->CellOf(0, box.high[0]) &&
                 row == raster->CellOf(1, box.high[1]);
    factor = raster->FactorOf(column, row);
  }
  bits.Charge(on_edge_ ? 60 : 30);
  if (is_uniform && !on_edge_) return factor;
  if (is_uniform && !region.shape().polygon->Touches(box)) {
    return region.shape().polygon->Contains(
               std::midpoint(box.low[0], box.high[0]),
               std::midpoint(box.low[1], box.high[1]))
               ? factor
               : 0;
  }
  return std::nullopt;
}

}  // namespace readonce::models
