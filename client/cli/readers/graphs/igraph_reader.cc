// Reads GML, GraphML, Pajek and LGL files through igraph, which is loaded on
// first use. graph_reader.h declares ReadWithIgraph().

#include <igraph_attributes.h>
#include <igraph_foreign.h>
#include <igraph_interface.h>

#include <cmath>
#include <map>
#include <memory>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "client/cli/readers/graphs/graph_reader.h"
#include "client/cli/readers/graphs/igraph_text.h"
#include "client/cli/readers/graphs/vertex_names.h"
#include "client/cli/readers/lazy_library.h"
#include "entropy/formats/utf8.h"
#include "entropy/status_macros.h"

#define RO_IGRAPH(name) RO_LAZY(Igraph(), igraph_##name)

namespace readonce::cli {
namespace {

const LazyLibrary& Igraph() {
  static const auto* const kLibrary = new LazyLibrary(READONCE_IGRAPH_SONAME);
  return *kLibrary;
}

// Holds igraph's first error. It is global, since igraph's handlers take no
// context.
std::string& IgraphProblem() {
  static auto* const kProblem = new std::string;
  return *kProblem;
}

void OnIgraphError(const char* reason, const char* /*file*/, int /*line*/,
                   igraph_error_t /*code*/) {
  if (IgraphProblem().empty()) IgraphProblem() = reason;
  RO_LAZY(Igraph(), IGRAPH_FINALLY_FREE)();
}

// The attributes of a graph's vertices, or of its edges.
class Attributes {
 public:
  Attributes(const igraph_t& graph, bool of_edges)
      : graph_(graph), of_edges_(of_edges) {
    igraph_strvector_t names;
    igraph_vector_int_t types;
    RO_IGRAPH(strvector_init)(&names, 0);
    RO_IGRAPH(vector_int_init)(&types, 0);
    RO_IGRAPH(cattribute_list)
    (&graph, nullptr, nullptr, of_edges ? nullptr : &names,
     of_edges ? nullptr : &types, of_edges ? &names : nullptr,
     of_edges ? &types : nullptr);
    for (igraph_integer_t i = 0; i < RO_IGRAPH(strvector_size)(&names); ++i) {
      const char* const name = RO_IGRAPH(strvector_get)(&names, i);
      if (const igraph_integer_t type = VECTOR(types)[i];
          type == IGRAPH_ATTRIBUTE_NUMERIC || type == IGRAPH_ATTRIBUTE_STRING)
        known_[absl::AsciiStrToLower(name)] = {
            name, type == IGRAPH_ATTRIBUTE_NUMERIC};
    }
    RO_IGRAPH(strvector_destroy)(&names);
    RO_IGRAPH(vector_int_destroy)(&types);
  }

  struct One {
    std::string name;
    bool is_numeric = false;
  };

  // Returns the attribute whose name in lower case is `name`, or null.
  const One* Find(const std::string& name) const {
    const auto found = known_.find(name);
    return found == known_.end() ? nullptr : &found->second;
  }

  // The keys are the names in lower case.
  const std::map<std::string, One>& all() const { return known_; }

  // Returns an empty text where the attribute is not set.
  std::string TextAt(const One& attribute, igraph_integer_t index) const {
    const char* const name = attribute.name.c_str();
    if (!attribute.is_numeric) {
      return entropy::AsValidUtf8(
          (of_edges_ ? RO_IGRAPH(cattribute_EAS) : RO_IGRAPH(cattribute_VAS))(
              &graph_, name, index));
    }
    const double number =
        (of_edges_ ? RO_IGRAPH(cattribute_EAN) : RO_IGRAPH(cattribute_VAN))(
            &graph_, name, index);
    return std::isnan(number) ? "" : absl::StrFormat("%.17g", number);
  }

 private:
  const igraph_t& graph_;
  const bool of_edges_;
  std::map<std::string, One> known_;
};

// networkx writes ö in GML as &#246;, which igraph leaves as it is.
std::string WithoutEntities(absl::string_view name) {
  std::string plain;
  for (size_t at = 0; (at = name.find("&#")) != absl::string_view::npos;) {
    const size_t end = name.find(';', at);
    uint32_t code = 0;
    if (end == absl::string_view::npos ||
        !absl::SimpleAtoi(name.substr(at + 2, end - at - 2), &code))
      break;
    absl::StrAppend(
        &plain, name.substr(0, at),
        boost::locale::conv::utf_to_utf<char>(std::u32string(1, code)));
    name.remove_prefix(end + 1);
  }
  return absl::StrCat(plain, name);
}

// Names the vertices by the first of the attributes name, label and id that
// differs for every vertex, or else numbers them from 1.
void NameVertices(const igraph_t& parsed, v1::Graph& graph) {
  const Attributes attributes(parsed, /*of_edges=*/false);
  const igraph_integer_t count = RO_IGRAPH(vcount)(&parsed);
  for (const char* const key : {"name", "label", "id"}) {
    const Attributes::One* const attribute = attributes.Find(key);
    VertexNamer namer(graph);
    for (igraph_integer_t i = 0; i < count && attribute != nullptr; ++i) {
      if (const std::string name = attributes.TextAt(*attribute, i);
          !name.empty())
        namer.Add(WithoutEntities(name));
    }
    if (graph.names_size() == count) return;
    graph.clear_names();
  }
  for (igraph_integer_t i = 1; i <= count; ++i)
    graph.add_names(absl::StrCat(i));
}

void CopyEdges(const igraph_t& parsed, v1::Graph& graph) {
  const igraph_integer_t count = RO_IGRAPH(ecount)(&parsed);
  for (igraph_integer_t edge = 0; edge < count; ++edge) {
    igraph_integer_t from = 0;
    igraph_integer_t to = 0;
    RO_IGRAPH(edge)(&parsed, edge, &from, &to);
    graph.add_u(from);
    graph.add_v(to);
  }
  const Attributes attributes(parsed, /*of_edges=*/true);
  std::map<std::string, std::vector<std::string>> by_name;
  for (const auto& [key, attribute] : attributes.all()) {
    // Join again the attributes of one name that igraph_text.cc renamed with
    // kKeyMark.
    std::vector<std::string>& texts =
        by_name[attribute.name.substr(0, attribute.name.rfind(kKeyMark))];
    texts.resize(count);
    for (igraph_integer_t edge = 0; edge < count; ++edge) {
      if (texts[edge].empty()) texts[edge] = attributes.TextAt(attribute, edge);
    }
  }
  for (const auto& [name, texts] : by_name) {
    v1::Column& column = *graph.add_attributes();
    column.set_name(entropy::AsValidUtf8(name));
    column.mutable_texts()->Assign(texts.begin(), texts.end());
  }
}

igraph_error_t ParseWithIgraph(IgraphFormat format, FILE* stream,
                               igraph_t& parsed) {
  switch (format) {
    case IgraphFormat::kGml:
      return RO_IGRAPH(read_graph_gml)(&parsed, stream);
    case IgraphFormat::kGraphMl:
      return RO_IGRAPH(read_graph_graphml)(&parsed, stream, 0);
    case IgraphFormat::kPajek:
      return RO_IGRAPH(read_graph_pajek)(&parsed, stream);
    default:
      return RO_IGRAPH(read_graph_lgl)(&parsed, stream, /*names=*/true,
                                       IGRAPH_ADD_WEIGHTS_IF_PRESENT,
                                       /*directed=*/false);
  }
}

}  // namespace

absl::StatusOr<v1::Graph> ReadWithIgraph(IgraphFormat format,
                                         const std::string& text,
                                         Remarks& remarks) {
  RO_RETURN_IF_ERROR(
      Igraph().Check("igraph", "install it, or give a list of edges"));
  RO_IGRAPH(set_error_handler)(OnIgraphError);
  // igraph's warnings are about attributes that no model reads.
  RO_IGRAPH(set_warning_handler)(RO_IGRAPH(warning_handler_ignore));
  RO_IGRAPH(set_attribute_table)(RO_IGRAPH(cattribute_table));
  IgraphProblem().clear();

  RO_ASSIGN_OR_RETURN(IgraphText plain, TextForIgraph(format, text, remarks));
  const std::unique_ptr<FILE, int (*)(FILE*)> stream(
      fmemopen(plain.text.data(), plain.text.size(), "r"), std::fclose);
  igraph_t parsed;
  if (stream == nullptr ||
      ParseWithIgraph(format, stream.get(), parsed) != IGRAPH_SUCCESS)
    return BadFile(
        "igraph cannot read it: ",
        entropy::AsValidUtf8(absl::StripAsciiWhitespace(IgraphProblem())));
  const absl::Cleanup destroy = [&] { RO_IGRAPH(destroy)(&parsed); };
  v1::Graph graph;
  graph.set_undirected(!RO_IGRAPH(is_directed)(&parsed));
  NameVertices(parsed, graph);
  CopyEdges(parsed, graph);
  if (plain.directed.empty()) return graph;
  if (std::ssize(plain.directed) != graph.u_size())
    return BadFile(
        "some of its edges have directions and some have none, and which "
        "cannot be told; save it as a list of edges");
  v1::Column& directions = *graph.add_attributes();
  directions.set_name("directed");
  for (const bool is_directed : plain.directed)
    directions.add_texts(is_directed ? "true" : "false");
  return graph;
}

}  // namespace readonce::cli
