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

// Most often the picture of one sample.
struct Panel {
  Scene scene;
  std::string remark;  // Such as "267 points".
  // Ticks, their labels and outlines, which a terminal has no room for.
  Scene trimmings = {};
  bool line_art = false;  // Whether it needs no colour.
};

// Panels of one size and one scale, and what their colours mean.
struct Sheet {
  std::vector<Panel> panels;
  std::vector<Legend> legends;
};

using SampleSpan = std::span<const v1::Sample>;

// By the kind of the layout's drawing. There is at least one sample.
Sheet DrawSheet(const Subject& subject, SampleSpan samples);

// These two can draw anything, with hints or without.
Sheet DrawPoints(const Subject& subject, SampleSpan samples);
Sheet DrawArrays(const Subject& subject, SampleSpan samples);
// Each element against its index, on an axis that includes `span`.
Sheet DrawStems(const Subject& subject, SampleSpan samples, Interval span);

// Each of these is empty if the hints and the samples do not bear it out.
std::optional<Sheet> DrawNetworks(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawTrees(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawOpenEdges(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawLozenges(const Subject& subject, SampleSpan samples);
std::optional<Sheet> DrawPermutations(const Subject& subject,
                                      SampleSpan samples);
std::optional<Sheet> DrawStates(const Subject& subject, SampleSpan samples);

// Whether each sample has `count` integers, all from `least` to `most`.
bool AllHold(SampleSpan samples, uint64_t count, int64_t least, int64_t most);

// The size of a panel with these proportions. A sliver is thickened.
Spot PanelSizeFor(Spot extent);

inline Paths Frame(Spot size) {
  return {{Rectangle({}, size)}, true, {{}, {kInk, 1}, 0.7}};
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_PANEL_H_
