#include "daemon/catalog/potts_input.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <set>

#include "daemon/models/spins/signed_clusters.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Less a row too many that numbers the colours, as pandas writes it.
v1::Matrix WithoutHeader(v1::Matrix table, uint32_t sites) {
  const auto width = static_cast<int>(table.columns());
  bool has_header = table.rows() == sites + 1 && table.names().empty();
  for (int column = 0; column < width; ++column)
    has_header &= table.values(column) == column;
  if (!has_header) return table;
  table.set_rows(sites);
  table.mutable_values()->erase(table.values().begin(),
                                table.values().begin() + width);
  return table;
}

absl::Status CheckColourFields(const v1::Potts& message, PottsInput& input) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("fields", message.fields(),
                                        /*gaps=*/false, /*forbids=*/true));
  const v1::Matrix fields =
      view.dense() ? WithoutHeader(message.fields(), input.graph.vertices())
                   : message.fields();
  if (!message.has_colors()) input.colours = fields.columns();
  if (!view.dense() || fields.rows() != input.graph.vertices() ||
      fields.columns() != input.colours) {
    return Invalid("fields", "`fields` must have a row for each of the ",
                   input.graph.vertices(),
                   " sites, and in it a number for each ",
                   message.has_colors()
                       ? absl::StrCat("of the ", input.colours, " colours")
                       : "colour",
                   "; got ", fields.rows(), " rows of ", fields.columns());
  }
  RO_RETURN_IF_ERROR(
      input.graph.CheckShape("fields", ShapeOf(fields), {input.colours}));
  RO_ASSIGN_OR_RETURN(
      input.fields, input.graph.RowsByVertex("fields", fields, input.warnings));
  if (std::all_of(input.fields.begin(), input.fields.end(),
                  [](double field) { return field == 0; }))
    input.fields.clear();
  return absl::OkStatus();
}

absl::Status NoColouring(const auto&... reason) {
  return Invalid("colors", "the model has no allowed state: ", reason...);
}

// Finds the contradictions that have a simple reason. A sampler finds any
// other.
absl::Status CheckAllowed(const PottsInput& input) {
  const GraphInput& graph = input.graph;
  // These are the colours that a site's clamped neighbours rule out.
  std::map<uint32_t, std::set<uint32_t>> taken;
  const auto take = [&](Edge edge) {
    for (const auto& [u, v] :
         {std::pair(edge.from, edge.to), std::pair(edge.to, edge.from)}) {
      if (input.clamps.contains(u)) taken[v].insert(input.clamps.at(u));
    }
  };
  // A grid's size is not checked against the limits yet, so it is not built.
  if (input.beta == -HUGE_VAL && graph.grid() && !input.clamps.empty())
    ForEachEdge(*graph.grid(), take);
  if (input.beta == -HUGE_VAL && !graph.grid()) {
    const Graph couplings = input.Couplings();
    for (const Edge& edge : couplings.edges) {
      if (edge.weight > 0)
        return Invalid("beta",
                       "with `beta` -inf, no edge may have a negative weight");
      take(edge);
    }
    if (input.colours == 1
            ? !couplings.edges.empty()
            : input.colours == 2 && !models::SignedClusters::Of(couplings, {}))
      return NoColouring(
          "the graph has ",
          input.colours == 1 ? "an edge" : "a cycle of odd length",
          ", so it needs more `colors`");
  }
  if (input.beta == -HUGE_VAL && graph.grid() &&
      input.colours < (graph.edges() == 0            ? 1U
                       : graph.grid()->IsBipartite() ? 2U
                                                     : 3U))
    return NoColouring("this grid needs more `colors`");
  for (uint32_t site = 0;
       site < graph.vertices() && !(input.fields.empty() && taken.empty());
       ++site) {
    const auto beside = taken.find(site);
    const auto is_allowed = [&](uint32_t colour) {
      return input.field(site, colour) > -HUGE_VAL &&
             (beside == taken.end() || !beside->second.contains(colour));
    };
    if (const auto clamp = input.clamps.find(site);
        clamp != input.clamps.end() && !is_allowed(clamp->second))
      return NoColouring("`clamp` gives site ", graph.NameOf(site),
                         " the colour ", clamp->second,
                         ", which `fields` or a clamped neighbour forbids");
    uint32_t colour = 0;
    while (colour < input.colours && !is_allowed(colour)) ++colour;
    if (colour == input.colours)
      return NoColouring("`fields` and any clamped neighbours leave site ",
                         graph.NameOf(site), " no colour");
  }
  return absl::OkStatus();
}

}  // namespace

Graph PottsInput::Couplings() const {
  Graph couplings = graph.Build();
  std::erase_if(couplings.edges,
                [](const Edge& edge) { return edge.from == edge.to; });
  for (Edge& edge : couplings.edges)
    edge.weight = edge.weight != 0 ? edge.weight * beta : 0;
  if (beta == -HUGE_VAL)
    std::erase_if(couplings.edges,
                  [](const Edge& edge) { return edge.weight == 0; });
  return couplings;
}

absl::StatusOr<PottsInput> CheckPotts(const v1::Potts& message) {
  RO_ASSIGN_OR_RETURN(GraphInput graph,
                      GraphInput::Check(message, {.negative_weights = true}));
  PottsInput input{std::move(graph), message.colors(), message.beta()};
  if (message.has_fields()) {
    RO_RETURN_IF_ERROR(CheckColourFields(message, input));
  } else if (!message.has_colors()) {
    return Invalid("colors",
                   "`colors` is required: a whole number from 1 to 1000000; or "
                   "give `fields`");
  }
  RO_ASSIGN_OR_RETURN(input.clamps,
                      input.graph.FindClamps(message.clamp(), input.warnings));
  for (const auto& [site, colour] : input.clamps) {
    if (colour < 0 || std::cmp_greater_equal(colour, input.colours))
      return Invalid("clamp", "`clamp`: a colour must be from 0 to ",
                     input.colours - 1, "; got ", colour);
  }
  RO_RETURN_IF_ERROR(CheckAllowed(input));
  return input;
}

Sites PottsSites(const PottsInput& input) {
  Sites sites{{input.colours, input.Couplings(), input.fields,
               [](uint32_t a, uint32_t b) { return a == b ? 1.0 : 0.0; }}};
  if (input.clamps.empty() && input.colours > 1) return sites;
  models::SiteLaw& law = sites.law;
  const Graph whole = std::exchange(law.graph, {});
  law.fields.clear();
  constexpr int32_t kFree = -1;
  std::vector<int32_t> held(whole.vertices, input.colours > 1 ? kFree : 0);
  for (const auto& [site, colour] : input.clamps) held[site] = colour;
  std::vector<uint32_t> number(whole.vertices);
  for (uint32_t site = 0; site < whole.vertices; ++site) {
    if (held[site] != kFree) {
      sites.left_out += input.field(site, held[site]);
      continue;
    }
    number[site] = law.graph.vertices++;
    for (uint32_t colour = 0; colour < input.colours; ++colour)
      law.fields.push_back(input.field(site, colour));
  }
  std::vector<double> pulls(law.fields.size());
  for (auto [u, v, weight] : whole.edges) {
    if (held[u] != kFree) std::swap(u, v);
    if (held[v] == kFree) {
      law.graph.edges.push_back({number[u], number[v], weight});
    } else if (held[u] == kFree) {
      pulls[size_t{number[u]} * input.colours + held[v]] += weight;
    } else if (held[u] == held[v]) {
      sites.left_out += weight;
    }
  }
  // Huge pulls that balance would swamp the fields, so a site's strongest comes
  // off first.
  for (size_t first = 0; first < pulls.size(); first += input.colours) {
    const double strongest = std::max(
        std::ranges::max(std::span(pulls).subspan(first, input.colours)),
        -DBL_MAX);
    sites.left_out += strongest;
    for (size_t i = first; i < first + input.colours; ++i)
      law.fields[i] += pulls[i] - strongest;
  }
  sites.finish = [held, free = law.graph.vertices](std::span<int32_t> values) {
    for (size_t site = held.size(), left = free; site-- > 0;)
      values[site] = held[site] == kFree ? values[--left] : held[site];
  };
  return sites;
}

}  // namespace readonce::catalog
