#include "daemon/models/regions/poisson_process.h"

#include <cmath>
#include <utility>

namespace readonce::models {

PoissonProcess::PoissonProcess(std::shared_ptr<const Region> region,
                               double rate, double range)
    : region_(std::move(region)),
      range_(range),
      mean_(rate * region_->mass()),
      count_(mean_) {
  const Region::Shape& shape = region_->shape();
  for (int axis = 1; axis < shape.dimensions; ++axis) {
    // Rows are a little over one range thick, so that rounding cannot put a
    // whole row between two neighbours.
    rows_[axis] = static_cast<uint32_t>(
        std::clamp(shape.box.side(axis) / range * (1 - 1e-6), 1.0, 0x1p20));
  }
}

double PoissonProcess::Work() const {
  const int dimensions = region_->shape().dimensions;
  return 200 + mean_ * (60 + (4 + 4 * dimensions * dimensions) *
                                 std::log2(2 + mean_));
}

void PoissonProcess::Draw(std::vector<Site>& sites,
                          entropy::BitStream& bits) const {
  const Box& box = region_->shape().box;
  for (uint64_t left = count_.Draw(bits); left > 0; --left) {
    const std::optional<Place> place = region_->Propose(bits);
    if (!place) continue;
    uint64_t row = 0;
    for (const int axis : {2, 1}) {
      const double share =
          rows_[axis] > 1 ? ((*place)[axis] - box.low[axis]) / box.side(axis)
                          : 0;
      row = row << 32 | std::min(static_cast<uint32_t>(share * rows_[axis]),
                                 rows_[axis] - 1);
    }
    sites.push_back({row, *place});
  }
}

PoissonProcess::Rows PoissonProcess::RowsAround(uint64_t row) const {
  const auto beside = [&](int axis, uint32_t own) {
    const uint32_t count = rows_[axis];
    const bool wraps = region_->shape().periodic && count > 2;
    Few<uint64_t, 3> near;
    near.Add(own);
    if (own > 0 || wraps) near.Add((own > 0 ? own : count) - 1);
    if (own + 1 < count || wraps) near.Add(own + 1 < count ? own + 1 : 0);
    return near;
  };
  const auto ys = beside(1, static_cast<uint32_t>(row));
  const auto zs = beside(2, static_cast<uint32_t>(row >> 32));
  Rows rows;
  for (size_t z = 0; z < zs.size; ++z) {
    for (size_t y = 0; y < ys.size; ++y)
      rows.Add(zs.items[z] << 32 | ys.items[y]);
  }
  return rows;
}

PoissonProcess::Stretches PoissonProcess::StretchesAround(double x) const {
  const Region::Shape& shape = region_->shape();
  const double side = shape.box.side(0);
  const double reach =
      range_ + 1e-15 * (range_ + side + std::abs(x));  // Allows for rounding.
  Stretches stretches;
  if (shape.periodic && 2.001 * reach >= side) {
    stretches.Add({-HUGE_VAL, HUGE_VAL});
    return stretches;
  }
  stretches.Add({x - reach, x + reach});
  if (shape.periodic && x - reach < shape.box.low[0])
    stretches.Add({x - reach + side, HUGE_VAL});
  if (shape.periodic && x + reach > shape.box.high[0])
    stretches.Add({-HUGE_VAL, x + reach - side});
  return stretches;
}

}  // namespace readonce::models
