// Arrays, as one coloured cell for each element.
#include <numeric>

#include "absl/strings/str_format.h"
#include "client/cli/picture/panel.h"

namespace readonce::cli {
namespace {

// More cells than this on a side cannot be seen, so some are left out.
constexpr uint32_t kMostCells = 2048;

}  // namespace

Panel DrawArray(const Subject& subject, const v1::Sample& sample) {
  const v1::Layout& layout = subject.header.layout();
  const uint32_t rows = layout.shape(0);
  const uint32_t columns = layout.shape(1);
  const double cell = kPanelSize / std::max(rows, columns);
  const Spot size = {std::max(cell * columns, 4.0), std::max(cell * rows, 4.0)};
  Pixels pixels{{},
                size,
                static_cast<int>(std::min(columns, kMostCells)),
                static_cast<int>(std::min(rows, kMostCells)),
                {}};
  for (int64_t row = 0; row < pixels.rows; ++row) {
    for (int64_t column = 0; column < pixels.columns; ++column) {
      const auto site = static_cast<int>(row * rows / pixels.rows * columns +
                                         column * columns / pixels.columns);
      pixels.rgb.push_back(sample.values(site) > 0 ? kBlue : kPaper);
    }
  }
  const double mean =
      std::accumulate(sample.values().begin(), sample.values().end(), 0.0) /
      sample.values_size();
  return {{size, "", {std::move(pixels)}},
          absl::StrFormat("%d × %d, mean spin %.3f", rows, columns, mean),
          {size, "", {Frame(size)}}};
}

}  // namespace readonce::cli
