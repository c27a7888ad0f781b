// Draws samples as panels, one for each sample as a rule. DrawSheet() picks the
// kind of picture from the layout; the kinds are in the *_panel.cc files.
#ifndef READONCE_CLIENT_CLI_PICTURES_PANEL_H_
#define READONCE_CLIENT_CLI_PICTURES_PANEL_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "client/cli/pictures/colours.h"
#include "client/cli/pictures/legend.h"
#include "client/cli/pictures/scene.h"
#include "client/cli/pictures/subject.h"

namespace readonce::cli {

// The side of a square panel, and the longer side of a very oblong one. The
// latter is about a page's width of text.
inline constexpr double kPanelSize = 300;
inline constexpr double kLongestPanel = 480;

// A panel is one plot of a figure, most often the picture of one sample.
struct Panel {
  Scene scene;
  std::string remark;  // Such as "267 points".
  // Ticks, their labels and outlines, which a terminal has no room for.
  Scene trimmings = {};
  bool line_art = false;  // Whether it needs no colour.
};

// A sheet is a set of panels of one size and one scale, and their legends.
struct Sheet {
  std::vector<Panel> panels;
  std::vector<Legend> legends;
};

using SampleSpan = std::span<const v1::Sample>;

// Draws the samples as the layout's `drawing` suggests. There must be at least
// one sample.
Sheet DrawSheet(const Subject& subject, SampleSpan samples);

// These two can draw any points and any arrays, whatever `drawing` says.
Sheet DrawPoints(const Subject& subject, SampleSpan samples);
Sheet DrawArrays(const Subject& subject, SampleSpan samples);
// Plots each element against its index, on an axis that includes `span`.
Sheet DrawStems(const Subject& subject, SampleSpan samples, Interval span);

// Each of these returns nothing if the layout and the samples do not fit that
// kind of picture.
std::optional<Sheet> DrawNetworks(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawTrees(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawOpenEdges(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawLozenges(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawDominoes(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawPermutations(const Subject& subject,
                                      SampleSpan samples);
std::optional<Sheet> DrawStates(const Subject& subject, SampleSpan samples);

// Whether each sample has `count` integers, all from `least` to `most`.
bool AllHold(SampleSpan samples, uint64_t count, int64_t least, int64_t most);

// Returns the size of a panel with the proportions of `extent`. A very thin one
// is thickened.
Spot PanelSizeFor(Spot extent);

inline Paths Frame(Spot size) {
  return {{Rectangle({}, size)}, true, {{}, {kInk, 1}, 0.7}};
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_PANEL_H_
