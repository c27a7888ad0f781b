#include "client/cli/picture/figure.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "client/cli/picture/panel.h"
#include "client/cli/readable_text.h"

namespace readonce::cli {
namespace {

constexpr double kMargin = 36;
constexpr double kLineHeight = 14;
constexpr double kTextSize = 9;

void Shift(Spot& spot, Spot by) { spot = {spot.x + by.x, spot.y + by.y}; }
void Shift(Label& label, Spot by) { Shift(label.at, by); }
void Shift(Pixels& pixels, Spot by) { Shift(pixels.corner, by); }
void Shift(Discs& discs, Spot by) {
  for (Spot& centre : discs.centres) Shift(centre, by);
}
void Shift(Paths& paths, Spot by) {
  for (auto& path : paths.paths) {
    for (Spot& spot : path) Shift(spot, by);
  }
}

void Paste(Scene part, Spot corner, Scene& whole) {
  for (auto& item : part.items) {
    std::visit([&](auto& shape) { Shift(shape, corner); }, item);
    whole.items.push_back(std::move(item));
  }
}

}  // namespace

std::vector<double> NumbersOf(const v1::Model& model,
                              const std::string& field) {
  const catalog::Field& kind = *catalog::KindOf(model);
  const catalog::Field* const found =
      kind.message_type()->FindFieldByName(field);
  if (found == nullptr) return {};
  return catalog::NumbersIn(model.GetReflection()->GetMessage(model, &kind),
                            *found);
}

Panel DrawPanel(const Subject& subject, const v1::Sample& sample) {
  if (subject.layout.dimensions() > 0) return DrawPoints(subject, sample);
  if (subject.model.has_lozenge()) return DrawLozenges(subject, sample);
  if (subject.model.has_spanning_tree() || subject.model.has_random_cluster())
    return DrawEdges(subject, sample);
  if (std::optional<Panel> network = DrawNetwork(subject, sample))
    return *std::move(network);
  return DrawArray(subject, sample);
}

Scene DrawFigure(const Subject& subject, std::span<const v1::Sample> samples) {
  const std::string& caption = subject.caption;
  const std::string& source = subject.source;
  Scene figure;
  figure.description =
      absl::StrCat("Exact samples of ", caption, ", from ", source);
  Spot cell;
  size_t columns = 1;
  for (size_t i = 0; i < samples.size(); ++i) {
    Panel panel = DrawPanel(subject, samples[i]);
    const Spot size = panel.scene.size;
    if (i == 0) {
      // As square a sheet as the panels allow.
      cell = {std::max(size.x, kPanelSize / 2) + 2 * kMargin,
              size.y + kMargin + 2 * kLineHeight};
      const double ideal =
          std::sqrt(static_cast<double>(samples.size()) * cell.y / cell.x);
      columns =
          std::clamp<size_t>(std::lround(ideal + 0.25), 1, samples.size());
      const size_t rows = (samples.size() + columns - 1) / columns;
      cell.x = std::max(
          cell.x, (kPanelSize + 2 * kMargin) / static_cast<double>(columns));
      figure.size = {cell.x * static_cast<double>(columns),
                     cell.y * static_cast<double>(rows) + 2 * kLineHeight};
    }
    const size_t row = i / columns;
    const double middle =
        cell.x * (static_cast<double>(i - row * columns) + 0.5);
    const Spot corner = {middle - size.x / 2,
                         cell.y * static_cast<double>(row) + 0.7 * kMargin};
    Paste(std::move(panel.scene), corner, figure);
    Paste(std::move(panel.trimmings), corner, figure);
    figure.items.emplace_back(
        Label{{middle, corner.y + size.y + 2.4 * kLineHeight},
              0.5,
              kTextSize,
              kGrey,
              panel.remark});
  }
  const bool replay = subject.replay;
  const std::string text = replay ? caption + " (replay)" : caption;
  const double fitting_size =
      1.7 * figure.size.x / static_cast<double>(text.size());
  figure.items.emplace_back(
      Label{{figure.size.x / 2, figure.size.y - kLineHeight},
            0.5,
            std::min(kTextSize + 1, fitting_size),
            kInk,
            text});
  return figure;
}

}  // namespace readonce::cli
