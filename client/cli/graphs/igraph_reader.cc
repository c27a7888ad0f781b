#include <igraph_attributes.h>
#include <igraph_foreign.h>
#include <igraph_interface.h>

#include <cmath>
#include <map>
#include <memory>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "client/cli/graphs/graph_reader.h"
#include "client/cli/graphs/vertex_names.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/lazy_library.h"
#include "daemon/catalog/inputs.h"
#include "entropy/formats/utf8.h"
#include "entropy/status_macros.h"

#define RO_IGRAPH(name) RO_LAZY(Igraph(), igraph_##name)

namespace readonce::cli {
namespace {

const LazyLibrary& Igraph() {
  static const auto* const kLibrary = new LazyLibrary(READONCE_IGRAPH_SONAME);
  return *kLibrary;
}

// Its handlers take no context.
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

  // Null if there is none of that name, in any case.
  const One* Find(const std::string& name) const {
    const auto found = known_.find(name);
    return found == known_.end() ? nullptr : &found->second;
  }

  // With those that PlainGraphMl() has renamed.
  std::vector<const One*> FindAll(const std::string& name) const {
    std::vector<const One*> found;
    for (const auto& [key, attribute] : known_) {
      if (key == name || key.starts_with(name + "#"))
        found.push_back(&attribute);
    }
    return found;
  }

  // Empty where it is not set.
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

// By the first attribute that gives each vertex a name of its own.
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

absl::Status CopyEdges(const igraph_t& parsed, v1::Graph& graph,
                       Remarks& remarks) {
  const Attributes attributes(parsed, /*of_edges=*/true);
  std::vector<const Attributes::One*> weights = attributes.FindAll("weight");
  if (weights.empty() && attributes.Find("value") != nullptr) {
    weights = {attributes.Find("value")};
    remarks.warnings.emplace_back("each edge's value is taken as its weight");
  }
  size_t unweighted = 0;
  for (igraph_integer_t edge = 0; edge < RO_IGRAPH(ecount)(&parsed); ++edge) {
    igraph_integer_t from = 0;
    igraph_integer_t to = 0;
    RO_IGRAPH(edge)(&parsed, edge, &from, &to);
    graph.add_u(from);
    graph.add_v(to);
    if (weights.empty()) continue;
    std::string text;
    for (size_t i = 0; i < weights.size() && text.empty(); ++i)
      text = attributes.TextAt(*weights[i], edge);
    const std::optional<double> weight = text.empty() ? 1 : NumberIn(text);
    if (!weight)
      return BadFile("the weight of edge ", edge + 1, ": ", NotANumber(text));
    unweighted += text.empty() ? 1 : 0;
    graph.add_weight(*weight);
  }
  if (unweighted > 0)
    remarks.warnings.push_back(
        absl::StrCat(unweighted, " edge(s) have no weight, and are given 1"));
  return absl::OkStatus();
}

// igraph 0.10 takes Pajek's sections only in the plainest of files.
absl::StatusOr<std::string> PlainPajek(const std::string& text) {
  std::string plain;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    const absl::string_view bare = absl::StripAsciiWhitespace(line);
    const std::vector<absl::string_view> words =
        absl::StrSplit(bare, absl::ByAnyChar(" \t"), absl::SkipEmpty());
    if (absl::StartsWithIgnoreCase(bare, "*vertices") && words.size() > 1 &&
        PlainNumberIn(words[1]) > catalog::MostVerticesFor(text.size()))
      return BadFile("it announces ", words[1], " vertices, which is too many");
    const auto begins = [&](const char* section) {
      return absl::StartsWithIgnoreCase(bare, section);
    };
    // A project file goes on with what is known of the vertices.
    if (!plain.empty() &&
        (begins("*partition") || begins("*vector") || begins("*permutation")))
      break;
    if (begins("*arcs") || begins("*edges")) {
      // Less the name of its relation.
      absl::StrAppend(&plain, words[0], "\n");
    } else if (!bare.empty() && bare[0] != '%') {
      absl::StrAppend(&plain, bare, "\n");
    }
  }
  return plain;
}

absl::StatusOr<std::string> PlainGraphMl(std::string xml) {
  if (xml.find("<graph ") != xml.rfind("<graph ") ||
      absl::StrContains(xml, "<hyperedge"))
    return BadFile(
        "it has groups, hyperedges or several graphs, of which igraph would "
        "leave some out; save one flat graph");
  // The text is UTF-8 by now, whatever its declaration says.
  if (absl::StartsWith(absl::StripLeadingAsciiWhitespace(xml), "<?xml") &&
      absl::StrContains(xml, "?>"))
    xml.erase(0, xml.find("?>") + 2);
  // networkx has a key for whole weights and another for the rest, of one name.
  const std::string key = "attr.name=\"weight\"";
  for (size_t at = 0; (at = xml.find(key, at)) != std::string::npos;)
    xml.insert(at + key.size() - 1, absl::StrCat("#", at));
  return xml;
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
  // They are about attributes that no model reads.
  RO_IGRAPH(set_warning_handler)(RO_IGRAPH(warning_handler_ignore));
  RO_IGRAPH(set_attribute_table)(RO_IGRAPH(cattribute_table));
  IgraphProblem().clear();

  std::string plain;
  if (format == IgraphFormat::kPajek) {
    RO_ASSIGN_OR_RETURN(plain, PlainPajek(text));
  } else if (format == IgraphFormat::kGraphMl) {
    RO_ASSIGN_OR_RETURN(plain, PlainGraphMl(text));
  } else {
    plain = text + "\n";
  }
  const std::unique_ptr<FILE, int (*)(FILE*)> stream(
      fmemopen(plain.data(), plain.size(), "r"), std::fclose);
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
  RO_RETURN_IF_ERROR(CopyEdges(parsed, graph, remarks));
  return graph;
}

}  // namespace readonce::cli
