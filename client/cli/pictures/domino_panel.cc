// Draws a domino tiling in four colours. A domino's colour tells which way it
// leads from its black cell on a chessboard, so a frozen area has a single
// colour.
#include <algorithm>
#include <array>
#include <cstdlib>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/panel.h"

namespace readonce::cli {
namespace {

// These are for right, left, down and up.
constexpr std::array<uint32_t, 4> kDominoColours = {kBlue, 0x8fc1e3, kOrange,
                                                    0xf2cf7a};

// Returns which way the domino leads from its black cell, or nothing if the
// cell has no neighbour as its partner.
std::optional<int> WayOf(const v1::Sample& sample, int columns, int cell) {
  const int other = sample.values(cell);
  const int down = other / columns - cell / columns;
  const int right = other % columns - cell % columns;
  if (other < 0 || std::abs(down) + std::abs(right) != 1) return std::nullopt;
  const bool is_black = (cell / columns + cell % columns) % 2 == 0;
  return (down != 0 ? 2 : 0) + ((other > cell) == is_black ? 0 : 1);
}

Panel DrawTiling(const v1::Sample& sample, int rows, int columns) {
  constexpr double kLargestCell = 24;
  // Smaller cells get no outline, which would drown their colours.
  constexpr double kLeastOutlined = 2.5;
  const Spot extent = {static_cast<double>(columns), static_cast<double>(rows)};
  Spot size = PanelSizeFor(extent);
  if (size.x > kLargestCell * columns) size = extent * kLargestCell;
  const Spot unit = {size.x / columns, size.y / rows};
  Pixels cells{{}, size, columns, rows, {}};
  Paths outlines{{}, true, {{}, {kInk, 1}, std::min(0.8, unit.x / 14)}};
  int dominoes = 0;
  for (int cell = 0; cell < rows * columns; ++cell) {
    const std::optional<int> way = WayOf(sample, columns, cell);
    cells.rgb.push_back(way ? kDominoColours[*way] : kWhite);
    if (!way || sample.values(cell) < cell) continue;
    ++dominoes;
    const int row = cell / columns;
    if (std::min(unit.x, unit.y) >= kLeastOutlined)
      outlines.paths.push_back(Rectangle(
          {cell % columns * unit.x, row * unit.y},
          *way < 2 ? Spot{2 * unit.x, unit.y} : Spot{unit.x, 2 * unit.y}));
  }
  Panel panel{{size, "", {std::move(cells)}},
              absl::StrCat(rows, " × ", columns, ", ",
                           Counted(dominoes, "domino", "dominoes"))};
  if (!outlines.paths.empty())
    panel.trimmings = {size, "", {std::move(outlines)}};
  return panel;
}

}  // namespace

std::optional<Sheet> DrawDominoes(const Subject& subject, SampleSpan samples) {
  const v1::Layout& layout = subject.layout;
  const int cells = samples.front().values_size();
  if (layout.shape_size() != 2 || cells == 0 ||
      !AllHold(samples, uint64_t{layout.shape(0)} * layout.shape(1), -1,
               cells - 1))
    return std::nullopt;
  Sheet sheet;
  for (const v1::Sample& sample : samples)
    sheet.panels.push_back(DrawTiling(sample, static_cast<int>(layout.shape(0)),
                                      static_cast<int>(layout.shape(1))));
  return sheet;
}

}  // namespace readonce::cli
