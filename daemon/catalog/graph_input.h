// Checks a model's `grid` or `graph`, and the tables that go with its vertices.
// Every error is INVALID_ARGUMENT.
#ifndef READONCE_DAEMON_CATALOG_GRAPH_INPUT_H_
#define READONCE_DAEMON_CATALOG_GRAPH_INPUT_H_

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/layouts.h"
#include "daemon/catalog/plan.h"
#include "daemon/shapes/graph.h"
#include "entropy/status_macros.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Returns an error if `periodic` or `lattice` does not suit the `grid`.
template <typename Message>
absl::Status CheckGridOptions(const Message& message) {
  const int axes = message.periodic_axes_size();
  if (message.grid().empty() && (message.periodic() || axes > 0))
    return Invalid("periodic", "`periodic` goes only with `grid`");
  if (axes > 0 && (axes != message.grid_size() || message.periodic()))
    return Invalid(
        "periodic",
        "`periodic` must be one switch, or one for each of the grid's ",
        message.grid_size(), " sides; got ",
        axes + (message.periodic() ? 1 : 0));
  if (!message.lattice().empty() && message.grid_size() != 2 &&
      (message.lattice() != "square" || message.grid().empty()))
    return Invalid("lattice", "`lattice` ", message.lattice(),
                   " goes only with a `grid` of rows and columns");
  return absl::OkStatus();
}

// A model's checked `grid` or `graph`. A grid's edges are not listed until
// Build(), so that memory limits can be checked first.
class GraphInput {
 public:
  // What the model allows in its graph.
  struct Rules {
    bool negative_weights = false;
    bool loops = true;
    bool directed = false;
    bool counts_repeats = true;  // Whether it matters if an edge is repeated.
  };

  template <typename Message>
  static absl::StatusOr<GraphInput> Check(const Message& message, Rules rules,
                                          uint32_t least_vertices = 0) {
    if (message.grid().empty() != message.has_graph())
      return Invalid("grid", "give one of `grid` and `graph`");
    RO_RETURN_IF_ERROR(CheckGridOptions(message));
    return message.has_graph()
               ? CheckEdges(message.graph(), rules, least_vertices)
               : OfGrid(GridShape::In(message));
  }
  static absl::StatusOr<GraphInput> CheckEdges(const v1::Graph& message,
                                               Rules rules,
                                               uint32_t least_vertices);
  // Wraps a graph that came from the model's `field`, and that the caller has
  // already checked.
  GraphInput(std::string field, Graph graph,
             const google::protobuf::RepeatedPtrField<std::string>& names);

  const std::optional<GridShape>& grid() const { return grid_; }
  uint32_t vertices() const { return vertices_; }
  uint64_t edges() const { return edges_; }
  Graph Build() const { return grid_ ? GridGraph(*grid_) : *graph_; }
  // The same, with no copy of a list of edges.
  std::shared_ptr<const Graph> Share() const {
    return grid_ ? std::make_shared<Graph>(GridGraph(*grid_)) : graph_;
  }
  const std::vector<std::string>& names() const { return names_; }
  std::string NameOf(uint32_t vertex) const;
  // Returns the vertex called `name`, or if that is empty, the vertex at index
  // `number`. A number too large to be an index is looked up as a name.
  absl::StatusOr<uint32_t> FindVertex(const std::string& field, uint32_t number,
                                      const std::string& name,
                                      std::vector<std::string>& warnings) const;
  // Returns the value at which `clamp` holds each vertex that it names.
  absl::StatusOr<std::map<uint32_t, int32_t>> FindClamps(
      const google::protobuf::RepeatedPtrField<v1::Clamp>& clamps,
      std::vector<std::string>& warnings) const;
  // Returns the values of a checked, dense matrix, with its rows put in the
  // order of the vertices. If the rows have labels, these must be the vertices'
  // names or numbers, in any order.
  absl::StatusOr<std::vector<double>> RowsByVertex(
      const std::string& field, const v1::Matrix& matrix,
      std::vector<std::string>& warnings) const;
  // Does the same for a table with one number for each vertex: a list, or an
  // array in the shape of the grid.
  absl::StatusOr<std::vector<double>> ByVertex(
      const std::string& field, const v1::Matrix& table,
      std::vector<std::string>& warnings) const;
  // Does the same for a parameter that is either one number for all vertices or
  // one for each. It may come as a bare `list`, or with labels as `table`.
  absl::StatusOr<std::vector<double>> OneOrByVertex(
      const std::string& field,
      const google::protobuf::RepeatedField<double>& list,
      const v1::Matrix& table, std::vector<std::string>& warnings) const;
  // Returns an error unless `shape` is (vertices) or the grid's shape, followed
  // by `each`, the shape of one vertex's entry.
  absl::Status CheckShape(const std::string& field,
                          const std::vector<uint32_t>& shape,
                          const std::vector<uint32_t>& each) const;

  // Begins the recipe of a model that has a value at each vertex. It fills in
  // the layout, starting from `values`, a memory estimate that suits most graph
  // models, and any warnings about the graph.
  Recipe StartRecipe(v1::Layout values) const;
  // Raises that estimate to what the random-cluster chain needs.
  void AllowForClusters(Recipe& recipe) const;
  // Returns an error unless edges of positive weight join every vertex to
  // vertex 0. The error names a vertex that is cut off.
  absl::Status CheckConnected(
      const char* remedy = "sample each part by itself") const;

 private:
  GraphInput() = default;
  static absl::StatusOr<GraphInput> OfGrid(const GridShape& shape);

  std::string field_;  // Empty for a grid.
  std::optional<GridShape> grid_;
  std::shared_ptr<const Graph> graph_;
  uint32_t vertices_ = 0;
  uint64_t edges_ = 0;
  std::vector<std::string> names_;
  std::vector<std::string> warnings_;
};

// Returns an error if a `grid` has too many sites, or cannot hold its lattice.
absl::Status CheckGrid(const GridShape& shape);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_GRAPH_INPUT_H_
