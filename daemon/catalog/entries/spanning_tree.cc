// The model spanning-tree: spanning trees and arborescences, in proportion to
// their weights.
#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "daemon/catalog/elimination.h"
#include "daemon/models/graphs/direct_tree.h"
#include "daemon/models/graphs/spanning_tree.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// A connected part of the graph, which gets one tree.
struct TreePart {
  GraphInput graph;
  std::optional<uint32_t> root;
  // For each of its vertices, this is the number in the whole graph. It is
  // empty if the part is the whole.
  std::vector<int32_t> vertices = {};
};

struct Forest {
  uint32_t vertices;
  bool directed;
  // A vertex with no edge is in none of them.
  std::vector<TreePart> parts;
};
using SharedForest = std::shared_ptr<const Forest>;
using DrawTree = std::function<void(std::span<int32_t>, entropy::BitStream&)>;

// A part that does not hold the `root` has its first vertex as one, or a random
// one if the graph is directed.
std::vector<TreePart> PartsOf(const GraphInput& input, bool directed,
                              std::optional<uint32_t> root) {
  const Graph whole = input.Build();
  const std::vector<uint32_t> part_of =
      Clusters(Adjacency(whole), std::vector<uint8_t>(whole.edges.size(), 1));
  std::map<uint32_t, std::pair<Graph, std::vector<int32_t>>> found;
  for (const Edge& edge : whole.edges) {
    if (edge.weight != 0 && edge.from != edge.to)
      found[part_of[edge.from]].first.edges.push_back(edge);
  }
  std::vector<uint32_t> number(whole.vertices);
  for (uint32_t vertex = 0; vertex < whole.vertices; ++vertex) {
    if (!found.contains(part_of[vertex])) continue;
    auto& [graph, vertices] = found[part_of[vertex]];
    number[vertex] = graph.vertices++;
    vertices.push_back(static_cast<int32_t>(vertex));
  }
  std::vector<TreePart> parts;
  for (auto& [part, own] : found) {
    auto& [graph, vertices] = own;
    for (Edge& edge : graph.edges)
      edge = {number[edge.from], number[edge.to], edge.weight};
    // Errors then call the vertices what the user does.
    google::protobuf::RepeatedPtrField<std::string> names;
    for (size_t i = 0; directed && i < vertices.size(); ++i)
      names.Add(input.NameOf(vertices[i]));
    parts.push_back({GraphInput("graph", std::move(graph), names), std::nullopt,
                     std::move(vertices)});
    if (!directed) parts.back().root = 0;
    if (root && part_of[*root] == part) parts.back().root = number[*root];
  }
  return parts;
}

// Joins a way to draw each part's tree into a way to draw the forest.
DrawFromTables DrawForest(const SharedForest& forest,
                          std::vector<DrawTree> trees) {
  return [forest, trees = std::move(trees)](entropy::BitStream& bits,
                                            v1::Sample& sample) {
    const std::span<int32_t> parents = ValuesOf(sample, forest->vertices);
    if (trees.size() == 1 && forest->parts[0].vertices.empty())
      return trees[0](parents, bits);
    bits.Charge(50.0 + forest->vertices);
    std::ranges::fill(parents, -1);
    std::vector<int32_t> own;
    for (size_t part = 0; part < trees.size(); ++part) {
      const std::vector<int32_t>& vertices = forest->parts[part].vertices;
      own.resize(vertices.size());
      trees[part](own, bits);
      for (size_t i = 0; i < own.size(); ++i)
        parents[vertices[i]] = own[i] < 0 ? -1 : vertices[own[i]];
    }
  };
}

absl::Status CheckArborescences(const GraphInput& input,
                                std::optional<uint32_t> root,
                                bool must_be_eulerian) {
  const Graph graph = input.Build();
  const Adjacency children(graph, Adjacency::Direction::kBackwards);
  const uint32_t top = root ? *root : children.FindOrigin();
  if (const std::optional<uint32_t> stranded = children.FindUnreachable(top)) {
    return Invalid(
        "graph",
        "`graph` has no spanning tree: no path of positive weights leads from "
        "vertex ",
        input.NameOf(*stranded), " to vertex ", input.NameOf(top),
        root ? ", the root" : ", nor from both to another");
  }
  if (!must_be_eulerian) return absl::OkStatus();
  std::vector<double> in(graph.vertices);
  std::vector<double> out(graph.vertices);
  for (const auto& [from, to, weight] : graph.edges) {
    out[from] += from != to ? weight : 0;
    in[to] += from != to ? weight : 0;
  }
  // Two sums of the same weights may differ by this share, from rounding.
  constexpr double kRounding = 1e-13;
  for (uint32_t vertex = 0; vertex < graph.vertices; ++vertex) {
    if (std::abs(in[vertex] - out[vertex]) > kRounding * out[vertex]) {
      return Invalid(
          "method",
          "`method` aldous-broder needs an Eulerian graph, but vertex ",
          input.NameOf(vertex), " has weight ", in[vertex], " coming in and ",
          out[vertex], " going out; use loop-erased");
    }
  }
  return absl::OkStatus();
}

template <typename Tree>
Candidate ByWalks(const SharedForest& forest, const std::string& name,
                  bool only_if_named) {
  const Build build = [=] {
    std::vector<DrawTree> trees;
    for (const TreePart& part : forest->parts)
      trees.emplace_back(std::bind_front(
          &Tree::Draw, Tree(part.graph.Build(), forest->directed, part.root)));
    return ByDirectDraws({name, "use fewer vertices or less unequal weights"},
                         DrawForest(forest, std::move(trees)));
  };
  return {.name = name,
          .kind = Candidate::kDirect,
          .build = build,
          .only_if_named = only_if_named};
}

// A walk that is seldom trapped, but then for very long, would pass its pilot
// and later spend the budget. So a small graph whose weights are very unequal
// gets no walk.
bool MayTrapAWalk(const TreePart& part) {
  const GraphInput& input = part.graph;
  constexpr uint32_t kMostVertices = 100;
  constexpr double kRatio = 1e7;
  if (input.grid() || input.vertices() > kMostVertices) return false;
  return WeightRatio(input.Build()) > kRatio;
}

std::optional<TableLayout> LayOutTrees(const SharedForest& forest,
                                       double most_bytes,
                                       entropy::BitStream& bits) {
  // The mesh, and a reduction for each of a few lanes.
  constexpr double kCopies = 4;
  TableLayout layout{.work_per_sample = 60};
  std::vector<std::shared_ptr<const models::FillPattern>> patterns;
  for (const TreePart& part : forest->parts) {
    const Graph graph = part.graph.Build();
    auto pattern = models::FillPattern::Find(
        graph, most_bytes / models::StarMesh::kBytesAnEntry, bits);
    if (!pattern) return std::nullopt;
    layout.bytes += kCopies * models::StarMesh::BytesOf(*pattern);
    layout.work += models::StarMesh::WorkOf(*pattern);
    layout.work_per_sample += models::DirectTree::WorkADraw(*pattern);
    layout.bits_per_sample +=
        graph.vertices *
        std::log2(1 +
                  2 * static_cast<double>(graph.edges.size()) / graph.vertices);
    patterns.push_back(
        std::make_shared<const models::FillPattern>(*std::move(pattern)));
  }
  layout.build = [=](entropy::BitStream& bits) {
    std::vector<DrawTree> trees;
    for (size_t i = 0; i < patterns.size(); ++i) {
      const TreePart& part = forest->parts[i];
      // The tree refers to its pattern.
      trees.emplace_back(
          [pattern = patterns[i],
           tree = models::DirectTree(part.graph.Build(), forest->directed,
                                     part.root, *patterns[i], bits)](
              std::span<int32_t> parents, entropy::BitStream& bits) {
            tree.Draw(parents, bits);
          });
    }
    return DrawForest(forest, std::move(trees));
  };
  return layout;
}

TableMethod DirectTrees(const SharedForest& forest) {
  TableMethod method{{"direct", "use fewer vertices"},
                     0,
                     60,
                     std::bind_front(LayOutTrees, forest)};
  for (const TreePart& part : forest->parts) {
    const double vertices = part.graph.vertices();
    method.least_work += models::FillPattern::LeastWork(
        vertices, static_cast<double>(part.graph.edges()));
    // It solves for the whole part once for each vertex.
    method.least_work_per_sample += 60 * vertices * vertices;
  }
  return method;
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::SpanningTree& message) {
  RO_ASSIGN_OR_RETURN(
      const GraphInput input,
      GraphInput::Check(message, {.directed = message.directed()}));
  // A grid's edges lead both ways, so only its root is affected.
  const bool directed = message.directed() && !input.grid();
  std::vector<std::string> warnings;
  if (message.has_root() && !message.root_name().empty())
    return Invalid("root", "give one of `root` and `root_name`");
  std::optional<uint32_t> root;
  if (!message.directed()) root = 0;
  if (message.has_root() || !message.root_name().empty()) {
    RO_ASSIGN_OR_RETURN(root, input.FindVertex("root", message.root(),
                                               message.root_name(), warnings));
  }
  const auto forest = std::make_shared<const Forest>(
      Forest{input.vertices(), directed,
             message.forest() && !input.grid()
                 ? PartsOf(input, directed, root)
                 : std::vector<TreePart>{{input, root}}});
  if (!message.forest())
    RO_RETURN_IF_ERROR(
        input.CheckConnected("for a tree in each part, give `forest`"));
  for (size_t i = 0; directed && i < forest->parts.size(); ++i)
    RO_RETURN_IF_ERROR(CheckArborescences(forest->parts[i].graph,
                                          forest->parts[i].root,
                                          message.method() == "aldous-broder"));
  Recipe recipe = input.StartRecipe(
      Integers("parent", -1, input.vertices() - 1, v1::Drawing::KIND_PARENTS));
  recipe.warnings.insert(recipe.warnings.end(), warnings.begin(),
                         warnings.end());
  // Each part of a forest has its own small tables.
  constexpr double kBytesAPart = 1500;
  recipe.shared_bytes +=
      kBytesAPart * static_cast<double>(forest->parts.size());
  RO_ASSIGN_OR_RETURN(
      recipe.build,
      Choose(message.method(),
             {ByWalks<models::LoopErasedTree>(
                  forest, "loop-erased",
                  std::ranges::any_of(forest->parts, MayTrapAWalk)),
              ByWalks<models::FirstEntranceTree>(forest, "aldous-broder",
                                                 /*only_if_named=*/true),
              ByTables(DirectTrees(forest), !message.method().empty())}));
  return recipe;
}

}  // namespace readonce::catalog
