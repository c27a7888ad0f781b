#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "absl/strings/str_join.h"
#include "daemon/catalog/cftp_sampler.h"
#include "daemon/catalog/choices.h"
#include "daemon/catalog/entries.h"
#include "daemon/catalog/inputs.h"
#include "daemon/models/spins/grid_ising.h"
#include "daemon/models/spins/network_ising.h"
#include "daemon/models/spins/random_cluster.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// On a larger grid only the bit-sliced heat bath is tried unasked.
constexpr uint32_t kMostSitesForGraphs = 1 << 21;

// As the user states it.
struct IsingInput {
  GraphInput graph;
  double beta = 1;
  double field = 0;
  std::vector<double> thresholds = {};  // By node, or empty.
  std::array<int32_t, 2> responses = {-1, 1};
  std::map<uint32_t, int32_t> clamps = {};
};

// The same law, for spins of -1 and 1 on the nodes that are free, with beta and
// the clamped neighbours folded into the couplings and the fields.
struct FreeSpins {
  explicit FreeSpins(const IsingInput& input)
      : responses(input.responses), fixed(input.graph.vertices()) {
    // A response is middle + half * spin.
    const double middle = (responses[0] + responses[1]) / 2.0;
    const double half = responses[1] - middle;
    std::vector<uint32_t> number(fixed.size());
    for (uint32_t node = 0; node < fixed.size(); ++node) {
      if (input.clamps.contains(node)) {
        fixed[node] = input.clamps.at(node);
        continue;
      }
      number[node] = couplings.vertices++;
      nodes.push_back(node);
      fields.push_back(
          input.beta * half *
          (input.field +
           (input.thresholds.empty() ? 0 : input.thresholds[node])));
    }
    for (const auto& [u, v, weight] : input.graph.Build().edges) {
      const auto is_free = [&](uint32_t node) {
        return !input.clamps.contains(node);
      };
      for (const auto& [own, other] : {std::pair(u, v), std::pair(v, u)}) {
        if (is_free(own))
          fields[number[own]] += input.beta * half * weight *
                                 (is_free(other) ? middle : fixed[other]);
      }
      if (is_free(u) && is_free(v))
        couplings.edges.push_back(
            {number[u], number[v], input.beta * half * half * weight});
    }
  }

  bool IsFerromagnet() const {
    const auto has = [&](auto test) {
      return std::any_of(fields.begin(), fields.end(), test);
    };
    return !(has([](double field) { return field > 0; }) &&
             has([](double field) { return field < 0; })) &&
           std::all_of(
               couplings.edges.begin(), couplings.edges.end(),
               [](const models::Edge& edge) { return edge.weight >= 0; });
  }

  template <typename IsUp>
  void Encode(IsUp is_up, v1::Sample& sample) const {
    sample.mutable_values()->Add(fixed.begin(), fixed.end());
    for (size_t i = 0; i < nodes.size(); ++i)
      sample.set_values(static_cast<int>(nodes[i]),
                        responses[is_up(i) ? 1 : 0]);
  }

  std::array<int32_t, 2> responses;
  std::vector<int32_t> fixed;  // By node; 0 if it is free.
  std::vector<uint32_t> nodes;
  models::Graph couplings;
  std::vector<double> fields;
};

Method HeatBathMethod() {
  return {"heat-bath",
          "bring beta closer to 0 (on a grid the critical value is 0.44), use "
          "fewer sites"};
}

std::unique_ptr<Sampler> NewNetworkHeatBath(const IsingInput& input) {
  const auto spins = std::make_shared<const FreeSpins>(input);
  return NewCftpSampler(
      models::NetworkIsing(spins->couplings, spins->fields), HeatBathMethod(),
      [spins](const auto& /*model*/, const std::vector<uint8_t>& state,
              entropy::BitStream& /*bits*/, v1::Sample& sample) {
        spins->Encode([&](size_t i) { return state[i] != 0; }, sample);
      });
}

std::unique_ptr<Sampler> NewGridHeatBath(const IsingInput& input) {
  return NewCftpSampler(
      models::GridIsing({*input.graph.grid(), input.beta, input.field}),
      HeatBathMethod(),
      [sites = input.graph.vertices()](
          const models::GridIsing& model, const models::GridIsing::State& state,
          entropy::BitStream& /*bits*/, v1::Sample& sample) {
        model.Unpack(state, ValuesOf(sample, sites));
      });
}

// Edwards and Sokal's coupling. A field is an edge to one more spin, the ghost.
std::unique_ptr<Sampler> NewThroughClusters(const IsingInput& input) {
  const auto spins = std::make_shared<const FreeSpins>(input);
  models::Graph graph = spins->couplings;
  double sign = 0;
  for (uint32_t site = 0; site < spins->fields.size(); ++site) {
    if (spins->fields[site] == 0) continue;
    sign = spins->fields[site];
    graph.edges.push_back({site, graph.vertices, std::abs(sign)});
  }
  if (sign != 0) ++graph.vertices;
  for (models::Edge& edge : graph.edges) edge.weight *= 2;
  return NewCftpSampler(
      models::RandomCluster(graph, 2, /*has_ghost=*/sign != 0),
      {"random-cluster",
       "move beta away from its critical value, use fewer sites"},
      [spins, sign](const models::RandomCluster& model,
                    const std::vector<uint8_t>& state, entropy::BitStream& bits,
                    v1::Sample& sample) {
        const std::vector<uint32_t> colours = model.Colour(state, 2, bits);
        spins->Encode([&](size_t i) { return (colours[i] == 0) == (sign > 0); },
                      sample);
      });
}

absl::StatusOr<GraphInput> CheckWeights(const v1::Matrix& weights,
                                        std::vector<std::string>& notes) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("weights", weights));
  RO_ASSIGN_OR_RETURN(models::Graph graph, view.ToGraph());
  std::map<std::pair<uint32_t, uint32_t>, double> entries;
  for (const auto& [row, column, value] : graph.edges)
    entries[{row, column}] += value;
  const auto at = [&](uint32_t row, uint32_t column) {
    const auto entry = entries.find({row, column});
    return entry == entries.end() ? 0 : entry->second;
  };
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, value] = view[i];
    // Allows for the last digits of a matrix that was computed.
    if (value != 0 && std::abs(at(row, column) - at(column, row)) >
                          1e-12 * (1 + std::abs(value))) {
      return Invalid(view.WhereIs(i),
                     "the matrix must be symmetric, but entry (", row, ", ",
                     column, ") is ", at(row, column), " and entry (", column,
                     ", ", row, ") is ", at(column, row), ", counting from 0");
    }
  }
  if (std::any_of(
          graph.edges.begin(), graph.edges.end(),
          [](const models::Edge& edge) { return edge.from == edge.to; })) {
    notes.emplace_back("the diagonal of the weights is ignored");
  }
  std::erase_if(graph.edges,
                [](const models::Edge& edge) { return edge.from >= edge.to; });
  return GraphInput(std::move(graph), weights.names());
}

// If both lists have names, the thresholds may come in any order.
absl::StatusOr<std::vector<double>> CheckThresholds(
    const v1::Matrix& thresholds, const v1::Layout& layout, uint32_t nodes) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("thresholds", thresholds));
  if (!view.dense() || static_cast<uint32_t>(view.size()) != nodes) {
    return Invalid("thresholds must have one number for each of the ", nodes,
                   " nodes; got ", view.size());
  }
  std::vector<double> values(thresholds.values().begin(),
                             thresholds.values().end());
  std::map<std::string, double> by_name;
  for (int i = 0; i < thresholds.names_size(); ++i)
    by_name[thresholds.names(i)] = values[i];
  const auto is_named = [&](const std::string& name) {
    return by_name.contains(name);
  };
  const auto& names = layout.names();
  if (by_name.size() < nodes ||
      std::none_of(names.begin(), names.end(), is_named))
    return values;
  if (const auto missing =
          std::find_if_not(names.begin(), names.end(), is_named);
      missing != names.end()) {
    return Invalid("thresholds has no entry named ", *missing);
  }
  for (uint32_t node = 0; node < nodes; ++node)
    values[node] = by_name[names[static_cast<int>(node)]];
  return values;
}

absl::Status CheckResponses(const v1::Ising& message, IsingInput& input) {
  if (!message.responses().empty())
    input.responses = {message.responses(0), message.responses(1)};
  if (input.responses[0] == input.responses[1])
    return Invalid("responses must be two different values");
  for (const v1::Clamp& clamp : message.clamp()) {
    if (clamp.node() >= input.graph.vertices()) {
      return Invalid("clamp: a node must be from 0 to ",
                     input.graph.vertices() - 1, "; got ", clamp.node());
    }
    if (clamp.value() != input.responses[0] &&
        clamp.value() != input.responses[1]) {
      return Invalid("clamp: a value must be one of the responses, ",
                     absl::StrJoin(input.responses, " or "), "; got ",
                     clamp.value());
    }
    if (input.clamps.emplace(clamp.node(), clamp.value()).first->second !=
        clamp.value()) {
      return Invalid("clamp: node ", clamp.node(), " is given both values");
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Build> ChooseChains(const IsingInput& input,
                                   const std::string& method, Recipe& recipe) {
  const uint32_t sites = input.graph.vertices();
  const bool large = sites > kMostSitesForGraphs;
  const bool plain_grid = input.graph.grid() && input.thresholds.empty() &&
                          input.clamps.empty() &&
                          input.responses == std::array<int32_t, 2>{-1, 1};
  const bool ferromagnet = input.graph.grid() && (plain_grid || large)
                               ? plain_grid && input.beta >= 0
                               : FreeSpins(input).IsFerromagnet();
  const Contender clusters{[input] { return NewThroughClusters(input); },
                           100 * static_cast<double>(input.graph.edges())};
  if (method == "random-cluster") {
    if (ferromagnet) return clusters.build;
    return Invalid(
        "method random-cluster needs couplings of at least 0, and fields of "
        "one sign; use heat-bath");
  }
  Build heat_bath = [input] { return NewNetworkHeatBath(input); };
  if (plain_grid && large) {
    // Each row of an odd torus has sites on the seam, with tables of their own.
    recipe.shared_bytes = 6.0 * sites + 128.0 * input.graph.grid()->rows;
    recipe.lane_bytes = 10.0 * sites;
    return [input] { return NewGridHeatBath(input); };
  }
  if (plain_grid) {
    heat_bath = [input, thrifty = heat_bath] {
      return NewBySource([input] { return NewGridHeatBath(input); }, thrifty);
    };
  }
  if (!ferromagnet || method == "heat-bath") return heat_bath;
  std::vector<Contender> contenders = {{heat_bath}, clusters};
  if (plain_grid && input.field == 0 && input.beta > 0.435)
    std::swap(contenders[0], contenders[1]);
  return [contenders] { return NewCheapest(contenders); };
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Ising& message) {
  if ((message.has_weights() ? 1 : 0) + (message.has_graph() ? 1 : 0) +
          (message.grid().empty() ? 0 : 1) !=
      1) {
    return Invalid(
        "give one of grid (--grid RxC), graph (--graph FILE) and weights "
        "(--weights FILE)");
  }
  if (message.has_weights() && message.periodic())
    return Invalid("periodic goes only with grid");
  if (!message.has_weights() && !message.has_beta()) {
    return Invalid("beta is required: a finite number from -1e+06 to 1e+06");
  }
  std::vector<std::string> notes;
  RO_ASSIGN_OR_RETURN(
      GraphInput graph,
      message.has_weights()
          ? CheckWeights(message.weights(), notes)
          : GraphInput::Check(message, {.negative_weights = true}));
  IsingInput input{std::move(graph), message.has_beta() ? message.beta() : 1,
                   message.field()};
  RO_RETURN_IF_ERROR(CheckResponses(message, input));
  const auto [low, high] = std::minmax(input.responses[0], input.responses[1]);
  Recipe recipe = input.graph.StartRecipe(low, high);
  recipe.notes.insert(recipe.notes.end(), notes.begin(), notes.end());
  if (message.has_thresholds()) {
    RO_ASSIGN_OR_RETURN(input.thresholds,
                        CheckThresholds(message.thresholds(), recipe.layout,
                                        input.graph.vertices()));
  }
  RO_ASSIGN_OR_RETURN(recipe.build,
                      ChooseChains(input, message.method(), recipe));
  return recipe;
}

}  // namespace readonce::catalog
