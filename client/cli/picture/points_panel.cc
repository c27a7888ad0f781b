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
  const auto* const polygon = InputOf<v1::Polygon>(subject.model, "polygon");
  const auto* const raster = InputOf<v1::Raster>(subject.model, "intensity");
  const std::vector<double> sides = NumbersOf(subject.model, "window");
  Triple low{};
  Triple high = {1, 1, 1};
  std::copy(sides.begin(), sides.end(), high.begin());
  if (polygon != nullptr) {
    low = {HUGE_VAL, HUGE_VAL, 0};
    high = {-HUGE_VAL, -HUGE_VAL, 0};
    for (const auto& part : polygon->parts()) {
      for (const auto& ring : part.rings()) {
        for (int i = 0; i < ring.x_size(); ++i) {
          low = {std::min(low[0], ring.x(i)), std::min(low[1], ring.y(i)), 0};
          high = {std::max(high[0], ring.x(i)), std::max(high[1], ring.y(i)),
                  0};
        }
      }
    }
  } else if (raster != nullptr && raster->has_extent() && sides.empty()) {
    low = {raster->extent().left(), raster->extent().bottom(), 0};
    high = {raster->extent().right(), raster->extent().top(), 0};
  }
  return {static_cast<int>(subject.layout.dimensions()), low, high};
}

double DiscRadius(const v1::Model& model) {
  // These two models are about discs of that very radius.
  const double share =
      model.has_penttinen() || model.has_area_interaction() ? 1 : 0.5;
  for (const char* name : {"radius", "rho"}) {
    if (const std::vector<double> reach = NumbersOf(model, name);
        !reach.empty())
      return share * reach[0];
  }
  return 0;
}

// The intensity in greys, darker where it is higher.
Pixels Shading(const v1::Raster& raster, const View& view) {
  constexpr int kCells = 300;
  const v1::Matrix& cells = raster.cells();
  double highest = 0;
  for (const double factor : cells.values())
    highest = std::max(highest, factor);
  const v1::Raster::Extent& extent = raster.extent();
  const Spot from =
      raster.has_extent() ? view({extent.left(), extent.top(), 0}) : Spot();
  const Spot to = raster.has_extent()
                      ? view({extent.right(), extent.bottom(), 0})
                      : view.size();
  Pixels pixels{{}, view.size(), kCells, kCells, {}};
  for (int i = 0; i < kCells; ++i) {
    const double row = ((i + 0.5) / kCells * view.size().y - from.y) /
                       (to.y - from.y) * cells.rows();
    for (int j = 0; j < kCells; ++j) {
      const double column = ((j + 0.5) / kCells * view.size().x - from.x) /
                            (to.x - from.x) * cells.columns();
      const bool inside = row >= 0 && row < cells.rows() && column >= 0 &&
                          column < cells.columns();
      const double factor =
          inside ? cells.values(static_cast<int>(
                       std::floor(row) * cells.columns() + column))
                 : 0;
      pixels.rgb.push_back(
          factor > 0 ? Blend(0xf6f6f4, 0xc4c4be, factor / highest) : 0xffffff);
    }
  }
  return pixels;
}

void AddPolygon(const v1::Polygon& polygon, const View& view, bool filled,
                Scene& scene) {
  for (const auto& part : polygon.parts()) {
    Paths rings{{}, true, {{kPaper, filled ? 1.0 : 0.0}, {kInk, 1}, 0.7}};
    for (const auto& ring : part.rings()) {
      std::vector<Spot>& path = rings.paths.emplace_back();
      for (int i = 0; i < ring.x_size(); ++i)
        path.push_back(view({ring.x(i), ring.y(i), 0}));
    }
    scene.items.emplace_back(std::move(rings));
  }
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
          std::min(kSize, 40.0 / static_cast<double>(text.size()));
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
  const auto* const polygon = InputOf<v1::Polygon>(subject.model, "polygon");
  const auto* const raster = InputOf<v1::Raster>(subject.model, "intensity");
  if (raster != nullptr) panel.scene.items.emplace_back(Shading(*raster, view));
  if (polygon != nullptr)
    AddPolygon(*polygon, view, /*filled=*/raster == nullptr, panel.scene);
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
            Blend(colour, 0xffffff, 0.75 * (layers - 1 - layer) / layers);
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
  Paths outline = Outline(view);
  if (polygon != nullptr) outline.style = {{}, {kGrey, 1}, 0.3};
  (polygon != nullptr ? panel.trimmings : panel.scene)
      .items.emplace_back(std::move(outline));
  AddAxes(view, panel.trimmings);
  return panel;
}

}  // namespace readonce::cli
