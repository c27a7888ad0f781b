#include "daemon/models/points/marking.h"

#include <numeric>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "entropy/draws/by_weight.h"

namespace readonce::models {

Marking::Marking(std::vector<double> weights)
    : weights_(std::move(weights)),
      total_(std::accumulate(weights_.begin(), weights_.end(), 0.0)) {
  entropy::AppendCumulative(weights_, cumulative_);
}

Marking::Marking(std::vector<double> weights, std::vector<Raster> rasters)
    : Marking(std::move(weights)) {
  rasters_ = std::make_shared<const std::vector<Raster>>(std::move(rasters));
}

Raster Marking::Blend() const {
  Raster blend = rasters_->front();
  for (size_t cell = 0; cell < blend.factors.size(); ++cell) {
    double sum = 0;
    for (uint32_t mark = 0; mark < size(); ++mark)
      sum += weights_[mark] * (*rasters_)[mark].factors[cell];
    blend.factors[cell] = sum / total_;
  }
  return blend;
}

uint32_t Marking::Draw(LazyPoint& point, const Lattice& lattice,
                       entropy::BitStream& bits) const {
  bits.Charge(15);
  if (rasters_ == nullptr) return Draw(bits);
  const auto cell_of = [&](const Place& place) {
    return std::pair(rasters_->front().CellOf(0, place[0]),
                     rasters_->front().CellOf(1, place[1]));
  };
  const Box box = lattice.BoxOf(point);
  const auto [column, row] = cell_of(cell_of(box.low) == cell_of(box.high)
                                         ? box.low
                                         : lattice.Reveal(point, bits));
  absl::InlinedVector<double, 8> weights(size());
  for (uint32_t mark = 0; mark < size(); ++mark)
    weights[mark] = weights_[mark] * (*rasters_)[mark].FactorOf(column, row);
  bits.Charge(30.0 + 5 * size());
  entropy::LazyUniform uniform(bits);
  return static_cast<uint32_t>(entropy::IndexByWeight(weights, uniform));
}

}  // namespace readonce::models
