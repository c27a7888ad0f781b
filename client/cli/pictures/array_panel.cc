// Draws arrays, with a coloured cell for each element.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/pictures/layers.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/palette.h"
#include "client/cli/pictures/panel.h"

namespace readonce::cli {
namespace {

// More cells than this on a side cannot be seen, so some are left out.
constexpr int64_t kMostCells = 2048;
constexpr double kLargestCell = 40;

// Whether the layout has rows and columns, and perhaps layers, and the samples
// fill them.
bool IsMatrix(const v1::Layout& layout, SampleSpan samples) {
  if (layout.shape_size() < 2 || layout.shape_size() > 3) return false;
  const double sites = GridShape::Of(layout.shape()).sites();
  return sites > 0 && std::ranges::all_of(samples, [&](const auto& sample) {
           return ElementCount(sample) == sites;
         });
}

Panel DrawCells(const v1::Sample& sample, const Palette& palette,
                const Layers& layers, const std::string& remark) {
  const int64_t rows = layers.rows();
  const int64_t columns = layers.columns();
  const Spot extent = {static_cast<double>(columns), static_cast<double>(rows)};
  Spot size = PanelSizeFor(extent);
  if (size.x > kLargestCell * extent.x) size = extent * kLargestCell;
  Pixels pixels{{},
                size,
                static_cast<int>(std::min(columns, kMostCells)),
                static_cast<int>(std::min(rows, kMostCells)),
                {}};
  for (int64_t row = 0; row < pixels.rows; ++row) {
    for (int64_t column = 0; column < pixels.columns; ++column) {
      const int64_t element = layers.SiteAt(row * rows / pixels.rows,
                                            column * columns / pixels.columns);
      pixels.rgb.push_back(
          element >= 0 && element < ElementCount(sample)
              ? palette.ColourOf(ElementOf(sample, static_cast<int>(element)))
              : kWhite);
    }
  }
  return {{size, "", {std::move(pixels)}}, remark, {size, "", {Frame(size)}}};
}

Panel DrawMatrix(const v1::Layout& layout, const v1::Sample& sample,
                 const Palette& palette) {
  std::string remark = absl::StrJoin(layout.shape(), " × ");
  if (layout.shape_size() == 3) remark += ", layer by layer";
  if (palette.two_levels()) {
    const double sum =
        std::accumulate(sample.values().begin(), sample.values().end(), 0.0);
    absl::StrAppend(&remark, ", mean ", Numeral(sum / sample.values_size(), 3));
  }
  return DrawCells(sample, palette, Layers(GridShape::Of(layout.shape())),
                   remark);
}

// Draws a list of up to `longest` elements, folded into a square unless it is
// short.
Panel DrawFolded(const v1::Sample& sample, const Palette& palette,
                 int64_t longest) {
  constexpr int64_t kLongestRow = 32;
  const int64_t columns = longest <= kLongestRow
                              ? longest
                              : std::lround(std::ceil(std::sqrt(longest)));
  return DrawCells(
      sample, palette,
      Layers({static_cast<uint32_t>((longest + columns - 1) / columns),
              static_cast<uint32_t>(columns)}),
      Counted(ElementCount(sample), "value", "values") +
          (columns < longest ? ", row by row" : ""));
}

}  // namespace

Sheet DrawArrays(const Subject& subject, SampleSpan samples) {
  const Palette palette(subject.layout, samples);
  const bool matrix = IsMatrix(subject.layout, samples);
  if (!matrix && palette.continuous())
    return DrawStems(subject, samples, palette.span());
  int longest = 1;
  for (const v1::Sample& sample : samples)
    longest = std::max(longest, ElementCount(sample));
  Sheet sheet{{}, palette.Legends()};
  for (const v1::Sample& sample : samples) {
    sheet.panels.push_back(matrix ? DrawMatrix(subject.layout, sample, palette)
                                  : DrawFolded(sample, palette, longest));
  }
  return sheet;
}

}  // namespace readonce::cli
