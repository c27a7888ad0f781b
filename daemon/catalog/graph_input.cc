#include "daemon/catalog/graph_input.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/models/spins/grid_loops.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// These memory estimates are meant to cover the graph model that needs most.
// All lanes share the edge list, the arcs in both directions and a table for
// each. Each lane has its own states, its bounds and a twin's bounds.
constexpr double kSharedBytesPerVertex = 40;
constexpr double kSharedBytesPerEdge = 112;
constexpr double kLaneBytesPerVertex = 72;
constexpr double kLaneBytesPerEdge = 16;

void DescribeGrid(const GridShape& grid, v1::Drawing& drawing) {
  const std::vector<uint32_t> sides = grid.sides();
  drawing.mutable_grid()->Add(sides.begin(), sides.end());
  const auto periodic = std::span(grid.periodic).first(sides.size());
  drawing.set_periodic(std::ranges::count(periodic, false) == 0);
  if (!drawing.periodic() && std::ranges::count(periodic, true) > 0)
    drawing.mutable_periodic_axes()->Add(periodic.rbegin(), periodic.rend());
  if (grid.lattice != GridShape::kSquare)
    drawing.set_lattice(grid.lattice == GridShape::kTriangular ? "triangular"
                                                               : "honeycomb");
}

// Returns the first edge that repeats an earlier one, or null.
const Edge* FindRepeat(const std::vector<Edge>& edges, bool directed) {
  const auto key = [&](const Edge& edge) {
    const bool turns = !directed && edge.from > edge.to;
    return uint64_t{turns ? edge.to : edge.from} << 32 |
           (turns ? edge.from : edge.to);
  };
  absl::flat_hash_set<uint64_t> seen;
  seen.reserve(edges.size());
  for (size_t i = 0; i < edges.size(); ++i) {
    // In a large graph, each entry is far from the cache.
    if (constexpr size_t kAhead = 16; i + kAhead < edges.size())
      seen.prefetch(key(edges[i + kAhead]));
    if (!seen.insert(key(edges[i])).second) return &edges[i];
  }
  return nullptr;
}

}  // namespace

absl::Status CheckGrid(const GridShape& shape) {
  if (shape.sites() > kMaxVertices) {
    return Invalid("grid", "`grid` must have at most ", kMaxVertices,
                   " sites; got ", shape.sites());
  }
  GridShape square = shape;
  square.lattice = GridShape::kSquare;
  if (shape.lattice == GridShape::kHoneycomb &&
      (shape.columns < 2 || !square.IsBipartite()))
    return Invalid("grid",
                   "a honeycomb's `grid` must have two columns or more, and "
                   "each side that is `periodic` must be even");
  return absl::OkStatus();
}

GraphInput::GraphInput(
    std::string field, Graph graph,
    const google::protobuf::RepeatedPtrField<std::string>& names)
    : field_(std::move(field)),
      graph_(std::make_shared<Graph>(std::move(graph))),
      vertices_(graph_->vertices),
      edges_(graph_->edges.size()),
      names_(names.begin(), names.end()) {}

absl::StatusOr<GraphInput> GraphInput::OfGrid(const GridShape& shape) {
  RO_RETURN_IF_ERROR(CheckGrid(shape));
  GraphInput input;
  input.grid_ = shape;
  input.vertices_ = static_cast<uint32_t>(shape.sites());
  input.edges_ = shape.edges();
  return input;
}

absl::StatusOr<GraphInput> GraphInput::CheckEdges(const v1::Graph& message,
                                                  Rules rules,
                                                  uint32_t least_vertices) {
  const int count = message.u_size();
  const uint64_t most = MostVerticesFor(count);
  Graph graph{std::max({message.vertices(), least_vertices,
                        static_cast<uint32_t>(message.names_size())}),
              {}};
  graph.edges.reserve(count);
  for (int i = 0; i < count; ++i) {
    const Edge edge{message.u(i), message.v(i),
                    message.weight().empty() ? 1 : message.weight(i)};
    const auto invalid = [&](const auto&... problem) {
      return InvalidAt("graph", message.line(), i, problem...);
    };
    const uint32_t highest = std::max(edge.from, edge.to);
    if (highest >= most ||
        (message.vertices() > 0 && highest >= message.vertices())) {
      return invalid(
          "vertex ", highest,
          " is out of range; if the numbers are codes, give `numbering` names");
    }
    if (!(std::abs(edge.weight) <= kLargestNumber) ||
        (edge.weight < 0 && !rules.negative_weights) ||
        (edge.weight != 0 && std::abs(edge.weight) < 1 / kLargestNumber)) {
      return invalid("weight must be 0, or ",
                     rules.negative_weights ? "in size " : "",
                     "from 1e-100 to 1e100; got ", edge.weight);
    }
    if (edge.from == edge.to && edge.weight != 0 && !rules.loops) {
      return invalid("this model takes no loop, as from vertex ", edge.from,
                     " to itself");
    }
    graph.vertices = std::max(graph.vertices, highest + 1);
    graph.edges.push_back(edge);
  }
  if (graph.vertices == 0 || graph.vertices > most)
    return Invalid("graph", "`graph` must have from 1 to ", most, " vertices");
  if (!message.names().empty() &&
      static_cast<uint32_t>(message.names_size()) != graph.vertices) {
    return Invalid("graph", "`graph`: there must be one name for each vertex");
  }

  GraphInput input("graph", std::move(graph), message.names());
  const std::vector<Edge>& edges = input.graph_->edges;
  if (const Edge* const twice =
          rules.counts_repeats ? FindRepeat(edges, rules.directed) : nullptr) {
    input.warnings_.push_back(absl::StrCat(
        "some edges are repeated, as from ", input.NameOf(twice->from), " to ",
        input.NameOf(twice->to), "; each copy counts",
        rules.directed
            ? ""
            : ". If each edge is listed both ways, give `merge_directions`"));
  }
  if (!message.weight().empty() &&
      std::ranges::count(message.weight(), 0) == count)
    input.warnings_.emplace_back(
        "every edge has weight 0, and so is no edge; if those numbers are "
        "keys, leave them out");
  const auto touches_first = [](const Edge& edge) {
    return std::min(edge.from, edge.to) < 2;
  };
  if (!message.line().empty() && message.names_size() > 2 &&
      std::ranges::count_if(edges, touches_first) == 1) {
    input.warnings_.push_back(absl::StrCat(
        "the first edge, from ", input.NameOf(0), " to ", input.NameOf(1),
        ", touches no other; if it is a header, put # in front of it, or name "
        "its columns with `edge_columns`"));
  }
  if (message.names().empty() && message.numbering().empty() &&
      !edges.empty()) {
    if (std::ranges::none_of(edges, [](const Edge& edge) {
          return edge.from == 0 || edge.to == 0;
        })) {
      input.warnings_.emplace_back(
          "vertices count from 0, and vertex 0 has no edge; if that is not "
          "meant, give `numbering` 1 or names");
    } else if (input.vertices() > 4 * edges.size()) {
      input.warnings_.emplace_back(
          "most vertices have no edge; if their numbers are codes, give "
          "`numbering` names");
    }
  }
  return input;
}

std::string GraphInput::NameOf(uint32_t vertex) const {
  return names_.empty() ? absl::StrCat(vertex) : names_[vertex];
}

absl::StatusOr<uint32_t> GraphInput::FindVertex(
    const std::string& field, uint32_t number, const std::string& name,
    std::vector<std::string>& warnings) const {
  const std::string wanted =
      name.empty() ? absl::StrCat(number) : NormalName(name);
  const auto named = std::find(names_.begin(), names_.end(), wanted);
  const auto vertex = static_cast<uint32_t>(named - names_.begin());
  if (name.empty() && number < vertices_) {
    if (named != names_.end() && vertex != number) {
      warnings.push_back(absl::StrCat("`", field, "`: ", number,
                                      " is taken as a place, counting from 0, "
                                      "so it means the vertex named ",
                                      names_[number], "; for the one named ",
                                      number, ", give ", vertex));
    }
    return number;
  }
  if (named == names_.end() && name.empty())
    return Invalid(field, "`", field, "`: a node must be from 0 to ",
                   vertices_ - 1, "; got ", number);
  if (named == names_.end()) {
    return Invalid(
        field, "`", field, "`: no vertex is named ", name,
        names_.empty()
            ? "; they have no names, so give its number, counting from 0"
            : "; the names are " + SomeOf(names_));
  }
  if (std::find(named + 1, names_.end(), wanted) != names_.end())
    return Invalid(field, "`", field, "`: several vertices are named ", wanted,
                   "; give its number, counting from 0");
  return vertex;
}

absl::StatusOr<std::map<uint32_t, int32_t>> GraphInput::FindClamps(
    const google::protobuf::RepeatedPtrField<v1::Clamp>& clamps,
    std::vector<std::string>& warnings) const {
  std::map<uint32_t, int32_t> values;
  for (const v1::Clamp& clamp : clamps) {
    RO_ASSIGN_OR_RETURN(
        const uint32_t node,
        FindVertex("clamp", clamp.node(), clamp.name(), warnings));
    if (values.emplace(node, clamp.value()).first->second != clamp.value())
      return Invalid("clamp", "`clamp`: node ", NameOf(node),
                     " is given two values");
  }
  return values;
}

absl::StatusOr<std::vector<double>> GraphInput::RowsByVertex(
    const std::string& field, const v1::Matrix& matrix,
    std::vector<std::string>& warnings) const {
  std::vector<double> values(matrix.values().begin(), matrix.values().end());
  // A table in the shape of a grid has labels for the grid's rows.
  if (static_cast<uint32_t>(matrix.names_size()) != vertices_) return values;
  RO_ASSIGN_OR_RETURN(const std::vector<uint32_t> places,
                      PlacesByLabel(field, ListOf(matrix.names()), "vertices",
                                    vertices_, names_, warnings));
  const auto width = static_cast<ptrdiff_t>(matrix.columns());
  for (uint32_t vertex = 0; vertex < vertices_; ++vertex)
    std::copy_n(matrix.values().begin() + places[vertex] * width, width,
                values.begin() + vertex * width);
  return values;
}

absl::Status GraphInput::CheckShape(const std::string& field,
                                    const std::vector<uint32_t>& shape,
                                    const std::vector<uint32_t>& each) const {
  const auto with_each = [&](std::vector<uint32_t> sides) {
    sides.insert(sides.end(), each.begin(), each.end());
    return sides;
  };
  // Sides of length 1 do not affect the order of the entries, so they are
  // ignored.
  const auto is = [&](std::vector<uint32_t> wanted) {
    std::vector<uint32_t> given = shape;
    std::erase(given, 1);
    std::erase(wanted, 1);
    return given == wanted;
  };
  const std::vector<uint32_t> list = with_each({vertices_});
  const std::vector<uint32_t> grid = grid_ ? with_each(grid_->sides()) : list;
  // A file holds a 3-D grid as a 2-D table, with its layers one below another.
  if (is(list) || is(grid) ||
      (each.empty() && grid.size() == 3 &&
       shape == std::vector{vertices_ / grid[2], grid[2]}))
    return absl::OkStatus();
  return Invalid(field, "`", field, "` must have ",
                 each.empty() ? "one number" : "a row", " for each of the ",
                 vertices_, " nodes, in the shape ",
                 grid_ ? ShapeText(grid) + " or " : "", ShapeText(list),
                 "; got ", ShapeText(shape));
}

absl::StatusOr<std::vector<double>> GraphInput::ByVertex(
    const std::string& field, const v1::Matrix& table,
    std::vector<std::string>& warnings) const {
  RO_ASSIGN_OR_RETURN(const MatrixView view, MatrixView::Check(field, table));
  if (!view.dense())
    return Invalid(field, "`", field, "` must list every cell");
  if (const std::vector<std::string> labels = ListOf(table.names());
      !names_.empty() && table.columns() == 1 && table.rows() != vertices_ &&
      !ArePlaceholders(labels))
    return Invalid(field, "`", field, "` must have one number for each of the ",
                   vertices_, " nodes, but ", Mismatch(names_, labels));
  RO_RETURN_IF_ERROR(CheckShape(field, ShapeOf(table), {}));
  return RowsByVertex(field, table, warnings);
}

absl::StatusOr<std::vector<double>> GraphInput::OneOrByVertex(
    const std::string& field,
    const google::protobuf::RepeatedField<double>& list,
    const v1::Matrix& table, std::vector<std::string>& warnings) const {
  // A single number that is labelled with a vertex's name is for that vertex
  // alone, so it is not applied to all of them.
  if (table.values_size() > 1 ||
      (!names_.empty() && !ArePlaceholders(ListOf(table.names()))))
    return ByVertex(field, table, warnings);
  const auto& numbers = list.empty() ? table.values() : list;
  if (numbers.size() > 1 && std::cmp_not_equal(numbers.size(), vertices_))
    return Invalid(field, "`", field,
                   "` must have one number, or one for each of the ", vertices_,
                   " vertices; got ", numbers.size());
  return std::vector(numbers.begin(), numbers.end());
}

Recipe GraphInput::StartRecipe(v1::Layout values) const {
  Recipe recipe;
  v1::Layout& layout = recipe.layout = std::move(values);
  for (const uint32_t side : grid_ ? grid_->sides() : std::vector{vertices_})
    layout.add_shape(side);
  layout.mutable_names()->Add(names_.begin(), names_.end());
  v1::Drawing& drawing = *layout.mutable_drawing();
  drawing.set_vertices(vertices_);
  drawing.set_graph_field(field_);
  if (grid_) DescribeGrid(*grid_, drawing);
  const auto edges = static_cast<double>(edges_);
  recipe.shared_bytes =
      kSharedBytesPerVertex * vertices_ + kSharedBytesPerEdge * edges;
  recipe.lane_bytes =
      kLaneBytesPerVertex * vertices_ + kLaneBytesPerEdge * edges;
  recipe.answer_bytes = sizeof(Edge) * edges + sizeof(double) * vertices_;
  recipe.warnings = warnings_;
  return recipe;
}

void GraphInput::AllowForClusters(Recipe& recipe) const {
  if (!grid_ || !models::GridLoops::Suits(*grid_)) return;
  // Beside its strands, an edge has a byte in the bounds and in two states.
  recipe.twin_bytes =
      (models::GridLoops::kBytesAnEdge + 3) * static_cast<double>(edges_);
  recipe.lane_bytes = std::max(recipe.lane_bytes, recipe.twin_bytes);
}

absl::Status GraphInput::CheckConnected(const char* remedy) const {
  if (grid_) return absl::OkStatus();
  const std::optional<uint32_t> apart = Adjacency(*graph_).FindUnreachable(0);
  if (!apart) return absl::OkStatus();
  return Invalid("graph",
                 "`graph` must be connected, but no path of positive weights "
                 "joins vertex ",
                 NameOf(0), " to vertex ", NameOf(*apart), "; ", remedy,
                 warnings_.empty() ? "" : " (" + warnings_.back() + ")");
}

}  // namespace readonce::catalog
