// Implements terminal.h. Points and lines are drawn in Braille dots, which need
// no colour, and everything else in coloured half blocks.
#include "client/cli/pictures/terminal.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/panel.h"
#include "client/cli/pictures/render.h"
#include "client/cli/pictures/sample_line.h"

namespace readonce::cli {
namespace {

// A Braille character has two dots across and four down, so the dots are about
// evenly spaced both ways.
class Braille {
 public:
  Braille(Spot size, int columns, int rows)
      : scale_(std::min((2 * columns - 1) / size.x, (4 * rows - 1) / size.y)),
        columns_(static_cast<int>(size.x * scale_) / 2 + 1),
        cells_(static_cast<size_t>(columns_) *
               (static_cast<int>(size.y * scale_) / 4 + 1)) {}

  void Add(const Discs& discs) {
    // Skip discs with a stencil. They only surround points that have dots of
    // their own.
    if (!discs.stencil.empty()) return;
    for (const Spot centre : discs.centres) Dot(centre);
  }

  void Add(const Paths& paths) {
    for (const std::vector<Spot>& path : paths.paths) {
      for (size_t i = paths.closed ? 0 : 1; i < path.size(); ++i) {
        const Spot from = path[(i + path.size() - 1) % path.size()];
        const Spot step = {path[i].x - from.x, path[i].y - from.y};
        const int dots =
            static_cast<int>(std::hypot(step.x, step.y) * scale_) + 1;
        for (int k = 0; k <= dots; ++k)
          Dot({from.x + step.x * k / dots, from.y + step.y * k / dots});
      }
    }
  }

  void Add(const Label& /*label*/) {}
  void Add(const Pixels& /*pixels*/) {}

  std::string Text() const {
    std::string text;
    for (size_t i = 0; i < cells_.size(); ++i) {
      text += {'\xe2', static_cast<char>(0xa0 | cells_[i] >> 6),
               static_cast<char>(0x80 | (cells_[i] & 0x3f))};
      if ((i + 1) % columns_ == 0) text += '\n';
    }
    return text;
  }

 private:
  void Dot(Spot spot) {
    constexpr std::array<std::array<uint8_t, 2>, 4> kBits = {
        {{1, 8}, {2, 16}, {4, 32}, {64, 128}}};
    const int x =
        std::clamp(static_cast<int>(spot.x * scale_), 0, 2 * columns_ - 1);
    const int y =
        std::clamp(static_cast<int>(spot.y * scale_), 0,
                   static_cast<int>(4 * cells_.size() / columns_) - 1);
    cells_[y / 4 * columns_ + x / 2] |= kBits[y & 3][x & 1];
  }

  double scale_;
  int columns_;
  std::vector<uint8_t> cells_;
};

// The nearest of the 6 x 6 x 6 colours that nearly every terminal has.
int TerminalColour(uint32_t rgb) {
  int colour = 0;
  for (const int shift : {16, 8, 0}) {
    const int channel = static_cast<int>(rgb >> shift & 255);
    colour = 6 * colour + (channel < 48 ? 0 : std::max(1, (channel - 35) / 40));
  }
  return 16 + colour;
}

bool IsDark(uint32_t rgb) {
  return (rgb >> 16 & 255) + (rgb >> 8 & 255) + (rgb & 255) < 480;
}

bool ColourIsUnwanted() {
  const char* const no_colour = secure_getenv("NO_COLOR");
  return no_colour != nullptr && *no_colour != '\0';
}

std::string HalfBlocks(const Scene& scene, int columns, int rows) {
  double scale = std::min(columns / scene.size.x, 2 * rows / scene.size.y);
  // A grid that fits gets the same few characters for each of its cells.
  if (const auto* grid = scene.items.empty()
                             ? nullptr
                             : std::get_if<Pixels>(scene.items.data())) {
    const double per_cell = scale * grid->size.x / grid->columns;
    if (per_cell >= 1) scale *= std::min(std::floor(per_cell), 4.0) / per_cell;
  }
  const Pixels pixels = Rasterize(scene, scale);
  const bool plain = ColourIsUnwanted();
  std::string text;
  for (int row = 0; row < pixels.rows; row += 2) {
    for (int column = 0; column < pixels.columns; ++column) {
      const size_t at = static_cast<size_t>(row) * pixels.columns + column;
      const bool last = row + 1 == pixels.rows;
      const uint32_t upper = pixels.rgb[at];
      const uint32_t lower = last ? kWhite : pixels.rgb[at + pixels.columns];
      if (plain) {
        text +=
            std::array{" ", "▀", "▄",
                       "█"}[(IsDark(upper) ? 1 : 0) + (IsDark(lower) ? 2 : 0)];
      } else {
        absl::StrAppendFormat(
            &text, "\x1b[38;5;%d%sm▀", TerminalColour(upper),
            last ? "" : absl::StrCat(";48;5;", TerminalColour(lower)));
      }
    }
    text += plain ? "\n" : "\x1b[0m\n";
  }
  return text;
}

std::string ColouredBlock(uint32_t rgb) {
  if (ColourIsUnwanted()) return IsDark(rgb) ? "█" : " ";
  return absl::StrFormat("\x1b[38;5;%dm█\x1b[0m", TerminalColour(rgb));
}

std::string LegendLine(const Legend& legend) {
  constexpr size_t kBarBlocks = 20;
  std::string line = Abridged(legend.title, kPanelSize / 3) + ":";
  for (const auto& [rgb, text] : legend.swatches)
    absl::StrAppend(&line, " [", ColouredBlock(rgb), "] ", text);
  if (!legend.bar.empty()) {
    absl::StrAppend(&line, " ", Numeral(legend.span.low, 3), " [");
    for (size_t i = 0; i < kBarBlocks; ++i)
      line += ColouredBlock(
          legend.bar[i * (legend.bar.size() - 1) / (kBarBlocks - 1)]);
    absl::StrAppend(&line, "] ", Numeral(legend.span.high, 3));
  }
  return line + "\n";
}

}  // namespace

std::string DrawInTerminal(const Subject& subject, const v1::Sample& sample,
                           int columns, int rows) {
  columns = std::max(columns - 1, 8);
  if (std::optional<std::string> line = SampleAsLine(subject, sample, columns))
    return *line + "\n";
  // Leaves room for a legend, the caption and a prompt.
  rows = std::clamp(rows - 5, 4, 48);
  const Sheet sheet = DrawSheet(subject, {&sample, 1});
  const Panel& panel = sheet.panels.front();
  std::string text;
  if (panel.line_art) {
    Braille braille(panel.scene.size, columns, rows);
    for (const auto& item : panel.scene.items)
      std::visit([&](const auto& shape) { braille.Add(shape); }, item);
    text = braille.Text();
  } else {
    text = HalfBlocks(panel.scene, columns, rows);
    for (const Legend& legend : sheet.legends) text += LegendLine(legend);
  }
  if (subject.captioned) {
    absl::StrAppend(&text, Legible(subject.caption),
                    subject.replay ? " (replay)" : "", ": ",
                    Legible(panel.remark), "\n");
  }
  return text;
}

}  // namespace readonce::cli
