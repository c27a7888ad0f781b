#include "daemon/catalog/ising_answers.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "daemon/versions/protobuf.h"

namespace readonce::catalog {
namespace {

// A larger network has a statistic only for each pair that has a weight.
constexpr uint32_t kMostNodesForAllPairs = 500;

size_t LevelOf(int32_t response, const models::IsingParameters& parameters) {
  return std::ranges::lower_bound(parameters.responses, response) -
         parameters.responses.begin();
}

// With thresholds by response, the statistics end with how often each response
// occurs: at each node if `by_node`, and else in all.
Statistics WithResponseCounts(Statistics plain,
                              const std::shared_ptr<const IsingInput>& input,
                              bool by_node) {
  const std::vector<int32_t>& responses = input->parameters.responses;
  if (input->parameters.by_response.empty()) return plain;
  const size_t first = plain.names.size();
  for (uint32_t node = 0; node < (by_node ? input->graph.vertices() : 1);
       ++node) {
    for (const int32_t response : responses)
      plain.names.push_back(absl::StrCat(
          by_node ? input->graph.NameOf(node) : "spin", "=", response));
  }
  plain.of = [=, of = plain.of, size = plain.names.size(),
              stride = by_node ? responses.size() : 0](
                 const v1::Sample& sample, entropy::BitStream& bits) {
    std::vector<double> values = of(sample, bits);
    values.resize(size);
    for (int node = 0; node < sample.values_size(); ++node)
      ++values[first + node * stride +
               LevelOf(sample.values(node), input->parameters)];
    return values;
  };
  return plain;
}

std::vector<double> ScoresOf(SiteModel::State state,
                             const models::IsingParameters& parameters) {
  std::vector<double> scores(state.begin(), state.end());
  for (size_t i = 0; !parameters.scores.empty() && i < state.size(); ++i)
    scores[i] = parameters.scores[LevelOf(state[i], parameters)];
  return scores;
}

double SumOverEdges(const Graph& graph, const std::vector<double>& scores) {
  double sum = 0;
  for (const auto& [u, v, weight] : graph.edges)
    sum += u != v ? weight * scores[u] * scores[v] : 0;
  return sum;
}

Statistics NetworkStatistics(const std::shared_ptr<const IsingInput>& input) {
  const GraphInput& graph = input->graph;
  std::vector<Edge> pairs;
  if (graph.vertices() > kMostNodesForAllPairs) pairs = graph.Build().edges;
  for (uint32_t u = 0;
       graph.vertices() <= kMostNodesForAllPairs && u < graph.vertices(); ++u) {
    for (uint32_t v = u + 1; v < graph.vertices(); ++v) pairs.push_back({u, v});
  }
  const auto name_of = [&](uint32_t node) {
    return graph.names().empty() ? absl::StrCat(node) : graph.names()[node];
  };
  const bool has_squares = !input->parameters.deltas.empty();
  Statistics statistics;
  for (const Edge& pair : pairs)
    statistics.names.push_back(
        absl::StrCat(name_of(pair.from), ":", name_of(pair.to)));
  for (uint32_t node = 0; node < graph.vertices(); ++node)
    statistics.names.push_back(name_of(node));
  for (uint32_t node = 0; has_squares && node < graph.vertices(); ++node)
    statistics.names.push_back(name_of(node) + "^2");
  statistics.of = [input, has_squares, pairs = std::move(pairs)](
                      const v1::Sample& sample, entropy::BitStream& bits) {
    const std::vector<double> scores =
        ScoresOf(versions::SpanOf(sample.values()), input->parameters);
    std::vector<double> values;
    for (const Edge& pair : pairs)
      values.push_back(scores[pair.from] * scores[pair.to]);
    values.insert(values.end(), scores.begin(), scores.end());
    for (size_t i = 0; has_squares && i < scores.size(); ++i)
      values.push_back(scores[i] * scores[i]);
    bits.Charge(2 * static_cast<double>(values.size()));
    return values;
  };
  return statistics;
}

// The log weight that `law` gives to the state with every site at level 0.
double WeightOfLowest(const models::SiteLaw& law) {
  double sum = 0;
  for (uint32_t site = 0; site < law.graph.vertices; ++site)
    sum += law.field(site, 0);
  for (const Edge& edge : law.graph.edges) sum += edge.weight * law.bond(0, 0);
  return sum;
}

}  // namespace

double NetworkStatisticsBytes(const IsingInput& input) {
  const GraphInput& graph = input.graph;
  size_t longest = 10;  // The digits of a node's number.
  for (const std::string& name : graph.names())
    longest = std::max(longest, name.size());
  const double nodes = graph.vertices();
  // Each name is held in the model, in the header and in the header's bytes.
  return 3 * (64 + 2 * static_cast<double>(longest)) *
         (2 * nodes + static_cast<double>(input.parameters.by_response.size()) +
          (nodes > kMostNodesForAllPairs ? static_cast<double>(graph.edges())
                                         : nodes * nodes / 2));
}

Statistics IsingStatistics(const std::shared_ptr<const IsingInput>& input,
                           bool is_network) {
  if (is_network)
    return WithResponseCounts(NetworkStatistics(input), input,
                              /*by_node=*/true);
  std::vector<std::string> names = {"bonds", "spins"};
  if (!input->parameters.deltas.empty()) names.emplace_back("squares");
  const Statistics sums = {
      names, [input, size = names.size(), graph = input->graph.Build()](
                 const v1::Sample& sample, entropy::BitStream& bits) {
        const std::vector<double> scores =
            ScoresOf(versions::SpanOf(sample.values()), input->parameters);
        std::vector<double> values = {SumOverEdges(graph, scores), 0, 0};
        for (const double score : scores) {
          values[1] += score;
          values[2] += score * score;
        }
        bits.Charge(2 *
                    static_cast<double>(graph.edges.size() + scores.size()));
        values.resize(size);
        return values;
      }};
  return WithResponseCounts(sums, input, /*by_node=*/false);
}

Sites IsingSites(const std::shared_ptr<const IsingInput>& input) {
  const models::FreeSpins spins(input->graph.Build(), input->parameters);
  return {spins.law(), std::bind_front(&models::FreeSpins::Responses::Fill,
                                       spins.responses())};
}

SiteModel IsingSiteModel(const std::shared_ptr<const IsingInput>& input) {
  const auto log_weight = [input,
                           graph = std::make_shared<const Graph>(
                               input->graph.Build())](SiteModel::State state) {
    const models::IsingParameters& given = input->parameters;
    for (const auto& [node, response] : given.clamps) {
      if (state[node] != response) return -HUGE_VAL;
    }
    const std::vector<double> scores = ScoresOf(state, given);
    double sum = SumOverEdges(*graph, scores);
    for (size_t i = 0; i < scores.size(); ++i) {
      const double delta = given.deltas.empty()
                               ? 0
                               : given.deltas[given.deltas.size() > 1 ? i : 0];
      sum += scores[i] * (given.field +
                          (given.thresholds.empty() ? 0 : given.thresholds[i]) -
                          delta * scores[i]);
      if (!given.by_response.empty())
        sum += given.by_response[i * given.responses.size() +
                                 LevelOf(state[i], given)];
    }
    return given.beta * sum;
  };
  const models::IsingParameters& given = input->parameters;
  SiteModel model{
      given.responses,
      log_weight,
      [input, log_weight] {
        // What the law leaves out is the same in every state, such as this.
        Sites sites = IsingSites(input);
        std::vector<int32_t> lowest(input->graph.vertices());
        sites.finish(lowest);
        sites.left_out = log_weight(lowest) - WeightOfLowest(sites.law);
        return sites;
      },
      {"beta", [beta = given.beta](double t) { return beta * t; },
       [log_weight](SiteModel::State state, double /*t*/) {
         return log_weight(state);
       },
       static_cast<double>(input->graph.vertices() - given.clamps.size()) *
           std::log(static_cast<double>(given.responses.size()))}};
  if (given.clamps.empty() && given.beta != 0)
    model.least_work = LeastTableWork(input->graph, given.responses.size());
  return model;
}

}  // namespace readonce::catalog
