#include "client/cli/pictures/axis.h"

#include <algorithm>
#include <cmath>

#include "client/cli/pictures/colours.h"
#include "client/cli/pictures/lettering.h"

namespace readonce::cli {
namespace {

constexpr double kTickLength = 3;
constexpr double kTickLabelGap = 5.5;  // From the axis.
constexpr double kAxisTitleGap = 5;    // From the labels.
// The least distance between ticks, for numbers and for names.
constexpr double kNumberPitch = 32;
constexpr double kNamePitch = 10;
constexpr double kWidestTickName = 90;
constexpr double kWidestAxisTitle = 200;
constexpr Style kAxisLine = {{}, {kInk, 1}, 0.6};

struct Tick {
  double share;
  std::string text;
};

bool IsNamed(const Axis& axis) {
  return axis.names != nullptr && !axis.names->empty();
}

// Returns ticks at round numbers that are at least `least_share` of the span
// apart.
std::vector<Tick> RoundTicks(const Axis& axis, double least_share) {
  // Lets an end of the span have a tick in spite of rounding.
  constexpr double kSlack = 1e-9;
  const double least = std::max(axis.span.length() * std::min(least_share, 1.0),
                                axis.whole ? 1.0 : 0.0);
  double step = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {2.0, 2.5, 2.0}) {  // To 2, 5 and 10.
    if (step < least * (1 - kSlack)) step *= factor;
  }
  std::vector<Tick> ticks;
  const double first = std::ceil(axis.span.low / step - kSlack);
  for (int i = 0; i <= 1 / least_share + 1; ++i) {
    const double value = (first + i) * step;
    if (value > axis.span.high + kSlack * step) break;
    const bool named =
        IsNamed(axis) && value >= 0 && value < axis.names->size();
    ticks.push_back({axis.span.Share(value),
                     named ? Abridged(axis.names->Get(static_cast<int>(value)),
                                      kWidestTickName)
                           : Numeral(value)});
  }
  return ticks;
}

// Does the same, but gives a short axis a tick near each end, since a single
// tick shows no scale.
std::vector<Tick> TicksOf(const Axis& axis, double least_share) {
  std::vector<Tick> ticks = RoundTicks(axis, least_share);
  if (ticks.size() >= 2) return ticks;
  ticks = RoundTicks(axis, 0.1);
  if (ticks.size() > 2) ticks.erase(ticks.begin() + 1, ticks.end() - 1);
  return ticks;
}

double WidestLabel(const std::vector<Tick>& ticks) {
  double widest = 0;
  for (const Tick& tick : ticks)
    widest = std::max(widest, TextWidth(tick.text, kSmallPrint));
  return widest;
}

// Whether the labels fit side by side.
bool HaveRoom(const std::vector<Tick>& ticks, double length) {
  return ticks.size() < 2 || WidestLabel(ticks) + kSmallPrint / 2 <=
                                 (ticks[1].share - ticks[0].share) * length;
}

// `side` is -1 for the left and 1 for the right.
void AddAxisBeside(const Axis& axis, Spot from, Spot to, double side,
                   Scene& scene) {
  const double length = std::max(std::hypot(to.x - from.x, to.y - from.y), 1.0);
  const std::vector<Tick> ticks = TicksOf(axis, kNumberPitch / length);
  Paths marks{{}, false, kAxisLine};
  for (const Tick& tick : ticks) {
    const Spot at = from + (to - from) * tick.share;
    marks.paths.push_back({at, at + Spot{side * kTickLength, 0}});
    scene.items.emplace_back(
        Label{at + Spot{side * kTickLabelGap, kHalfDigitHeight * kSmallPrint},
              side < 0 ? 1.0 : 0.0, kSmallPrint, kInk, tick.text});
  }
  scene.items.emplace_back(std::move(marks));
  if (axis.title.empty()) return;
  const double out = kTickLabelGap + WidestLabel(ticks) + kAxisTitleGap +
                     (side < 0 ? kLargePrint / 4 : kLargePrint);
  // Beside a slanting axis, the title drops clear of the labels further along.
  const double down = out * std::abs(to.x - from.x) / length;
  // A title of one letter reads better unrotated.
  scene.items.emplace_back(Label{(from + to) * 0.5 + Spot{side * out, down},
                                 0.5, kLargePrint, kInk,
                                 Abridged(axis.title, kWidestAxisTitle),
                                 /*upright=*/axis.title.size() > 1});
}

}  // namespace

Axis ItemAxis(size_t count, const std::string& title, const NameList* names) {
  return {{-0.5, std::max<size_t>(count, 1) - 0.5}, title, true, names};
}

void AddAxisBelow(const Axis& axis, Spot from, Spot to, Scene& scene) {
  const double length = std::max(to.x - from.x, 1.0);
  // A few items get a tick each. Numbers that collide are thinned out, but
  // names are turned to read upwards.
  const bool few = axis.whole && axis.span.length() * 2 * kNamePitch <= length;
  double pitch = IsNamed(axis) || few ? kNamePitch : kNumberPitch;
  std::vector<Tick> ticks = TicksOf(axis, pitch / length);
  while (!IsNamed(axis) && !HaveRoom(ticks, length) && pitch < length)
    ticks = TicksOf(axis, (pitch *= 1.5) / length);
  const bool upright = !HaveRoom(ticks, length);

  Paths marks{{}, false, kAxisLine};
  const double centring = kHalfDigitHeight * kSmallPrint;
  const Spot offset = upright ? Spot{centring, kTickLabelGap}
                              : Spot{0, kTickLabelGap + 2 * centring};
  for (const Tick& tick : ticks) {
    const Spot at = from + (to - from) * tick.share;
    marks.paths.push_back({at, at + Spot{0, kTickLength}});
    scene.items.emplace_back(Label{at + offset, upright ? 1 : 0.5, kSmallPrint,
                                   kInk, tick.text, upright});
  }
  scene.items.emplace_back(std::move(marks));
  if (axis.title.empty()) return;
  const double down = offset.y + (upright ? WidestLabel(ticks) : 0) +
                      kAxisTitleGap + kLargePrint;
  scene.items.emplace_back(Label{(from + to) * 0.5 + Spot{0, down}, 0.5,
                                 kLargePrint, kInk,
                                 Abridged(axis.title, kWidestAxisTitle)});
}

void AddAxisOnLeft(const Axis& axis, Spot from, Spot to, Scene& scene) {
  AddAxisBeside(axis, from, to, -1, scene);
}

void AddAxisOnRight(const Axis& axis, Spot from, Spot to, Scene& scene) {
  AddAxisBeside(axis, from, to, 1, scene);
}

Scene PlotAxes(const Axis& across, const Axis& up, Spot size) {
  const Spot origin = {0, size.y};
  Scene scene{size, "", {Paths{{{{}, origin, size}}, false, kAxisLine}}};
  AddAxisBelow(across, origin, size, scene);
  AddAxisOnLeft(up, origin, {}, scene);
  return scene;
}

}  // namespace readonce::cli
