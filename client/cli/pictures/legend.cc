#include "client/cli/pictures/legend.h"

#include <cmath>

#include "client/cli/pictures/axis.h"
#include "client/cli/pictures/colours.h"
#include "client/cli/pictures/lettering.h"

namespace readonce::cli {
namespace {

constexpr double kSwatchSide = 9;
constexpr double kBarLength = 200;
constexpr int kBarSteps = 100;
constexpr double kWidestLegendTitle = 100;
constexpr Paint kSwatchEdge = {kInk, 1};

}  // namespace

Legend ColourBar(const std::string& title, Interval span,
                 const std::function<uint32_t(double)>& colour_of) {
  Legend legend{title, {}, {}, span};
  for (int i = 0; i < kBarSteps; ++i) {
    legend.bar.push_back(
        colour_of(std::lerp(span.low, span.high, (i + 0.5) / kBarSteps)));
  }
  return legend;
}

Scene DrawLegend(const Legend& legend) {
  Scene scene;
  double x = 0;
  const auto write = [&](const std::string& text, double size) {
    if (text.empty()) return;
    scene.items.emplace_back(Label{
        {x, kSwatchSide / 2 + kHalfDigitHeight * size}, 0, size, kInk, text});
    x += TextWidth(text, size) + kSwatchSide;
  };
  write(Abridged(legend.title, kWidestLegendTitle), kLargePrint);
  for (const auto& [rgb, text] : legend.swatches) {
    scene.items.emplace_back(
        Paths{{Rectangle({x, 0}, {kSwatchSide, kSwatchSide})},
              true,
              {{rgb, 1}, kSwatchEdge, 0.5}});
    x += 1.4 * kSwatchSide;
    write(text, kSmallPrint);
  }
  if (!legend.bar.empty()) {
    const Spot size = {kBarLength, kSwatchSide};
    scene.items.emplace_back(Pixels{
        {x, 0}, size, static_cast<int>(legend.bar.size()), 1, legend.bar});
    scene.items.emplace_back(
        Paths{{Rectangle({x, 0}, size)}, true, {{}, kSwatchEdge, 0.5}});
    AddAxisBelow({legend.span}, {x, size.y}, {x + size.x, size.y}, scene);
  }
  return scene;
}

}  // namespace readonce::cli
