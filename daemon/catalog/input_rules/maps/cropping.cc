#include "daemon/catalog/input_rules/maps/cropping.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "daemon/catalog/failure.h"

namespace readonce::catalog {
namespace {

// Returns the raster's columns from the left, and its rows from the top.
std::pair<CellSpan, CellSpan> SpansOf(const v1::Raster& raster) {
  const Box box = BoxOf(raster.extent());
  const v1::Matrix& cells = raster.cells();
  return {{box.low[0], box.side(0) / cells.columns(), 0,
           static_cast<int>(cells.columns())},
          {box.high[1], -box.side(1) / cells.rows(), 0,
           static_cast<int>(cells.rows())}};
}

bool CanCut(const Box& box, const v1::Raster& raster) {
  const auto [x, y] = SpansOf(raster);
  return raster.cells().row().empty() &&
         int64_t{x.count} * y.count == raster.cells().values_size() &&
         x.count > 0 && x.step > 0 && y.step < 0 &&
         std::isnormal(x.step * y.step) &&
         std::isfinite(box.side(0) + box.side(1));
}

// Keeps only the cells in the spans `x` and `y`. A column beyond the raster
// repeats the one that lies `period` columns away, if there is one, and
// otherwise has no data.
void KeepCells(const CellSpan& x, const CellSpan& y, int period,
               v1::Raster& raster) {
  const v1::Matrix old = std::move(*raster.mutable_cells());
  const auto width = static_cast<int>(old.columns());
  v1::Matrix& cells = *raster.mutable_cells();
  cells.Clear();
  cells.set_rows(y.count);
  cells.set_columns(x.count);
  for (int row = y.first; row < y.first + y.count; ++row) {
    for (int column = x.first; column < x.first + x.count; ++column) {
      const int from = column >= 0 && column < width
                           ? column
                           : (column % period + period) % period;
      cells.add_values(from < width ? old.values(row * width + from) : NAN);
    }
  }
  *raster.mutable_extent() =
      ExtentOf({{x.begin(), y.end()}, {x.end(), y.begin()}});
}

}  // namespace

void CellSpan::Crop(double low, double high) {
  const auto [from, to] =
      std::minmax({(low - origin) / step, (high - origin) / step});
  const double size = count;
  first = static_cast<int>(std::clamp(std::floor(from) - 1, 0.0, size - 1));
  count = static_cast<int>(std::clamp(std::ceil(to) + 1, first + 1.0, size)) -
          first;
}

void CropAround(const Box& box, v1::Raster& raster) {
  if (!CanCut(box, raster)) return;
  auto [x, y] = SpansOf(raster);
  x.Crop(box.low[0], box.high[0]);
  y.Crop(box.low[1], box.high[1]);
  if (x.count * y.count < raster.cells().values_size())
    KeepCells(x, y, /*period=*/1, raster);
}

absl::Status WrapLongitudes(const Box& box, v1::Raster& raster) {
  if (!CanCut(box, raster) || box.side(0) > 361) return absl::OkStatus();
  auto [x, y] = SpansOf(raster);
  const auto meets = [&](double turn) {
    return box.low[0] < x.end() + turn && box.high[0] > x.begin() + turn;
  };
  if ((box.low[0] >= x.begin() && box.high[0] <= x.end()) ||
      (!meets(-360) && !meets(360)))
    return absl::OkStatus();
  if (const double turn = meets(360) ? 360 : -360; !meets(0) && !meets(-turn)) {
    raster.mutable_extent()->set_left(x.begin() + turn);
    raster.mutable_extent()->set_right(x.end() + turn);
    return absl::OkStatus();
  }
  // The window straddles the longitude at which the raster wraps round. If 360
  // degrees is not a whole number of cells, the cells beyond that line are
  // misplaced by less than half a cell.
  const double period = std::round(360 / x.step);
  y.Crop(box.low[1], box.high[1]);
  const double first = std::floor((box.low[0] - x.origin) / x.step) - 1;
  const double count = std::ceil((box.high[0] - x.origin) / x.step) + 1 - first;
  // Any gap between the raster's two ends is filled with empty cells. This cap
  // keeps those from dwarfing the raster itself.
  const double most = 1e6 + 4.0 * raster.cells().values_size();
  if (period < 1 || period > 1e9 || count * y.count > most)
    return Invalid("intensity",
                   "`intensity` meets the window at both its ends, in "
                   "longitudes of another range; give them both one range");
  x.first = static_cast<int>(first);
  x.count = static_cast<int>(count);
  KeepCells(x, y, static_cast<int>(period), raster);
  return absl::OkStatus();
}

}  // namespace readonce::catalog
