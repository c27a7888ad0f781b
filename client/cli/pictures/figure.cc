#include "client/cli/pictures/figure.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/panel.h"

namespace readonce::cli {
namespace {

constexpr double kFigureMargin = 4;
constexpr double kPanelGap = 24;
constexpr double kLineGap = 8;  // Above a remark, a legend or the caption.
constexpr double kWidestCaption = 600;

// Chooses how many columns of panels make the figure about 3 wide by 2 high,
// with few empty places.
size_t ColumnsFor(size_t panels, Spot cell) {
  const auto badness = [&](size_t columns) {
    const size_t rows = (panels + columns - 1) / columns;
    return std::abs(std::log(columns * cell.x / (rows * cell.y) / 1.5)) +
           2.0 * (rows * columns - panels) / panels;
  };
  size_t best = 1;
  for (size_t columns = 2; columns <= panels; ++columns) {
    if (badness(columns) < badness(best)) best = columns;
  }
  return best;
}

// The panel with its trimmings, and its remark if that is wanted.
Scene Dressed(Panel panel, bool with_remark) {
  Scene scene = std::move(panel.scene);
  Paste(std::move(panel.trimmings), {}, scene);
  if (with_remark) {
    scene.items.emplace_back(Label{
        {scene.size.x / 2, BoundsOf(scene).high.y + kLineGap + kSmallPrint / 2},
        0.5,
        kSmallPrint,
        kGrey,
        Abridged(panel.remark, kPanelSize)});
  }
  return scene;
}

// Arranges the panels in rows. The result's width spans only the panels
// themselves, so that a caption centred on it ignores their labels.
Scene Arranged(std::vector<Panel> panels, bool with_remarks) {
  std::vector<Scene> scenes;
  Bounds reach;
  for (Panel& panel : panels) {
    const Bounds bounds =
        BoundsOf(scenes.emplace_back(Dressed(std::move(panel), with_remarks)));
    reach.Include(bounds.low);
    reach.Include(bounds.high);
  }
  const Spot cell = reach.size() + Spot{kPanelGap, kPanelGap};
  const size_t columns = ColumnsFor(scenes.size(), cell);
  Scene all{{(columns - 1) * cell.x + scenes.front().size.x, 0}, "", {}};
  for (size_t i = 0; i < scenes.size(); ++i) {
    const size_t row = i / columns;
    Paste(std::move(scenes[i]), {i % columns * cell.x, row * cell.y}, all);
  }
  return all;
}

void AddBeneath(Scene part, Scene& whole) {
  const Bounds bounds = BoundsOf(part);
  Paste(std::move(part),
        {(whole.size.x - bounds.low.x - bounds.high.x) / 2,
         BoundsOf(whole).high.y + kLineGap - bounds.low.y},
        whole);
}

}  // namespace

Scene DrawFigure(const Subject& subject, std::span<const v1::Sample> samples) {
  Sheet sheet = DrawSheet(subject, samples);
  Scene content = Arranged(std::move(sheet.panels), subject.captioned);
  for (const Legend& legend : sheet.legends)
    AddBeneath(DrawLegend(legend), content);
  const char* const replay = subject.replay ? " (replay)" : "";
  if (subject.captioned) {
    const std::string text = Abridged(subject.caption, kWidestCaption) + replay;
    AddBeneath({{}, "", {Label{{}, 0.5, kLargePrint, kInk, text}}}, content);
  }

  const Bounds bounds = BoundsOf(content);
  const Spot margin = {kFigureMargin, kFigureMargin};
  Scene figure{bounds.size() + margin * 2,
               absl::StrCat("Exact samples of ", subject.caption, replay,
                            ", from ", subject.source),
               {}};
  Paste(std::move(content), margin - bounds.low, figure);
  return figure;
}

}  // namespace readonce::cli
