// Draws samples on graphs: values at the vertices, spanning trees, and open
// edges. A grid's vertices keep their places, and those of any other graph go
// around a circle.
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/layers.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/named_inputs.h"
#include "client/cli/pictures/palette.h"
#include "client/cli/pictures/panel.h"
#include "daemon/shapes/graph.h"

namespace readonce::cli {
namespace {

constexpr uint32_t kMostOnCircle = 150;
constexpr uint32_t kMostOnSmallCircle = 8;
constexpr uint32_t kMostLabelled = 40;
constexpr double kWidestVertexName = 110;

// Where each vertex lies.
class VertexPlaces {
 public:
  explicit VertexPlaces(const Subject& subject)
      : names_(VertexNames(subject)),
        vertices_(subject.layout.drawing().vertices()),
        grid_(GridOf(subject.layout.drawing())) {
    if (grid_) {
      cells_ = {static_cast<double>(grid_->columns()),
                static_cast<double>(grid_->rows())};
      size_ = PanelSizeFor(cells_);
      spacing_ = std::min(size_.x / cells_.x, size_.y / cells_.y);
      return;
    }
    // A few vertices get a smaller circle, and no more room each than 30 do.
    radius_ = (vertices_ <= kMostOnSmallCircle ? 0.25 : 0.42) * kPanelSize;
    spacing_ = 2.5 * kPanelSize / std::max(vertices_, 30U);
    size_ = {2 * radius_ + spacing_, 2 * radius_ + spacing_};
  }

  Spot size() const { return size_; }
  // Returns the distance between neighbouring vertices.
  double spacing() const { return spacing_; }
  double line_width() const { return std::min(spacing_ / 3, 3.0); }

  Spot At(uint32_t vertex) const {
    if (!grid_) return size_ * 0.5 + Outwards(vertex) * radius_;
    return {
        (static_cast<double>(grid_->ColumnOf(vertex)) + 0.5) * size_.x /
            cells_.x,
        (static_cast<double>(grid_->RowOf(vertex)) + 0.5) * size_.y / cells_.y};
  }

  // An edge that wraps around a torus becomes a stub at each end. So does one
  // between layers, aslant.
  void Join(uint32_t from, uint32_t to, Paths& paths) const {
    const Spot a = At(from);
    const Spot b = At(to);
    const uint32_t apart = std::max(from, to) - std::min(from, to);
    if (!grid_ && vertices_ > kMostOnSmallCircle && apart > 1 &&
        apart < vertices_ - 1)
      return paths.paths.push_back(BowedInwards(a, b));
    if (grid_ && grid_->LayerOf(from) != grid_->LayerOf(to)) {
      const Spot aslant =
          Spot{1, -1} * (from < to ? spacing_ / 3 : -spacing_ / 3);
      paths.paths.push_back({a, a + aslant});
      return paths.paths.push_back({b, b - aslant});
    }
    if (!grid_) return paths.paths.push_back({a, b});
    const Spot cells = {
        static_cast<double>(grid_->ColumnOf(to) - grid_->ColumnOf(from)),
        static_cast<double>(grid_->RowOf(to) - grid_->RowOf(from))};
    if (std::abs(cells.x) <= 1 && std::abs(cells.y) <= 1)
      return paths.paths.push_back({a, b});
    const auto wrapped = [](double step) {
      return std::abs(step) > 1 ? -std::copysign(1.0, step) : step;
    };
    const Spot out = Spot{wrapped(cells.x), wrapped(cells.y)} * (spacing_ / 2);
    paths.paths.push_back({a, a + out});
    paths.paths.push_back({b, b - out});
  }

  // Draws each vertex's name, if there is room, and with `dots` the vertex too.
  Scene Labels(bool dots) const {
    Scene scene;
    if (grid_ || vertices_ > kMostLabelled) return scene;
    for (uint32_t vertex = 0; vertex < vertices_; ++vertex) {
      if (dots) scene.items.emplace_back(Discs{{At(vertex)}, 2.5, {{kInk, 1}}});
      const Spot out = Outwards(vertex);
      const std::string name =
          Abridged(NameOrNumber(names_, vertex), kWidestVertexName);
      // Near the top and the bottom, names side by side would collide.
      const bool upright = vertices_ > 12 && std::abs(out.x) < 0.45 &&
                           TextWidth(name, kSmallPrint) > 0.8 * spacing_;
      const double centring = kHalfDigitHeight * kSmallPrint;
      const double away = upright ? -out.y : out.x;
      scene.items.emplace_back(
          Label{At(vertex) + out * (0.38 * spacing_ + 6) +
                    (upright ? Spot{centring, 0} : Spot{0, centring}),
                std::abs(away) < 0.1 ? 0.5 : (away > 0 ? 0.0 : 1.0),
                kSmallPrint, kInk, name, upright});
    }
    return scene;
  }

 private:
  // Edges are curved, since a straight chord would seem to touch the vertices
  // that it passes.
  std::vector<Spot> BowedInwards(Spot a, Spot b) const {
    constexpr int kSteps = 12;
    const Spot inwards = size_ * 0.5 - (a + b) * 0.5;
    const Spot bow = inwards * (3.6 * spacing_ / radius_);
    std::vector<Spot> curve;
    for (int step = 0; step <= kSteps; ++step) {
      const double t = static_cast<double>(step) / kSteps;
      curve.push_back(a + (b - a) * t + bow * (t * (1 - t)));
    }
    return curve;
  }

  Spot Outwards(uint32_t vertex) const {
    const double angle = 2 * std::numbers::pi * vertex / vertices_;
    return {std::sin(angle), -std::cos(angle)};
  }

  const NameList& names_;
  uint32_t vertices_;
  std::optional<Layers> grid_;
  Spot cells_;
  Spot size_;
  double spacing_ = 0;
  double radius_ = 0;
};

// A heavier edge is wider, and a negative one is orange.
Scene WeightedEdges(const Graph& graph, const VertexPlaces& places) {
  double heaviest = 0;
  for (const Edge& edge : graph.edges)
    heaviest = std::max(heaviest, std::abs(edge.weight));
  Scene scene{places.size(), "", {}};
  for (const auto& [from, to, weight] : graph.edges) {
    if (weight == 0) continue;
    Paths line{{},
               false,
               {{},
                {weight > 0 ? kGrey : kOrange, 0.6},
                0.2 + 1.6 * std::abs(weight) / heaviest}};
    places.Join(from, to, line);
    scene.items.emplace_back(std::move(line));
  }
  return scene;
}

// Each cluster has its own colour. The largest has the first.
Panel DrawClusters(const Graph& graph, const VertexPlaces& places,
                   const v1::Sample& sample) {
  const std::vector<uint8_t> open(sample.values().begin(),
                                  sample.values().end());
  const std::vector<uint32_t> clusters = Clusters(Adjacency(graph), open);
  std::map<uint32_t, Paths> by_cluster;
  for (size_t i = 0; i < open.size(); ++i) {
    const Edge& edge = graph.edges[i];
    if (open[i] != 0)
      places.Join(edge.from, edge.to, by_cluster[clusters[edge.from]]);
  }
  std::vector<Paths*> by_size;
  by_size.reserve(by_cluster.size());
  for (auto& [cluster, paths] : by_cluster) by_size.push_back(&paths);
  std::ranges::stable_sort(by_size, [](Paths* a, Paths* b) {
    return a->paths.size() > b->paths.size();
  });
  Panel panel{{places.size(), "", {}},
              absl::StrCat(std::count(open.begin(), open.end(), 1), " of ",
                           Counted(open.size(), "edge", "edges"), " open, ",
                           Counted(*std::ranges::max_element(clusters) + 1,
                                   "cluster", "clusters")),
              places.Labels(/*dots=*/true),
              /*line_art=*/true};
  for (uint32_t rank = 0; rank < by_size.size(); ++rank) {
    by_size[rank]->style = {{}, {DistinctColour(rank), 1}, places.line_width()};
    panel.scene.items.emplace_back(std::move(*by_size[rank]));
  }
  return panel;
}

}  // namespace

std::optional<Sheet> DrawNetworks(const Subject& subject, SampleSpan samples) {
  const v1::Drawing& drawing = subject.layout.drawing();
  if (!drawing.grid().empty() || drawing.vertices() > kMostOnCircle ||
      !AllHold(samples, drawing.vertices(), INT32_MIN, INT32_MAX))
    return std::nullopt;
  const std::optional<Graph> graph = GraphOf(subject, /*directed=*/false);
  if (!graph) return std::nullopt;
  const VertexPlaces places(subject);
  const Palette palette(subject.layout, samples);
  Sheet sheet{{}, palette.Legends()};
  if (std::ranges::any_of(graph->edges,
                          [](const Edge& edge) { return edge.weight < 0; }))
    sheet.legends.push_back(
        {"edge", {{kGrey, "positive"}, {kOrange, "negative"}}});
  for (const v1::Sample& sample : samples) {
    Panel panel{WeightedEdges(*graph, places),
                Counted(graph->vertices, "vertex", "vertices"),
                places.Labels(/*dots=*/false)};
    for (int vertex = 0; vertex < sample.values_size(); ++vertex) {
      panel.scene.items.emplace_back(Discs{
          {places.At(vertex)},
          0.38 * places.spacing(),
          {{palette.ColourOf(sample.values(vertex)), 1}, {kInk, 1}, 0.5}});
    }
    sheet.panels.push_back(std::move(panel));
  }
  return sheet;
}

std::optional<Sheet> DrawTrees(const Subject& subject, SampleSpan samples) {
  const int64_t vertices = subject.layout.drawing().vertices();
  if (vertices == 0 || !AllHold(samples, vertices, -1, vertices - 1))
    return std::nullopt;
  const VertexPlaces places(subject);
  Sheet sheet{{}, {{"", {{kOrange, "root"}}}}};
  for (const v1::Sample& sample : samples) {
    Paths branches{{}, false, {{}, {kBlue, 1}, places.line_width()}};
    Discs root{{}, std::clamp(places.spacing() / 2, 2.5, 6.0), {{kOrange, 1}}};
    for (int vertex = 0; vertex < vertices; ++vertex) {
      if (sample.values(vertex) < 0) {
        root.centres.push_back(places.At(vertex));
      } else {
        places.Join(vertex, sample.values(vertex), branches);
      }
    }
    sheet.panels.push_back(
        {{places.size(), "", {std::move(branches), std::move(root)}},
         Counted(vertices, "vertex", "vertices"),
         places.Labels(/*dots=*/true),
         /*line_art=*/true});
  }
  return sheet;
}

std::optional<Sheet> DrawOpenEdges(const Subject& subject, SampleSpan samples) {
  // A layout can claim any number of vertices that no edge touches, and each
  // would cost memory here. No server accepts more than this many.
  constexpr uint64_t kMostLoneVertices = 1 << 20;
  const uint64_t edges = samples.front().values_size();
  if (subject.layout.drawing().vertices() > 2 * edges + kMostLoneVertices)
    return std::nullopt;
  const std::optional<Graph> graph = GraphOf(subject, /*directed=*/false);
  if (!graph || !AllHold(samples, graph->edges.size(), 0, 1))
    return std::nullopt;
  const VertexPlaces places(subject);
  Sheet sheet;
  for (const v1::Sample& sample : samples)
    sheet.panels.push_back(DrawClusters(*graph, places, sample));
  return sheet;
}

}  // namespace readonce::cli
