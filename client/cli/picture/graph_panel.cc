// Graphs: a grid as it lies, and any other around a circle.
#include <cmath>
#include <map>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "client/cli/picture/panel.h"
#include "daemon/catalog/inputs.h"
#include "daemon/models/graphs/graph.h"

namespace readonce::cli {
namespace {

constexpr uint32_t kMostOnCircle = 150;
constexpr uint32_t kMostLabelled = 40;

struct GraphDrawing {
  models::Graph graph;
  std::optional<models::GridShape> grid;
  Spot size = {kPanelSize, kPanelSize};
  double spacing = 0;  // Between neighbouring vertices.

  Spot At(uint32_t vertex, double radius = 0.4 * kPanelSize) const {
    if (grid) {
      const uint32_t row = vertex / grid->columns;
      return {(vertex - row * grid->columns + 0.5) * spacing,
              (row + 0.5) * spacing};
    }
    const double angle = 2 * std::numbers::pi * vertex / graph.vertices;
    return {size.x / 2 + radius * std::sin(angle),
            size.y / 2 - radius * std::cos(angle)};
  }

  // An edge that wraps around a torus becomes a stub at each end.
  void Join(uint32_t from, uint32_t to, Paths& paths) const {
    const Spot a = At(from);
    const Spot b = At(to);
    const double length = std::hypot(b.x - a.x, b.y - a.y);
    if (!grid || length < 1.5 * spacing) return paths.paths.push_back({a, b});
    const Spot out = {(a.x - b.x) / length * spacing / 2,
                      (a.y - b.y) / length * spacing / 2};
    paths.paths.push_back({a, {a.x + out.x, a.y + out.y}});
    paths.paths.push_back({b, {b.x - out.x, b.y - out.y}});
  }
};

// The server has checked the model by now.
template <typename Message>
GraphDrawing LayOut(const Message& message) {
  const catalog::GraphInput input =
      *catalog::GraphInput::Check(message, {.negative_weights = true});
  GraphDrawing drawing{input.Build(), input.grid()};
  drawing.spacing = 2.5 * kPanelSize / std::max(input.vertices(), 30U);
  if (drawing.grid) {
    drawing.spacing =
        kPanelSize / std::max(drawing.grid->rows, drawing.grid->columns);
    drawing.size = {drawing.spacing * drawing.grid->columns,
                    drawing.spacing * drawing.grid->rows};
  }
  return drawing;
}

void AddVertexLabels(const GraphDrawing& drawing, const v1::Layout& layout,
                     Scene& scene) {
  if (drawing.grid || drawing.graph.vertices > kMostLabelled) return;
  for (uint32_t vertex = 0; vertex < drawing.graph.vertices; ++vertex) {
    const Spot at = drawing.At(vertex, 0.4 * kPanelSize + 14);
    const double side = at.x - drawing.size.x / 2;
    scene.items.emplace_back(
        Label{{at.x, at.y + 2.5},
              std::abs(side) < 20 ? 0.5 : (side > 0 ? 0.0 : 1.0),
              7.5,
              kInk,
              layout.names().empty() ? absl::StrCat(vertex)
                                     : layout.names(static_cast<int>(vertex))});
  }
}

Panel DrawTree(const Subject& subject, const v1::Sample& sample) {
  const GraphDrawing drawing = LayOut(subject.model.spanning_tree());
  Paths branches{
      {}, false, {{}, {kBlue, 1}, std::min(drawing.spacing / 3, 3.0)}};
  Discs root{{}, std::clamp(drawing.spacing / 2, 1.5, 6.0), {{kOrange, 1}}};
  for (int vertex = 0; vertex < sample.values_size(); ++vertex) {
    if (sample.values(vertex) < 0) {
      root.centres.push_back(drawing.At(vertex));
    } else {
      drawing.Join(vertex, sample.values(vertex), branches);
    }
  }
  Panel panel{
      {drawing.size, "", {std::move(branches), std::move(root)}},
      absl::StrCat(sample.values_size(), " vertices, with the root marked"),
      {},
      /*line_art=*/true};
  AddVertexLabels(drawing, subject.layout, panel.trimmings);
  return panel;
}

}  // namespace

Panel DrawEdges(const Subject& subject, const v1::Sample& sample) {
  if (subject.model.has_spanning_tree()) return DrawTree(subject, sample);
  const GraphDrawing drawing = LayOut(subject.model.random_cluster());
  const std::vector<uint8_t> open(sample.values().begin(),
                                  sample.values().end());
  const std::vector<uint32_t> clusters =
      models::Clusters(models::Adjacency(drawing.graph), open);
  std::map<uint32_t, Paths> by_cluster;
  for (size_t i = 0; i < open.size(); ++i) {
    const models::Edge& edge = drawing.graph.edges[i];
    if (open[i] != 0)
      drawing.Join(edge.from, edge.to, by_cluster[clusters[edge.from]]);
  }
  std::vector<Paths*> by_size;
  by_size.reserve(by_cluster.size());
  for (auto& [cluster, paths] : by_cluster) by_size.push_back(&paths);
  std::stable_sort(by_size.begin(), by_size.end(), [](Paths* a, Paths* b) {
    return a->paths.size() > b->paths.size();
  });
  Panel panel{
      {drawing.size, "", {}},
      absl::StrCat(std::count(open.begin(), open.end(), 1), " of ", open.size(),
                   " edges open, ",
                   *std::max_element(clusters.begin(), clusters.end()) + 1,
                   " clusters"),
      {},
      /*line_art=*/true};
  for (uint32_t rank = 0; rank < by_size.size(); ++rank) {
    by_size[rank]->style = {
        {}, {DistinctColour(rank), 1}, std::min(drawing.spacing / 3, 3.0)};
    panel.scene.items.emplace_back(std::move(*by_size[rank]));
  }
  AddVertexLabels(drawing, subject.layout, panel.trimmings);
  return panel;
}

std::optional<Panel> DrawNetwork(const Subject& subject,
                                 const v1::Sample& sample) {
  const v1::Model& model = subject.model;
  const v1::Layout& layout = subject.layout;
  if (layout.shape_size() != 1 || layout.shape(0) > kMostOnCircle)
    return std::nullopt;
  GraphDrawing drawing;
  if (model.ising().has_weights()) {
    drawing.graph =
        *catalog::MatrixView::Check("", model.ising().weights())->ToGraph();
    std::erase_if(drawing.graph.edges, [](const models::Edge& edge) {
      return edge.from >= edge.to;
    });
    drawing.spacing = 2.5 * kPanelSize / std::max(layout.shape(0), 30U);
  } else if (model.has_ising() || model.has_potts() ||
             model.has_lattice_gas()) {
    drawing = model.has_ising()
                  ? LayOut(model.ising())
                  : (model.has_potts() ? LayOut(model.potts())
                                       : LayOut(model.lattice_gas()));
  } else {
    return std::nullopt;
  }
  double heaviest = 0;
  for (const models::Edge& edge : drawing.graph.edges)
    heaviest = std::max(heaviest, std::abs(edge.weight));
  Panel panel{
      {drawing.size, "", {}}, absl::StrCat(layout.shape(0), " vertices"), {}};
  for (const auto& [from, to, weight] : drawing.graph.edges) {
    if (weight == 0) continue;
    Paths line{{},
               false,
               {{},
                {weight > 0 ? kGrey : kOrange, 0.6},
                0.2 + 1.6 * std::abs(weight) / heaviest}};
    drawing.Join(from, to, line);
    panel.scene.items.emplace_back(std::move(line));
  }
  const std::vector<uint32_t> colours = ColoursOf(subject, sample);
  for (uint32_t vertex = 0; vertex < colours.size(); ++vertex) {
    panel.scene.items.emplace_back(
        Discs{{drawing.At(vertex)},
              0.38 * drawing.spacing,
              {{colours[vertex], 1}, {kInk, 1}, 0.5}});
  }
  AddVertexLabels(drawing, layout, panel.trimmings);
  return panel;
}

}  // namespace readonce::cli
