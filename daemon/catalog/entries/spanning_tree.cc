// The model spanning-tree: spanning trees and arborescences, in proportion to
// their weights.
#include <cmath>
#include <optional>

#include "daemon/catalog/elimination.h"
#include "daemon/models/graphs/direct_tree.h"
#include "daemon/models/graphs/spanning_tree.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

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
Candidate ByWalks(const GraphInput& input, bool directed,
                  std::optional<uint32_t> root, const std::string& name,
                  bool only_if_named) {
  const Build build = [=] {
    return ByDirectDraws(
        {name, "use fewer vertices or less unequal weights"},
        [tree = Tree(input.Build(), directed, root), size = input.vertices()](
            entropy::BitStream& bits, v1::Sample& sample) {
          tree.Draw(ValuesOf(sample, size), bits);
        });
  };
  return {.name = name,
          .kind = Candidate::kDirect,
          .build = build,
          .only_if_named = only_if_named};
}

// A walk that is seldom trapped, but then for very long, would pass its pilot
// and later spend the budget. So a small graph whose weights are very unequal
// gets no walk.
bool MayTrapAWalk(const GraphInput& input) {
  constexpr uint32_t kMostVertices = 100;
  constexpr double kRatio = 1e7;
  if (input.grid() || input.vertices() > kMostVertices) return false;
  return WeightRatio(input.Build()) > kRatio;
}

TableLayout LayOutTrees(
    bool directed, std::optional<uint32_t> root,
    const std::shared_ptr<const Graph>& graph,
    const std::shared_ptr<const models::FillPattern>& pattern) {
  const double vertices = graph->vertices;
  // The mesh, and a reduction for each of a few lanes.
  constexpr double kCopies = 4;
  return {
      kCopies * models::StarMesh::BytesOf(*pattern),
      models::StarMesh::WorkOf(*pattern),
      models::DirectTree::WorkADraw(*pattern),
      vertices * std::log2(1 + 2 * static_cast<double>(graph->edges.size()) /
                                   vertices),
      [=](entropy::BitStream& bits) -> DrawFromTables {
        return [pattern, tree = models::DirectTree(*graph, directed, root,
                                                   *pattern, bits)](
                   entropy::BitStream& bits, v1::Sample& sample) {
          tree.Draw(ValuesOf(sample, pattern->size()), bits);
        };
      }};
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
  const bool walks_backwards = message.method() == "aldous-broder";
  RO_RETURN_IF_ERROR(directed ? CheckArborescences(input, root, walks_backwards)
                              : input.CheckConnected());
  Recipe recipe = input.StartRecipe(
      Integers("parent", -1, input.vertices() - 1, v1::Drawing::KIND_PARENTS));
  recipe.warnings.insert(recipe.warnings.end(), warnings.begin(),
                         warnings.end());
  // The direct method solves for the whole graph once for each vertex.
  const double least_work = 60.0 * input.vertices() * input.vertices();
  const bool is_named = !message.method().empty();
  RO_ASSIGN_OR_RETURN(
      recipe.build,
      Choose(
          message.method(),
          {ByWalks<models::LoopErasedTree>(input, directed, root, "loop-erased",
                                           MayTrapAWalk(input)),
           ByWalks<models::FirstEntranceTree>(
               input, directed, root, "aldous-broder", /*only_if_named=*/true),
           ByStarMesh(
               is_named, input,
               {"use fewer vertices", models::StarMesh::kBytesAnEntry,
                least_work, std::bind_front(LayOutTrees, directed, root)})}));
  return recipe;
}

}  // namespace readonce::catalog
