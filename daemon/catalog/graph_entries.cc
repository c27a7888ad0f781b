#include <algorithm>
#include <cmath>

#include "daemon/catalog/cftp_sampler.h"
#include "daemon/catalog/entries.h"
#include "daemon/catalog/inputs.h"
#include "daemon/models/fields/autogamma.h"
#include "daemon/models/fields/autonormal.h"
#include "daemon/models/graphs/spanning_tree.h"
#include "daemon/models/spins/lattice_gas.h"
#include "daemon/models/spins/random_cluster.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::Adjacency;

Method ClusterMethod() {
  return {"random-cluster",
          "move away from the critical point, use fewer sites"};
}

models::Graph Scaled(models::Graph graph, double factor) {
  for (models::Edge& edge : graph.edges) {
    if (edge.weight > 0) edge.weight *= factor;
  }
  return graph;
}

absl::Status CheckArborescences(const GraphInput& input,
                                std::optional<uint32_t> root,
                                bool must_be_eulerian) {
  const models::Graph graph = input.Build();
  const Adjacency children(graph, Adjacency::Direction::kBackwards);
  const uint32_t top = root ? *root : children.FindOrigin();
  if (const std::optional<uint32_t> stranded = children.FindUnreachable(top)) {
    return Invalid(
        "graph has no spanning tree: no path of positive weights leads from "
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
  for (uint32_t vertex = 0; vertex < graph.vertices; ++vertex) {
    if (std::abs(in[vertex] - out[vertex]) > 1e-13 * out[vertex]) {
      return Invalid(
          "method aldous-broder needs an Eulerian graph, but vertex ",
          input.NameOf(vertex), " has weight ", in[vertex], " coming in and ",
          out[vertex], " going out; use method loop-erased");
    }
  }
  return absl::OkStatus();
}

template <typename Tree>
Build TreeBuilder(const GraphInput& input, bool directed,
                  std::optional<uint32_t> root, const std::string& name) {
  return [=] {
    return NewDirectSampler(
        {name, "use fewer vertices or less unequal weights"},
        [tree = Tree(input.Build(), directed, root), size = input.vertices()](
            entropy::BitStream& bits, v1::Sample& sample) {
          tree.Draw(ValuesOf(sample, size), bits);
        });
  };
}

absl::Status CheckPerVertex(const char* field, int given, uint32_t vertices) {
  if (given == 1 || static_cast<uint32_t>(given) == vertices)
    return absl::OkStatus();
  return Invalid(field, " must have one number, or one for each of the ",
                 vertices, " vertices; got ", given);
}

std::vector<double> PerVertex(
    const google::protobuf::RepeatedField<double>& given, uint32_t vertices) {
  return given.size() == 1 ? std::vector(vertices, given[0])
                           : std::vector(given.begin(), given.end());
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::RandomCluster& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input, GraphInput::Check(message, {}));
  Recipe recipe = input.StartRecipe(0, 1);
  recipe.layout.clear_names();
  recipe.layout.clear_shape();
  recipe.layout.add_shape(static_cast<uint32_t>(input.edges()));
  recipe.build = [input, p = message.p(), q = message.q()] {
    return NewCftpSampler(
        models::RandomCluster(Scaled(input.Build(), -std::log1p(-p)), q),
        ClusterMethod(), kCopyState);
  };
  return recipe;
}

absl::StatusOr<Recipe> RecipeFor(const v1::Potts& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input, GraphInput::Check(message, {}));
  Recipe recipe =
      input.StartRecipe(0, static_cast<int32_t>(message.colors()) - 1);
  recipe.build = [input, beta = message.beta(), colours = message.colors()] {
    return NewCftpSampler(
        models::RandomCluster(Scaled(input.Build(), beta), colours),
        ClusterMethod(),
        [colours](const models::RandomCluster& model,
                  const std::vector<uint8_t>& state, entropy::BitStream& bits,
                  v1::Sample& sample) {
          kCopyState(model, model.Colour(state, colours, bits), bits, sample);
        });
  };
  return recipe;
}

absl::StatusOr<Recipe> RecipeFor(const v1::LatticeGas& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input,
                      GraphInput::Check(message, {.loops = false}));
  Recipe recipe = input.StartRecipe(0, 1);
  recipe.build = [input, fugacity = message.fugacity()] {
    return NewCftpSampler(
        models::LatticeGas(input.Build(), fugacity),
        {"heat-bath", "lower fugacity (on a grid the critical value is 3.8)"},
        kCopyState);
  };
  return recipe;
}

absl::StatusOr<Recipe> RecipeFor(const v1::SpanningTree& message) {
  RO_ASSIGN_OR_RETURN(
      const GraphInput input,
      GraphInput::Check(message, {.directed = message.directed()}));
  // A grid's edges lead both ways, so only its root is affected.
  const bool directed = message.directed() && !input.grid();
  std::optional<uint32_t> root;
  if (message.has_root() || !message.directed()) root = message.root();
  if (message.root() >= input.vertices()) {
    return Invalid("root must be from 0 to ", input.vertices() - 1, "; got ",
                   message.root());
  }
  const bool walks_backwards = message.method() == "aldous-broder";
  RO_RETURN_IF_ERROR(directed ? CheckArborescences(input, root, walks_backwards)
                              : input.CheckConnected());
  Recipe recipe =
      input.StartRecipe(-1, static_cast<int32_t>(input.vertices()) - 1);
  recipe.build = walks_backwards ? TreeBuilder<models::FirstEntranceTree>(
                                       input, directed, root, "aldous-broder")
                                 : TreeBuilder<models::LoopErasedTree>(
                                       input, directed, root, "loop-erased");
  return recipe;
}

absl::StatusOr<Recipe> RecipeFor(const v1::Autonormal& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input, GraphInput::Check(message, {}));
  RO_RETURN_IF_ERROR(input.CheckConnected());
  Recipe recipe = input.StartRecipe(0, 0);
  recipe.layout.set_real(true);
  recipe.build = [input] {
    return NewCftpSampler(models::Autonormal(input.Build()),
                          {"gibbs", "use fewer vertices"}, kCopyState);
  };
  return recipe;
}

absl::StatusOr<Recipe> RecipeFor(const v1::Autogamma& message) {
  RO_ASSIGN_OR_RETURN(
      const GraphInput input,
      GraphInput::Check(message, {.loops = false},
                        std::max(message.shapes_size(), message.rates_size())));
  RO_RETURN_IF_ERROR(
      CheckPerVertex("shapes", message.shapes_size(), input.vertices()));
  RO_RETURN_IF_ERROR(
      CheckPerVertex("rates", message.rates_size(), input.vertices()));
  Recipe recipe = input.StartRecipe(0, 0);
  recipe.layout.set_real(true);
  recipe.build = [input, &message] {
    return NewCftpSampler(
        models::Autogamma(input.Build(),
                          PerVertex(message.shapes(), input.vertices()),
                          PerVertex(message.rates(), input.vertices())),
        {"gibbs", "lower the weights, raise the rates"}, kCopyState);
  };
  return recipe;
}

}  // namespace readonce::catalog
