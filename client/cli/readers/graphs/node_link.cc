// Reads the JSON of networkx's node_link_data(), which D3 also uses, and of its
// adjacency_data(). graph_reader.h declares ReadNodeLink().
#include <map>

#include "absl/strings/str_format.h"
#include "client/cli/readers/graphs/graph_reader.h"
#include "client/cli/readers/graphs/vertex_names.h"
#include "client/cli/readers/json.h"
#include "client/cli/readers/tables/cells.h"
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
  if (value.IsBool()) return value.GetBool() ? "true" : "false";
  if (value.IsInt64()) return absl::StrCat(value.GetInt64());
  return value.IsNumber() ? absl::StrFormat("%.17g", value.GetDouble()) : "";
}

// Returns a node's name, or an empty text if the value cannot be one. A tuple
// is written as Python prints it.
std::string NodeName(const Value* value) {
  if (value == nullptr) return "";
  if (!value->IsArray()) return ScalarText(*value);
  std::string tuple;
  for (const Value& item : value->GetArray())
    absl::StrAppend(&tuple, tuple.empty() ? "" : ", ", ScalarText(item));
  return "(" + tuple + ")";
}

// An edge's object, and the values that name its ends. Either may be null.
struct Link {
  const Value* object;
  const Value* from;
  const Value* to;
};

std::vector<Link> LinksIn(const Value& links) {
  std::vector<Link> all;
  for (const Value& link : links.GetArray())
    all.push_back({&link, FirstMemberOf(link, {"source", "from"}),
                   FirstMemberOf(link, {"target", "to"})});
  return all;
}

// `adjacency` has a list of neighbours for each of the `nodes`.
absl::StatusOr<std::vector<Link>> NeighboursIn(const Value& adjacency,
                                               const Value& nodes) {
  std::vector<Link> all;
  for (rapidjson::SizeType node = 0; node < adjacency.Size(); ++node) {
    if (adjacency.Size() != nodes.Size() || !adjacency[node].IsArray())
      return BadFile("its adjacency must have a list for each node");
    for (const Value& link : adjacency[node].GetArray())
      all.push_back({&link, MemberOf(nodes[node], "id"), MemberOf(link, "id")});
  }
  return all;
}

// Returns an edge's attributes as texts, by their names.
std::map<std::string, std::string> AttributesOf(const Link& link) {
  std::map<std::string, std::string> attributes;
  // graphology, among others, keeps an edge's attributes in a nested object.
  const Value* const nested =
      FirstMemberOf(*link.object, {"attributes", "data"});
  for (const Value* holder : {nested, link.object}) {
    if (holder == nullptr || !holder->IsObject()) continue;
    for (const auto& [name, value] : holder->GetObject()) {
      if (&value == link.from || &value == link.to) continue;
      // A list or an object is no number, and must not pass for a gap.
      attributes[ScalarText(name)] =
          value.IsArray() || value.IsObject() ? "..." : ScalarText(value);
    }
  }
  return attributes;
}

void AddAttributes(const std::vector<Link>& links, v1::Graph& graph) {
  std::map<std::string, std::vector<std::string>> by_name;
  for (size_t edge = 0; edge < links.size(); ++edge) {
    for (const auto& [name, text] : AttributesOf(links[edge])) {
      by_name[name].resize(links.size());
      by_name[name][edge] = text;
    }
  }
  // An edge that gives no direction of its own has the graph's.
  if (const auto own = by_name.find("directed"); own != by_name.end()) {
    std::replace(own->second.begin(), own->second.end(), std::string(),
                 std::string(graph.undirected() ? "false" : "true"));
    graph.set_undirected(false);
  }
  for (const auto& [name, texts] : by_name) {
    v1::Column& column = *graph.add_attributes();
    column.set_name(name);
    column.mutable_texts()->Assign(texts.begin(), texts.end());
  }
}

}  // namespace

absl::StatusOr<v1::Graph> ReadNodeLink(const std::string& json,
                                       const GraphOptions& options) {
  rapidjson::Document document;
  RO_RETURN_IF_ERROR(
      ParseJsonDocument<rapidjson::kParseNanAndInfFlag>(json, document));
  const Value* const nodes = MemberOf(document, "nodes");
  const Value* const links =
      FirstMemberOf(document, {"links", "edges", "adjacency"});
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
    // D3 and older networkx refer to a node by its index, even where the ids
    // are words.
    return is_place && (!has_ids || (!named && IsWord(graph.names(0))))
               ? end->GetUint()
               : named;
  };
  std::vector<Link> edges = LinksIn(*links);
  if (links == MemberOf(document, "adjacency")) {
    RO_ASSIGN_OR_RETURN(edges, NeighboursIn(*links, *nodes));
    // An undirected edge is listed under both its ends.
    graph.set_merge_directions(graph.undirected() && !options.directed);
    if (options.directed) graph.clear_undirected();
  }
  for (const Link& link : edges) {
    const auto from = vertex_of(link.from);
    const auto to = vertex_of(link.to);
    if (!from || !to)
      return BadFile("link ", graph.u_size() + 1,
                     " must have a source and a target among the nodes");
    graph.add_u(*from);
    graph.add_v(*to);
  }
  AddAttributes(edges, graph);
  return graph;
}

}  // namespace readonce::cli
