#include "client/cli/readers/graphs/graph_reader.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "client/cli/readers/graphs/vertex_names.h"
#include "client/cli/readers/tables/cells.h"
#include "client/cli/readers/tables/matrix_reader.h"
#include "daemon/catalog/input_rules/edge_columns.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/normalize_matrix.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

constexpr size_t kHeadBytes = 1 << 14;

bool IsGml(absl::string_view head) {
  for (size_t at = head.find("graph"); at != absl::string_view::npos;
       at = head.find("graph", at + 1)) {
    if ((at == 0 || absl::ascii_isspace(head[at - 1])) &&
        absl::StartsWith(absl::StripLeadingAsciiWhitespace(head.substr(at + 5)),
                         "["))
      return true;
  }
  return false;
}

// Whether the text looks like the LGL format: a line "# a", and then a line for
// each of a's neighbours. Read as a list of edges with comments, it would have
// lone vertices, or edges from names to numbers.
bool IsLgl(absl::string_view head) {
  int owners = 0;
  int neighbours = 0;
  for (const absl::string_view line :
       absl::StrSplit(head, '\n', absl::SkipWhitespace())) {
    const std::vector<absl::string_view> words = WordsIn(line);
    if (words.size() == 2 && words[0] == "#") {
      owners += owners == 0 || neighbours > 0 ? 1 : 0;
    } else if (owners > 0 &&
               line.find_first_of(",;") == absl::string_view::npos &&
               (words.size() == 1 ||
                (words.size() == 2 && PlainNumberIn(words[1]) &&
                 (IsWord(words[0]) || absl::StrContains(words[1], '.'))))) {
      ++neighbours;
    } else {
      return false;
    }
  }
  return owners > 1;
}

std::optional<IgraphFormat> IgraphFormatOf(const InputFile& file,
                                           const std::string& head) {
  if (absl::StrContains(head, "<graphml")) return IgraphFormat::kGraphMl;
  if (absl::StartsWith(head, "<")) return std::nullopt;
  if (IsGml(head)) return IgraphFormat::kGml;
  if (absl::StrContains("\n" + head, "\n*vertices"))
    return IgraphFormat::kPajek;
  if (file.extension == ".lgl" || IsLgl(head)) return IgraphFormat::kLgl;
  return std::nullopt;
}

// Whether the first line is GeoDa's header, as in "0 49 columbus POLYID".
bool HasGeodaHeader(const std::string& head) {
  const std::vector<absl::string_view> words =
      WordsIn(absl::string_view(head).substr(0, head.find('\n')));
  return words.size() == 4 && words[0] == "0" && PlainNumberIn(words[1]) &&
         IsWord(words[2]) && IsWord(words[3]);
}

v1::Graph GraphOfMatrix(v1::Matrix matrix) {
  v1::Graph graph;
  *graph.mutable_adjacency() = std::move(matrix);
  return graph;
}

// Reads the table as an adjacency matrix, or returns nothing if it is a list of
// edges.
std::optional<absl::StatusOr<v1::Graph>> AsAdjacency(const Table& table,
                                                     Remarks& remarks) {
  constexpr size_t kMostRowsAbove = 4;
  const size_t width = table.back().cells.size();
  if (width < 3 || table.size() + 1 < width ||
      table.size() > width + kMostRowsAbove)
    return std::nullopt;
  for (size_t row = 0; row < std::min(table.size(), kMostRowsAbove); ++row) {
    std::vector<std::string> header = table[row].Texts();
    std::erase(header, "");
    if (catalog::NamesEdgeEnds(header) && !catalog::ArePlaceholders(header) &&
        std::count(header.begin(), header.end(), table.back().cells[0]) == 0)
      return std::nullopt;
  }
  Remarks own;
  absl::StatusOr<v1::Matrix> matrix = ReadSquare(table, /*gaps=*/true, own);
  if (!matrix.ok())
    return width > 4 ? std::optional(matrix.status()) : std::nullopt;
  if (matrix->rows() != matrix->columns()) return std::nullopt;
  const std::vector<std::string> names = catalog::ListOf(matrix->names());
  const bool is_labelled =
      !catalog::ArePlaceholders(names) &&
      catalog::MatchNames(names, catalog::ListOf(matrix->column_names()));
  if ((is_labelled || width > 4) && catalog::ZeroGaps(*matrix))
    own.Warn("a cell that is empty, a dash or NA is taken as no edge");
  const auto at = [&](int row, int column) {
    return matrix->values(row * static_cast<int>(matrix->columns()) + column);
  };
  if (!is_labelled && !catalog::IsAdjacencyMatrix(matrix->rows(), at, remarks))
    return std::nullopt;
  remarks.Add(own);
  remarks.Note("it is read as an adjacency matrix");
  return GraphOfMatrix(*std::move(matrix));
}

// Vertices that are named 0 to n - 1, or 1 to n, go in that order.
void PlaceByNumber(v1::Graph& graph) {
  const auto size = static_cast<uint32_t>(graph.names_size());
  graph.set_vertices(size);
  const bool from_zero =
      std::count(graph.names().begin(), graph.names().end(), "0") > 0;
  std::vector<uint32_t> places(size);
  std::vector<bool> taken(size);
  for (uint32_t i = 0; i < size; ++i) {
    uint32_t& place = places[i];
    if (!absl::SimpleAtoi(graph.names(i), &place) ||
        absl::StrCat(place) != graph.names(i))
      return;
    place -= from_zero ? 0 : 1;
    if (place >= size || taken[place]) return;
    taken[place] = true;
  }
  for (auto* ends : {graph.mutable_u(), graph.mutable_v()}) {
    for (uint32_t& vertex : *ends) vertex = places[vertex];
  }
  graph.clear_names();
  if (from_zero) graph.set_numbering("0");
  for (uint32_t i = 1; i <= size && !from_zero; ++i)
    graph.add_names(absl::StrCat(i));
}

// KONECT numbers each side of a bipartite graph from 1, so this names the
// vertices a1, ... and b1, ... to keep the sides apart.
void NameSides(v1::Graph& graph) {
  VertexNamer namer(graph);
  for (uint32_t& vertex : *graph.mutable_u())
    vertex = namer.Add(absl::StrCat("a", vertex));
  for (uint32_t& vertex : *graph.mutable_v())
    vertex = namer.Add(absl::StrCat("b", vertex));
  graph.clear_lone();
}

// Converts a list of neighbours to an adjacency matrix. Like a matrix, such a
// file lists each of two neighbours under the other.
absl::StatusOr<v1::Graph> AsNeighbours(absl::StatusOr<v1::Graph> graph) {
  RO_RETURN_IF_ERROR(graph.status());
  PlaceByNumber(*graph);
  v1::Matrix matrix;
  matrix.set_rows(graph->vertices());
  matrix.set_columns(graph->vertices());
  matrix.mutable_row()->Swap(graph->mutable_u());
  matrix.mutable_column()->Swap(graph->mutable_v());
  matrix.mutable_values()->Swap(graph->mutable_weight());
  matrix.mutable_line()->Swap(graph->mutable_line());
  matrix.mutable_names()->Swap(graph->mutable_names());
  return GraphOfMatrix(std::move(matrix));
}

// Finishes a graph from igraph or JSON. Its attributes come as texts, so this
// converts those that hold numbers, and finds the weights among them.
absl::StatusOr<v1::Graph> AsNetwork(absl::StatusOr<v1::Graph> graph,
                                    const GraphOptions& options,
                                    Remarks& remarks) {
  RO_RETURN_IF_ERROR(graph.status());
  PlaceByNumber(*graph);
  graph->set_one_way(!graph->undirected());
  auto& attributes = *graph->mutable_attributes();
  for (v1::Column& column : attributes) TakeAsNumbers(column);
  // GML and D3 call a weight a value.
  for (const char* const name : {"weight", "value"}) {
    const auto weights =
        std::ranges::find_if(attributes, [&](const v1::Column& column) {
          return absl::EqualsIgnoreCase(column.name(), name);
        });
    if (weights == attributes.end() || !options.edge_weight.empty()) continue;
    if (!absl::EqualsIgnoreCase(weights->name(), "weight"))
      remarks.Warn("each edge's value is taken as its weight");
    weights->set_name("weight");
    break;
  }
  return graph;
}

}  // namespace

absl::StatusOr<v1::Graph> ReadGraph(const InputFile& file,
                                    const GraphOptions& options,
                                    Remarks& remarks) {
  if (!file.is_text) return CheckNotForeign(file);
  const auto is_no_table = [&] {
    return options.edge_columns.empty()
               ? absl::OkStatus()
               : BadFile(
                     "`edge_columns` is for a table of edges; for a network's "
                     "weights, give `edge_weight`");
  };
  if (IsMatrixMarket(file)) {
    RO_RETURN_IF_ERROR(is_no_table());
    RO_ASSIGN_OR_RETURN(v1::Matrix matrix, ReadMatrixMarket(file, remarks));
    return GraphOfMatrix(std::move(matrix));
  }
  const std::string head = absl::AsciiStrToLower(
      absl::StripLeadingAsciiWhitespace(file.contents).substr(0, kHeadBytes));
  const bool is_json = head.starts_with('{') && absl::StrContains(head, "\":");
  if (const std::optional<IgraphFormat> format = IgraphFormatOf(file, head);
      is_json || format) {
    RO_RETURN_IF_ERROR(is_no_table());
    return AsNetwork(is_json ? ReadNodeLink(file.contents, options)
                             : ReadWithIgraph(*format, file.contents, remarks),
                     options, remarks);
  }
  RO_RETURN_IF_ERROR(CheckNotForeign(file));

  const bool is_geoda = HasGeodaHeader(head) || file.extension == ".gal" ||
                        file.extension == ".gwt" || file.extension == ".kwt";
  // networkx dates its lists of neighbours in their second line.
  if (is_geoda || file.extension == ".adjlist" ||
      (head.starts_with('#') &&
       absl::StrContains(head.substr(0, 500), "\n# gmt "))) {
    const Table table(file.contents, {' '}, remarks);
    if (!is_geoda) {
      RO_ASSIGN_OR_RETURN(v1::Graph graph,
                          ReadAdjacencyList(table, options, remarks));
      PlaceByNumber(graph);
      return graph;
    }
    return AsNeighbours(table.size() > 1 && table[1].cells.size() == 3
                            ? ReadGwt(table, remarks)
                            : ReadGal(table));
  }
  const Table table(file.contents, {}, remarks);
  if (table.empty())
    return BadFile(
        "it lists no edge or vertex; write a line 'u v [weight]' for each "
        "edge");
  if (options.edge_columns.empty()) {
    if (auto graph = AsAdjacency(table, remarks)) return *std::move(graph);
  }
  RO_ASSIGN_OR_RETURN(v1::Graph graph, ReadEdgeList(table, options, remarks));
  if (head.starts_with("% bip ") && graph.names().empty()) {
    NameSides(graph);
    remarks.Warn(
        "it is bipartite, so its two columns are different vertices: a1, ... "
        "and b1, ...");
  }
  // "sym" is KONECT's word for an undirected graph.
  graph.set_undirected(head.starts_with("% sym "));
  if (graph.u().empty())
    remarks.Warn(
        "it has no edge; put a blank or a comma between an edge's two ends");
  return graph;
}

}  // namespace readonce::cli
