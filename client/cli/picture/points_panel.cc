// Point patterns. Each point wears a disc half as wide as the interaction's
// reach, so two points interact exactly when their discs overlap.
#include <array>
#include <cmath>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/cli/picture/panel.h"

namespace readonce::cli {
namespace {

using Triple = std::array<double, 3>;

// In three dimensions y recedes, at half scale.
constexpr Spot kRecession = {0.42, 0.28};
constexpr double kLineWindowHeight = 24;
constexpr double kLargestDisc = 24;
constexpr int kDepthLayers = 8;

// Maps the window onto a panel.
class View {
 public:
  View(int dimensions, Triple low, Triple high)
      : dimensions_(dimensions), low_(low), high_(high) {
    const Spot extent = Project(high);
    scale_ = kPanelSize / std::max(extent.x, extent.y);
    size_ = {extent.x * scale_,
             dimensions == 1 ? kLineWindowHeight : extent.y * scale_};
  }

  Spot operator()(Triple point) const {
    const Spot flat = Project(point);
    return {flat.x * scale_,
            dimensions_ == 1 ? size_.y / 2 : size_.y - flat.y * scale_};
  }

  int dimensions() const { return dimensions_; }
  const Triple& low() const { return low_; }
  const Triple& high() const { return high_; }
  double scale() const { return scale_; }
  Spot size() const { return size_; }

 private:
  Spot Project(Triple point) const {
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = axis < dimensions_ ? point[axis] - low_[axis] : 0;
    if (dimensions_ < 3) return {point[0], point[1]};
    return {point[0] + kRecession.x * point[1],
            point[2] + kRecession.y * point[1]};
  }

  int dimensions_;
  Triple low_;
  Triple high_;
  double scale_;
  Spot size_;
};

View ViewOf(const Subject& subject) {
  Triple high = {1, 1, 1};
  const std::vector<double> sides = NumbersOf(subject.model, "window");
  std::copy(sides.begin(), sides.end(), high.begin());
  return {static_cast<int>(subject.header.layout().dimensions()), {}, high};
}

double DiscRadius(const v1::Model& model) {
  const std::vector<double> radius = NumbersOf(model, "radius");
  return radius.empty() ? 0 : radius[0] / 2;
}

// Round numbers in [low, high], at most `most` + 1 of them.
std::vector<double> Ticks(double low, double high, double most) {
  const double least = (high - low) / std::max(most, 1.0);
  double step = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {2.0, 2.5, 2.0}) {
    if (step < least * 0.999) step *= factor;
  }
  std::vector<double> ticks;
  const double first = std::ceil(low / step - 1e-9);
  for (int i = 0; i < 12 && (first + i) * step <= high + 1e-9 * step; ++i)
    ticks.push_back((first + i) * step + 0.0);
  return ticks;
}

void AddAxes(const View& view, Scene& scene) {
  constexpr double kTick = 3;
  constexpr double kSize = 7.5;
  Paths ticks{{}, false, {{}, {kInk, 1}, 0.6}};
  const int upright = view.dimensions() - 1;
  for (const int axis : {0, upright}) {
    const bool across = axis == 0;
    const double length = (view.high()[axis] - view.low()[axis]) * view.scale();
    for (const double value :
         Ticks(view.low()[axis], view.high()[axis], length / 55)) {
      Triple point = view.low();
      point[axis] = value;
      const Spot at = across ? Spot{view(point).x, view.size().y} : view(point);
      const std::string text = absl::StrFormat("%.10g", value);
      ticks.paths.push_back(
          {at, across ? Spot{at.x, at.y + kTick} : Spot{at.x - kTick, at.y}});
      const double size =
          std::min(kSize, 42.0 / static_cast<double>(text.size()));
      scene.items.emplace_back(
          across ? Label{{at.x, at.y + 17}, 0.5, kSize, kInk, text}
                 : Label{{at.x - 9, at.y + 2.7}, 1, size, kInk, text});
    }
    if (upright == 0) break;
  }
  scene.items.emplace_back(std::move(ticks));
}

Paths Outline(const View& view) {
  if (view.dimensions() < 3) return Frame(view.size());
  Paths edges{{}, false, {{}, {kGrey, 1}, 0.6}};
  const auto corner = [&](int bits) {
    Triple point = view.low();
    for (int axis = 0; axis < 3; ++axis) {
      if ((bits >> axis & 1) != 0) point[axis] = view.high()[axis];
    }
    return view(point);
  };
  for (int bits = 0; bits < 8; ++bits) {
    for (const int step : {1, 2, 4}) {
      if ((bits & step) == 0)
        edges.paths.push_back({corner(bits), corner(bits | step)});
    }
  }
  return edges;
}

uint32_t Faded(uint32_t rgb, double share) {
  uint32_t faded = 0;
  for (const int shift : {0, 8, 16}) {
    const double channel = rgb >> shift & 255;
    faded |= static_cast<uint32_t>(channel + share * (255 - channel)) << shift;
  }
  return faded;
}

}  // namespace

Panel DrawPoints(const Subject& subject, const v1::Sample& sample) {
  const View view = ViewOf(subject);
  const bool solid = view.dimensions() == 3;
  const int layers = solid ? kDepthLayers : 1;
  // By layer from back to front, then by mark.
  std::vector<std::array<std::vector<Spot>, 2>> centres(layers);
  for (int i = 0; i < sample.x_size(); ++i) {
    Triple point{};
    for (int axis = 0; axis < view.dimensions(); ++axis)
      point[axis] = Coordinates(sample, axis)[i];
    const double nearness = solid ? 1 - point[1] / view.high()[1] : 0;
    const int layer =
        std::clamp(static_cast<int>(nearness * layers), 0, layers - 1);
    centres[layer][sample.mark().empty() ? 0 : sample.mark(i) & 1].push_back(
        view(point));
  }

  Panel panel{{view.size(), "", {}},
              absl::StrCat(sample.x_size(),
                           sample.x_size() == 1 ? " point" : " points"),
              {}};
  const double disc = DiscRadius(subject.model) * view.scale();
  const double spacing =
      std::sqrt(view.size().x * view.size().y / std::max(sample.x_size(), 1));
  const double dot =
      std::clamp(spacing / (solid ? 6 : 12), 0.12, solid ? 3.5 : 1.6);
  for (int layer = 0; layer < layers; ++layer) {
    for (const int mark : {0, 1}) {
      const std::vector<Spot>& spots = centres[layer][mark];
      const uint32_t colour = mark == 0 ? kBlue : kOrange;
      if (solid) {
        const uint32_t shade =
            Faded(colour, 0.75 * (layers - 1 - layer) / layers);
        panel.scene.items.emplace_back(
            Discs{spots,
                  dot * (0.7 + 0.3 * layer / layers),
                  {{shade, 1}, {0xffffff, 1}, dot / 8}});
        continue;
      }
      if (disc > 1.5 * dot && disc <= kLargestDisc) {
        panel.scene.items.emplace_back(
            Discs{spots,
                  disc,
                  {{colour, 0.2}, {colour, 0.9}, std::min(0.5, disc / 10)}});
      }
      panel.scene.items.emplace_back(
          Discs{spots, dot, {{sample.mark().empty() ? kInk : colour, 1}}});
    }
  }
  panel.scene.items.emplace_back(Outline(view));
  AddAxes(view, panel.trimmings);
  return panel;
}

}  // namespace readonce::cli
