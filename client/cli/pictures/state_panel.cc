// Draws states of a Markov chain. A single sample is marked in the chain's
// diagram or on an axis. Several share one bar chart, which counts them.
#include <algorithm>
#include <map>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/axis.h"
#include "client/cli/pictures/chain_diagram.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/named_inputs.h"
#include "client/cli/pictures/palette.h"
#include "client/cli/pictures/panel.h"

namespace readonce::cli {
namespace {

Scene DrawStateOnAxis(const Axis& states, int32_t state) {
  constexpr Spot kSize = {kLongestPanel, 30};
  constexpr double kPinHeight = 14;
  const Spot foot = {kSize.x * states.span.Share(state), kSize.y};
  const Spot head = foot - Spot{0, kPinHeight};
  Scene scene{
      kSize,
      "",
      {Paths{{{{0, kSize.y}, kSize}}, false, {{}, {kInk, 1}, 0.6}},
       Paths{{{foot, head}}, false, {{}, {kBlue, 1}, 1.2}},
       Discs{{head}, 3.5, {{kBlue, 1}}},
       Label{head - Spot{0, 8}, 0.5, kLargePrint, kBlue,
             Abridged(NameOrNumber(*states.names, state), kPanelSize / 2)}}};
  AddAxisBelow(states, {0, kSize.y}, kSize, scene);
  return scene;
}

Panel DrawTally(const Axis& states, SampleSpan samples) {
  constexpr double kHeadroom = 1.1;
  // A bar with less room than this has no count written above it.
  constexpr double kRoomForCount = 12;
  std::map<int32_t, int> tally;
  int most = 0;
  for (const v1::Sample& sample : samples)
    most = std::max(most, ++tally[sample.values(0)]);
  const double count = states.span.length();
  const Spot size = {count <= kMostStatesInDiagram ? kPanelSize : kLongestPanel,
                     0.6 * kPanelSize};
  const Axis times = {{0, kHeadroom * most}, "times drawn", /*whole=*/true};
  const double room = size.x / count;
  const double width = std::clamp(0.7 * room, 1.0, 48.0);
  Panel panel{
      {size, "", {}},
      absl::StrCat(samples.size(), " samples of a chain with ",
                   Counted(static_cast<size_t>(count), "state", "states")),
      PlotAxes(states, times, size)};
  for (const auto& [state, drawn] : tally) {
    const double height = size.y * times.span.Share(drawn);
    const Spot top = {size.x * states.span.Share(state), size.y - height};
    panel.scene.items.emplace_back(
        Paths{{Rectangle(top - Spot{width / 2, 0}, {width, height})},
              true,
              {{kBlue, 1}}});
    if (room >= kRoomForCount) {
      panel.trimmings.items.emplace_back(Label{
          top - Spot{0, 3}, 0.5, kSmallPrint, kBlue, absl::StrCat(drawn)});
    }
  }
  return panel;
}

}  // namespace

std::optional<Sheet> DrawStates(const Subject& subject, SampleSpan samples) {
  const int64_t count = subject.layout.drawing().vertices();
  if (!AllHold(samples, 1, 0, count - 1)) return std::nullopt;
  const NameList& names = VertexNames(subject);
  const Axis states = ItemAxis(count, ValueName(subject.layout), &names);
  if (samples.size() > 1) return Sheet{{DrawTally(states, samples)}, {}};

  const int32_t state = samples.front().values(0);
  const std::string remark = absl::StrCat("state ", state, " of a chain with ",
                                          Counted(count, "state", "states"));
  const std::optional<Graph> transitions =
      count <= kMostStatesInDiagram ? GraphOf(subject, /*directed=*/true)
                                    : std::nullopt;
  if (!transitions)
    return Sheet{{{DrawStateOnAxis(states, state), remark}}, {}};
  return Sheet{{{DrawChainDiagram(*transitions, names, state), remark}},
               {{"", {{kBlue, "the state drawn"}}}}};
}

}  // namespace readonce::cli
