#include "client/cli/pictures/named_inputs.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/cli/pictures/interval.h"

namespace readonce::cli {
namespace {

// Returns the model's field `name`, which may be a dotted path. It is null
// unless that field exists, is of that type, and is set.
template <typename Input>
const Input* InputIn(const v1::Model& model, const std::string& name) {
  const google::protobuf::Message* message = &model;
  const auto descend = [&](const google::protobuf::FieldDescriptor* field) {
    const bool is_set = field != nullptr && !field->is_repeated() &&
                        field->message_type() != nullptr &&
                        message->GetReflection()->HasField(*message, field);
    if (is_set)
      message = &message->GetReflection()->GetMessage(*message, field);
    return is_set;
  };
  if (!descend(v1::Model::descriptor()->FindFieldByNumber(model.kind_case())))
    return nullptr;
  for (const absl::string_view step : absl::StrSplit(name, '.')) {
    if (!descend(message->GetDescriptor()->FindFieldByName(std::string(step))))
      return nullptr;
  }
  return message->GetDescriptor() == Input::descriptor()
             ? static_cast<const Input*>(message)
             : nullptr;
}

bool HasEveryEntry(const v1::Matrix& matrix) {
  return matrix.row().empty() && matrix.column().empty() &&
         uint64_t{matrix.rows()} * matrix.columns() ==
             static_cast<uint64_t>(matrix.values_size());
}

bool CopyEdges(const v1::Graph& input, Graph& graph) {
  const bool weighted = !input.weight().empty();
  if (input.v_size() != input.u_size() ||
      (weighted && input.weight_size() != input.u_size()))
    return false;
  for (int i = 0; i < input.u_size(); ++i)
    graph.edges.push_back(
        {input.u(i), input.v(i), weighted ? input.weight(i) : 1});
  return true;
}

bool CopyEdges(const v1::Matrix& input, bool directed, Graph& graph) {
  const bool dense = HasEveryEntry(input);
  if (!dense && (input.row_size() != input.values_size() ||
                 input.column_size() != input.values_size()))
    return false;
  for (int i = 0; i < input.values_size(); ++i) {
    const Edge edge = {dense ? i / input.columns() : input.row(i),
                       dense ? i % input.columns() : input.column(i),
                       input.values(i)};
    if (edge.weight != 0 && (directed || edge.from < edge.to))
      graph.edges.push_back(edge);
  }
  return true;
}

}  // namespace

const v1::Polygon* PolygonOf(const Subject& subject) {
  const auto* const polygon = InputIn<v1::Polygon>(
      subject.model, subject.layout.drawing().polygon_field());
  if (polygon == nullptr || subject.layout.dimensions() != 2) return nullptr;
  for (const auto& part : polygon->parts()) {
    for (const auto& ring : part.rings()) {
      if (ring.x_size() != ring.y_size() ||
          !std::all_of(ring.x().begin(), ring.x().end(), IsDrawable) ||
          !std::all_of(ring.y().begin(), ring.y().end(), IsDrawable))
        return nullptr;
    }
  }
  return polygon;
}

const v1::Raster* IntensityOf(const Subject& subject) {
  const auto* const raster = InputIn<v1::Raster>(
      subject.model, subject.layout.drawing().intensity_field());
  return raster != nullptr && subject.layout.dimensions() == 2 &&
                 HasEveryEntry(raster->cells())
             ? raster
             : nullptr;
}

std::optional<GridShape> GridOf(const v1::Drawing& drawing) {
  if (drawing.grid_size() < 2 || drawing.grid_size() > 3 ||
      drawing.vertices() == 0)
    return std::nullopt;
  const auto grid = GridShape::In(drawing);
  return grid.sites() == drawing.vertices() ? std::optional(grid)
                                            : std::nullopt;
}

std::optional<Graph> GraphOf(const Subject& subject, bool directed) {
  const v1::Drawing& drawing = subject.layout.drawing();
  if (const std::optional<GridShape> grid = GridOf(drawing))
    return GridGraph(*grid);
  const std::string& field = drawing.graph_field();
  const auto* const list = InputIn<v1::Graph>(subject.model, field);
  const auto* const matrix = InputIn<v1::Matrix>(subject.model, field);
  Graph graph{drawing.vertices(), {}};
  const bool copied = list != nullptr ? CopyEdges(*list, graph)
                                      : matrix != nullptr &&
                                            CopyEdges(*matrix, directed, graph);
  const auto is_sound = [&](const Edge& edge) {
    return std::max(edge.from, edge.to) < graph.vertices &&
           IsDrawable(edge.weight);
  };
  if (!copied || graph.vertices == 0 ||
      !std::all_of(graph.edges.begin(), graph.edges.end(), is_sound))
    return std::nullopt;
  return graph;
}

const NameList& VertexNames(const Subject& subject) {
  const v1::Drawing& drawing = subject.layout.drawing();
  const std::string& field = drawing.graph_field();
  if (const auto* const list = InputIn<v1::Graph>(subject.model, field))
    return list->names();
  if (const auto* const matrix = InputIn<v1::Matrix>(subject.model, field))
    return matrix->names();
  // The layout names a sample's elements, which need not be vertices.
  const bool by_vertex = drawing.kind() != v1::Drawing::KIND_STATE &&
                         drawing.kind() != v1::Drawing::KIND_EDGES;
  return (by_vertex ? subject.layout : v1::Layout::default_instance()).names();
}

std::string NameOrNumber(const NameList& names, int64_t index) {
  return index >= 0 && index < names.size() ? names[static_cast<int>(index)]
                                            : absl::StrCat(index);
}

}  // namespace readonce::cli
