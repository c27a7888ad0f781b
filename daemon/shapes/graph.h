// Weighted graphs: the shape of a grid, a list of edges, and adjacency lists
// with searches on them. Models, readers and pictures all use these.
#ifndef READONCE_DAEMON_SHAPES_GRAPH_H_
#define READONCE_DAEMON_SHAPES_GRAPH_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace readonce {

struct GridShape {
  // Every lattice has its sites in rows and columns. A triangular one also
  // joins each site to the next column of the next row. A honeycomb is a brick
  // wall: a site has an edge down only if its row and column add up to an even
  // number.
  enum Lattice { kSquare, kTriangular, kHoneycomb };
  enum Axis { kColumns, kRows, kLayers };

  uint32_t rows = 1;
  uint32_t columns = 1;
  // By Axis, whether the last column, row or layer is joined to the first.
  std::array<bool, 3> periodic = {};
  // A grid in three dimensions has this many layers, each of `rows` by
  // `columns`. In two dimensions it is 0.
  uint32_t layers = 0;
  Lattice lattice = kSquare;

  // Makes a shape from {rows, columns} or {layers, rows, columns}.
  template <typename Sides>
  static GridShape Of(const Sides& sides) {
    const int last = static_cast<int>(sides.size()) - 1;
    return {sides[last - 1], sides[last], {}, last == 2 ? sides[0] : 0};
  }
  // Makes one from a message that has `grid` and the fields that go with it.
  template <typename Message>
  static GridShape In(const Message& message) {
    GridShape shape = Of(message.grid());
    const int given = message.periodic_axes_size();
    for (int axis = 0; axis < 3; ++axis)
      shape.periodic[axis] = axis < given
                                 ? message.periodic_axes(given - 1 - axis)
                                 : message.periodic();
    if (message.lattice() == "triangular") shape.lattice = kTriangular;
    if (message.lattice() == "honeycomb") shape.lattice = kHoneycomb;
    return shape;
  }

  std::vector<uint32_t> sides() const {
    return layers > 0 ? std::vector{layers, rows, columns}
                      : std::vector{rows, columns};
  }
  uint32_t side(Axis axis) const {
    return std::array{columns, rows, std::max(layers, 1U)}[axis];
  }
  // The count is a double so that it cannot overflow.
  double sites() const { return 1.0 * side(kLayers) * rows * columns; }
  uint64_t edges() const;
  // A side shorter than 3 is left open, since joining its ends would only
  // repeat an edge or join a site to itself.
  bool Wraps(Axis axis) const { return periodic[axis] && side(axis) >= 3; }
  // Whether the sites can be put in two classes, with no edge within either.
  bool IsBipartite() const;
};

struct Edge {
  uint32_t from = 0;
  uint32_t to = 0;
  double weight = 1;
};

// Edges may repeat, and may be loops.
struct Graph {
  uint32_t vertices = 0;
  std::vector<Edge> edges;
};

// Sites are numbered row by row, and layer by layer. Each site's edge to the
// right comes before its edge down, and then any to the next layer or along the
// diagonal.
Graph GridGraph(GridShape shape);
// Visits the same edges, without holding them.
void ForEachEdge(GridShape shape, const std::function<void(Edge)>& visit);

// Multiplies each weight by `factor`. A weight of 0 stays 0, even if the factor
// is infinite.
Graph Scaled(Graph graph, double factor);

// Returns the heaviest edge's weight over the lightest's, ignoring loops and
// edges of weight 0. With no other edge it returns 0.
double WeightRatio(const Graph& graph);

// Lists the arcs that leave each vertex, without loops and edges of weight 0.
class Adjacency {
 public:
  enum class Direction { kBothWays, kForwards, kBackwards };
  struct Arc {
    uint32_t to;
    uint32_t edge;  // Its number in the graph.
    double weight;
  };

  explicit Adjacency(const Graph& graph,
                     Direction direction = Direction::kBothWays);

  uint32_t vertices() const { return static_cast<uint32_t>(first_.size() - 1); }
  std::span<const Arc> arcs() const { return arcs_; }
  // Returns the index in arcs() of the vertex's first arc.
  uint32_t first(uint32_t vertex) const { return first_[vertex]; }
  std::span<const Arc> operator[](uint32_t vertex) const {
    return {arcs_.data() + first_[vertex], arcs_.data() + first_[vertex + 1]};
  }

  // Marks what can be reached from `start` without passing a marked vertex.
  void MarkReachable(uint32_t start, std::vector<bool>& marked) const;
  // A vertex that cannot be reached from `start`, if there is one.
  std::optional<uint32_t> FindUnreachable(uint32_t start) const;
  // Returns a vertex that nothing outside its own strong component can reach.
  // If any vertex can reach all the others, this one can.
  uint32_t FindOrigin() const;

 private:
  std::vector<uint32_t> first_;
  std::vector<Arc> arcs_;
};

// Numbers the components of the edges for which `open` is not 0, from 0 in the
// order of their lowest vertices. Returns each vertex's number.
std::vector<uint32_t> Clusters(const Adjacency& adjacency,
                               std::span<const uint8_t> open);

// Gives two vertices the same number, which is below the number of vertices, if
// edges lead from each to the other.
std::vector<uint32_t> StrongComponents(const Graph& graph);

}  // namespace readonce

#endif  // READONCE_DAEMON_SHAPES_GRAPH_H_
