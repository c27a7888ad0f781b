// The JSON of networkx's node_link_data(), which D3 also uses.
#include "absl/strings/str_format.h"
#include "client/cli/graphs/graph_reader.h"
#include "client/cli/graphs/vertex_names.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/json.h"
#include "entropy/formats/utf8.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using rapidjson::Value;

const Value* FirstMemberOf(const Value& object,
                           std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const Value* const member = MemberOf(object, name)) return member;
  }
  return nullptr;
}

std::string ScalarText(const Value& value) {
  if (value.IsString())
    return entropy::AsValidUtf8({value.GetString(), value.GetStringLength()});
  if (value.IsInt64()) return absl::StrCat(value.GetInt64());
  return value.IsNumber() ? absl::StrFormat("%.17g", value.GetDouble()) : "";
}

// Empty if it is no name. A tuple is written as Python prints it.
std::string NodeName(const Value* value) {
  if (value == nullptr) return "";
  if (!value->IsArray()) return ScalarText(*value);
  std::string tuple;
  for (const Value& item : value->GetArray())
    absl::StrAppend(&tuple, tuple.empty() ? "" : ", ", ScalarText(item));
  return "(" + tuple + ")";
}

}  // namespace

absl::StatusOr<v1::Graph> ReadNodeLink(const std::string& json,
                                       Remarks& remarks) {
  rapidjson::Document document;
  RO_RETURN_IF_ERROR(
      ParseJsonDocument<rapidjson::kParseNanAndInfFlag>(json, document));
  const Value* const nodes = MemberOf(document, "nodes");
  const Value* const links = FirstMemberOf(document, {"links", "edges"});
  if (nodes == nullptr || links == nullptr || !nodes->IsArray() ||
      !links->IsArray())
    return BadFile(
        "it is JSON, but has no lists named nodes and links; save it "
        "with networkx's node_link_data()");
  v1::Graph graph;
  const Value* const directed = MemberOf(document, "directed");
  graph.set_undirected(directed == nullptr || !directed->IsTrue());
  VertexNamer namer(graph);
  bool has_ids = true;
  for (const Value& node : nodes->GetArray()) {
    has_ids &= !node.IsObject() || MemberOf(node, "id") != nullptr;
    const std::string name = NodeName(
        node.IsObject() ? FirstMemberOf(node, {"id", "name", "label"}) : &node);
    if (has_ids && namer.Find(name))
      return BadFile("the node ", name, " comes twice");
    // D3's nodes may have no id, and then their names may repeat.
    if (name.empty() || namer.Find(name)) {
      graph.add_names(name.empty() ? absl::StrCat(graph.names_size()) : name);
    } else {
      namer.Add(name);
    }
  }
  const auto vertex_of = [&](const Value* end) {
    const std::optional<uint32_t> named = namer.Find(NodeName(end));
    const bool is_place =
        end != nullptr && end->IsUint() && end->GetUint() < nodes->Size();
    // Among ids that are words, D3 and an older networkx give places.
    return is_place && (!has_ids || (!named && IsWord(graph.names(0))))
               ? end->GetUint()
               : named;
  };
  bool uses_values = false;
  for (const Value& link : links->GetArray()) {
    const auto from = vertex_of(FirstMemberOf(link, {"source", "from"}));
    const auto to = vertex_of(FirstMemberOf(link, {"target", "to"}));
    const Value* const weight = FirstMemberOf(link, {"weight", "value"});
    const std::optional<double> number =
        weight == nullptr ? 1 : NumberIn(ScalarText(*weight));
    if (!from || !to || !number)
      return BadFile("link ", graph.u_size() + 1,
                     number ? " must have a source and a target among the nodes"
                            : " has a weight that is not a number");
    uses_values |= weight != MemberOf(link, "weight");
    graph.add_u(*from);
    graph.add_v(*to);
    graph.add_weight(*number);
  }
  if (uses_values)
    remarks.warnings.emplace_back("each link's value is taken as its weight");
  return graph;
}

}  // namespace readonce::cli
