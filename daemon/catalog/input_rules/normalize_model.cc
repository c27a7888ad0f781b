#include "daemon/catalog/input_rules/normalize_model.h"

#include <algorithm>
#include <map>
#include <optional>

#include "daemon/catalog/catalog.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/normalize_graph.h"
#include "daemon/catalog/input_rules/normalize_matrix.h"
#include "daemon/catalog/input_rules/normalize_polygon.h"
#include "daemon/catalog/input_rules/normalize_raster.h"
#include "daemon/catalog/input_rules/numbering.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using google::protobuf::Message;

std::vector<const Field*> MessageFieldsSetIn(const Message& message) {
  std::vector<const Field*> fields;
  message.GetReflection()->ListFields(message, &fields);
  std::erase_if(fields, [](const Field* field) {
    return field->message_type() == nullptr;
  });
  return fields;
}

// Whether a polygon or a raster is normalized already. Such inputs are large
// and common, so it pays to avoid copying them.
bool IsNormalizedMap(const Message& input) {
  if (input.GetDescriptor() == v1::Polygon::descriptor()) {
    const auto& polygon = static_cast<const v1::Polygon&>(input);
    return !polygon.has_system() && polygon.table().empty();
  }
  const auto& raster = static_cast<const v1::Raster&>(input);
  return raster.has_extent() && !raster.has_system() &&
         raster.cells().table().empty() && !raster.cells().has_network() &&
         raster.cells().shape().empty();
}

bool HoldsInputs(const Message& message) {
  for (const Field* field : MessageFieldsSetIn(message)) {
    const auto* const type = field->message_type();
    if (field->is_repeated() || type == v1::Graph::descriptor() ||
        type == v1::Matrix::descriptor())
      return true;
    const Message& inner = message.GetReflection()->GetMessage(message, field);
    const bool is_map =
        type == v1::Polygon::descriptor() || type == v1::Raster::descriptor();
    if (is_map ? !IsNormalizedMap(inner) : HoldsInputs(inner)) return true;
  }
  return false;
}

absl::Status NormalizeTables(Message& message, Remarks& remarks) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  for (const Field* field : MessageFieldsSetIn(message)) {
    const std::string name(field->name());
    const auto* const type = field->message_type();
    const int count =
        field->is_repeated() ? reflection.FieldSize(message, field) : 1;
    for (int i = 0; i < count; ++i) {
      Message& input =
          field->is_repeated()
              ? *reflection.MutableRepeatedMessage(&message, field, i)
              : *reflection.MutableMessage(&message, field);
      if (type == v1::Matrix::descriptor()) {
        RO_RETURN_IF_ERROR(Normalize(name, ParameterOf(*field).table(),
                                     static_cast<v1::Matrix&>(input), remarks));
      } else if (type == v1::Raster::descriptor()) {
        RO_RETURN_IF_ERROR(
            Normalize(name, static_cast<v1::Raster&>(input), remarks));
      } else if (type == v1::Polygon::descriptor()) {
        RO_RETURN_IF_ERROR(
            Normalize(static_cast<v1::Polygon&>(input), remarks));
      } else if (IsModel(*field) || ParameterOf(*field).flattened()) {
        RO_RETURN_IF_ERROR(NormalizeTables(input, remarks));
      }
    }
  }
  return absl::OkStatus();
}

// Returns the model's graph, or null if it has none.
v1::Graph* GraphIn(v1::Model& model) {
  Message& kind = *model.GetReflection()->MutableMessage(&model, KindOf(model));
  for (const Field* field : MessageFieldsSetIn(kind)) {
    if (field->message_type() == v1::Graph::descriptor())
      return static_cast<v1::Graph*>(
          kind.GetReflection()->MutableMessage(&kind, field));
  }
  return nullptr;
}

// Turns each number in `root` and `clamp` that `is_name` accepts into a name.
template <typename IsName>
void TakeNumbersAsNames(IsName is_name, v1::Model& model) {
  if (const v1::SpanningTree& tree = model.spanning_tree();
      tree.has_root() && tree.root_name().empty() && is_name(tree.root())) {
    model.mutable_spanning_tree()->set_root_name(absl::StrCat(tree.root()));
    model.mutable_spanning_tree()->clear_root();
  }
  if (!model.has_ising() && !model.has_potts()) return;
  for (v1::Clamp& clamp : model.has_ising()
                              ? *model.mutable_ising()->mutable_clamp()
                              : *model.mutable_potts()->mutable_clamp()) {
    if (clamp.name().empty() && is_name(clamp.node()))
      clamp.set_name(absl::StrCat(clamp.node()));
  }
}

// Renumbers the graph. A user who numbers its vertices in their own way means
// the same numbers in `root` and `clamp`, so those are converted too.
absl::Status RenumberModel(const std::string& numbering, v1::Model& model) {
  v1::Graph& graph = *GraphIn(model);
  const bool had_names = !graph.names().empty();
  RO_RETURN_IF_ERROR(Renumber(numbering, graph));
  AbsorbLoneVertices(graph);
  if (had_names || graph.names().empty()) return absl::OkStatus();
  TakeNumbersAsNames(
      [&](uint32_t number) {
        return std::count(graph.names().begin(), graph.names().end(),
                          absl::StrCat(number)) > 0;
      },
      model);
  return absl::OkStatus();
}

uint32_t VerticesOf(const v1::Graph& graph) {
  return std::max(graph.vertices(), HighestVertex(graph) + 1);
}

// Chooses a numbering for a graph in which some vertex numbers are unused. They
// may count from 0, count from 1, or be arbitrary codes, so each reading is
// tried against the rest of the model. If none fits, the model is left in the
// last reading, whose error says best what is wrong.
absl::Status SettleNumbering(bool is_from_a_table, v1::Model& model,
                             Remarks& remarks) {
  const std::vector<uint32_t> used = NumbersInUse(*GraphIn(model));
  // The messages document that `u` and `v` count from 0, so a program that
  // fills them in is taken to mean that. So is a table that begins at 0 and
  // uses at least half of the numbers up to its highest.
  const bool favours_zero =
      !is_from_a_table || (used[0] == 0 && used.back() < 2 * used.size());
  std::optional<v1::Model> taken;
  std::string taken_as;
  std::map<uint32_t, std::string> by_vertices;  // The readings that differ.
  v1::Model tried;
  for (const std::string numbering : {"0", "1", "names"}) {
    tried = model;
    if (!RenumberModel(numbering, tried).ok() || !CheckNormalized(tried).ok())
      continue;
    by_vertices.emplace(VerticesOf(*GraphIn(tried)), numbering);
    if (taken) continue;
    taken = tried;
    taken_as = numbering;
    if (favours_zero || numbering != "0") break;
  }
  if (by_vertices.size() > 1) {
    std::vector<std::string> ways;
    ways.reserve(by_vertices.size());
    for (const auto& [vertices, numbering] : by_vertices)
      ways.push_back(absl::StrCat("`numbering` ", numbering, " for ", vertices,
                                  " vertices"));
    return Invalid("numbering", "`graph` uses only ", used.size(),
                   " numbers, from ", used[0], " to ", used.back(),
                   ", and each unused one may be a vertex with no edge; give ",
                   absl::StrJoin(ways, ", or "));
  }
  model = taken ? *std::move(taken) : std::move(tried);
  v1::Graph& graph = *GraphIn(model);
  if (taken_as == "0" && is_from_a_table) {
    graph.set_numbering("0");
    remarks.Warn(
        "`graph`: its numbers count from 0, so each unused one below ",
        used.back(),
        " is a vertex with no edge. Say so with `numbering` 0, or leave those "
        "out with `numbering` names");
  } else if (!taken_as.empty() && taken_as != "0") {
    remarks.Warn(
        "`graph`: ",
        taken_as == "1"
            ? "there is no vertex 0, so the numbers are taken to count from 1"
            : "some numbers are unused, so they are all taken as names",
        "; the first, ", graph.names(0),
        ", has place 0 in the output. Say so with `numbering` ", taken_as);
  }
  return absl::OkStatus();
}

}  // namespace

bool MayNeedNormalizing(const v1::Model& model) { return HoldsInputs(model); }

absl::Status Normalize(v1::Model& model, Remarks& remarks) {
  if (KindOf(model) == nullptr) return absl::OkStatus();
  v1::Graph* const graph = GraphIn(model);
  if (const v1::Graph& network =
          graph != nullptr ? *graph : model.ising().weights().network();
      network.numbers_are_names() && !network.names().empty())
    TakeNumbersAsNames([](uint32_t /*number*/) { return true; }, model);
  RO_RETURN_IF_ERROR(NormalizeTables(model, remarks));
  if (graph == nullptr) return absl::OkStatus();
  const bool is_from_a_table =
      !graph->columns().empty() || !graph->line().empty();
  RO_RETURN_IF_ERROR(Normalize(
      model.spanning_tree().directed() || model.has_linear_extension(), *graph,
      remarks));
  if (HasUnusedNumbers(*graph))
    return SettleNumbering(is_from_a_table, model, remarks);
  return RenumberModel(
      graph->numbering().empty() ? "0" : std::string(graph->numbering()),
      model);
}

}  // namespace readonce::catalog
