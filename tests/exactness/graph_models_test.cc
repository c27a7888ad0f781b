// Checks the models on graphs against their known laws: Ising networks, random
// clusters, Potts, the lattice gas, spanning trees and Markov chains.
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "daemon/shapes/graph.h"
#include "tests/support/draw.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

using Values = std::vector<int>;
using WeightedEdges = std::vector<Edge>;

std::string GraphText(int vertices, const WeightedEdges& edges) {
  std::string text = absl::StrCat("graph { vertices: ", vertices);
  for (const auto& [u, v, weight] : edges)
    absl::StrAppend(&text, " u: ", u, " v: ", v, " weight: ", weight);
  return text + " } ";
}

// A repeated edge, a loop, a weight of 0, a vertex of degree 5 and an isolated
// one.
WeightedEdges Untidy() {
  return {{0, 1, 1}, {1, 2, 0.5}, {2, 0, 2},   {1, 0, 0.7},
          {3, 3, 1}, {2, 3, 0},   {0, 3, 1.2}, {0, 2, 0.3}};
}

WeightedEdges Unweighted(const EdgeList& edges) {
  WeightedEdges weighted;
  for (const auto& [u, v] : edges)
    weighted.push_back({static_cast<uint32_t>(u), static_cast<uint32_t>(v), 1});
  return weighted;
}

TEST(IsingNetwork,
     HasTheJointLawWithSignedWeightsThresholdsEitherCodingAndClamps) {
  const std::vector<double> weights = {
      0,   0.8, -0.9, 0,    0.3, 0.8, 0,   0.4, -1.1, 0, -0.9, 0.4, 0,
      0.6, 0,   0,    -1.1, 0.6, 0,   0.5, 0.3, 0,    0, 0.5,  0};
  const std::vector<double> thresholds = {0.3, -0.5, 0.1, 0, -0.8};
  for (const int low : {-1, 0}) {
    for (const bool clamped : {false, true}) {
      ExpectEnumerated(
          absl::StrCat("ising { method: 'heat-bath' beta: 0.8 weights { rows: "
                       "5 columns: 5 values: [",
                       absl::StrJoin(weights, ","),
                       "] } thresholds { rows: 5 columns: 1 values: [",
                       absl::StrJoin(thresholds, ","), "] } responses: [", low,
                       ", 1] ", clamped ? "clamp { node: 2 value: 1 } }" : "}"),
          5, 3, -1, [&](const Values& s) {
            double energy = 0;
            for (int i = 0; i < 5; ++i) {
              if ((s[i] != low && s[i] != 1) || (clamped && s[2] != 1))
                return 0.0;
              energy += thresholds[i] * s[i];
              for (int j = 0; j < i; ++j)
                energy += weights[5 * i + j] * s[i] * s[j];
            }
            return std::exp(0.8 * energy);
          });
    }
  }
}

TEST(IsingThroughClusters, HasTheJointLawWithAFieldOfEitherSignOrNone) {
  for (const double field : {0.0, 0.3, -0.4}) {
    ExpectEnumerated(
        absl::StrCat("ising { method: 'random-cluster' beta: 0.4 field: ",
                     field, " ", GraphText(5, Untidy()), "}"),
        5, 3, -1, [&](const Values& s) {
          double energy = field * std::accumulate(s.begin(), s.end(), 0);
          for (const auto& [u, v, weight] : Untidy())
            energy += weight * s[u] * s[v];
          return std::count(s.begin(), s.end(), 0) > 0 ? 0
                                                       : std::exp(0.4 * energy);
        });
  }
}

TEST(IsingThroughClusters, HasOnsagersEnergyInTheColdWhereThePilotChoosesIt) {
  constexpr double kBeta = 0.6;
  const double per_site = OnsagerBondSum(kBeta);
  const EdgeList edges = GridEdges(24, 24, true);
  EXPECT_TRUE(Agrees(
      HasMean(Draw({"ising { grid: [24, 24] periodic: true beta: 0.6 }", 3000},
                   [&](const v1::Sample& sample) {
                     double sum = 0;
                     for (const auto& [u, v] : edges)
                       sum += sample.values(u) * sample.values(v);
                     return sum / (24 * 24);
                   }),
              per_site)));
}

double ClusterWeight(const Values& open, int vertices,
                     const WeightedEdges& edges, double p, double q) {
  Values cluster(vertices);
  std::iota(cluster.begin(), cluster.end(), 0);
  double weight = std::pow(q, vertices);
  for (size_t i = 0; i < edges.size(); ++i) {
    const double closed = std::pow(1 - p, edges[i].weight);
    weight *= open[i] != 0 ? 1 - closed : closed;
    const int from = cluster[edges[i].from];
    const int to = cluster[edges[i].to];
    if (open[i] == 0 || from == to) continue;
    std::replace(cluster.begin(), cluster.end(), from, to);
    weight /= q;
  }
  return weight;
}

TEST(RandomCluster, HasTheJointLawOnAGridAndOnAnUntidyGraph) {
  ExpectEnumerated(
      "random_cluster { grid: [2, 3] periodic: true p: 0.6 q: 2.7 }", 9, 2, 0,
      [](const Values& open) {
        return ClusterWeight(open, 6, Unweighted(GridEdges(2, 3, true)), 0.6,
                             2.7);
      });
  ExpectEnumerated(
      "random_cluster { p: 0.55 q: 4 " + GraphText(5, Untidy()) + "}", 8, 2, 0,
      [](const Values& open) {
        return ClusterWeight(open, 5, Untidy(), 0.55, 4);
      });
}

TEST(IsingThroughClusters, HasTheJointLawOnATorus) {
  const EdgeList edges = GridEdges(3, 3, true);
  ExpectEnumerated(
      "ising { method: 'random-cluster' grid: [3, 3] periodic: true beta: 0.3 "
      "}",
      9, 3, -1, [&](const Values& spins) {
        if (std::ranges::count(spins, 0) > 0) return 0.0;
        int sum = 0;
        for (const auto& [u, v] : edges) sum += spins[u] * spins[v];
        return std::exp(0.3 * sum);
      });
}

// Given its neighbours, a site takes each colour with a known probability.
TEST(Potts, AtItsCriticalPointEachColourFollowsItsNeighbours) {
  const double beta = std::log(1 + std::sqrt(3));
  const EdgeList edges = GridEdges(12, 12, true);
  const auto errors = Draw(
      {absl::StrCat("potts { grid: [12, 12] periodic: true colors: 3 beta: ",
                    beta, " }"),
       1500, Blocks::kShort},
      [&](const v1::Sample& sample) {
        std::vector<std::array<int, 3>> around(144);
        for (const auto& [u, v] : edges) {
          ++around[u][sample.values(v)];
          ++around[v][sample.values(u)];
        }
        double error = 0;
        for (int site = 0; site < 144; ++site) {
          double total = 0;
          double agreeing = 0;
          for (const int count : around[site]) {
            total += std::exp(beta * count);
            agreeing += count * std::exp(beta * count);
          }
          error += around[site][sample.values(site)] - agreeing / total;
        }
        return error;
      });
  EXPECT_TRUE(Agrees(HasMean(errors, 0)));
}

TEST(Potts, HasTheJointLaw) {
  ExpectEnumerated("potts { method: 'random-cluster' colors: 3 beta: 0.7 " +
                       GraphText(5, Untidy()) + "}",
                   5, 3, 0, [](const Values& colours) {
                     double energy = 0;
                     for (const auto& [u, v, weight] : Untidy())
                       energy += colours[u] == colours[v] ? weight : 0;
                     return std::exp(0.7 * energy);
                   });
}

TEST(LatticeGas, HasTheJointLaw) {
  const EdgeList edges = GridEdges(3, 3, true);
  ExpectEnumerated(
      "lattice_gas { grid: [3, 3] periodic: true fugacity: 1.2 }", 9, 2, 0,
      [&](const Values& full) {
        const bool clash =
            std::any_of(edges.begin(), edges.end(), [&](auto edge) {
              return full[edge.first] + full[edge.second] == 2;
            });
        return clash ? 0
                     : std::pow(1.2,
                                std::accumulate(full.begin(), full.end(), 0));
      });
}

// `root` is -1 if any will do.
void ExpectTrees(const std::string& fields, int vertices,
                 const WeightedEdges& edges, bool directed, int root) {
  ExpectEnumerated("spanning_tree { " + fields + " }", vertices, vertices + 1,
                   -1, [&](const Values& parents) {
                     if (std::count(parents.begin(), parents.end(), -1) != 1 ||
                         (root >= 0 && parents[root] != -1))
                       return 0.0;
                     double product = 1;
                     for (int vertex = 0; vertex < vertices; ++vertex) {
                       int above = vertex;
                       for (int steps = 0; steps < vertices && above >= 0;
                            ++steps)
                         above = parents[above];
                       double weight = parents[vertex] < 0 ? 1 : 0;
                       for (const auto& [u, v, own] : edges) {
                         const auto is = [&](int from, int to) {
                           return from == vertex && to == parents[vertex];
                         };
                         if (is(u, v) || (!directed && is(v, u))) weight += own;
                       }
                       product *= above < 0 ? weight : 0;
                     }
                     return product;
                   });
}

class TreeMethod : public ::testing::TestWithParam<const char*> {};

TEST_P(TreeMethod, GivesEachTreeItsWeight) {
  const std::string method = absl::StrCat("method: '", GetParam(), "' ");
  ExpectTrees(method + GraphText(4, Untidy()), 4, Untidy(), false, 0);
  ExpectTrees(method + "grid: [2, 3] periodic: true root: 4", 6,
              Unweighted(GridEdges(2, 3, true)), false, 4);
  // Two weighted cycles, so Eulerian but not reversible.
  const WeightedEdges cycles = {{0, 1, 2}, {1, 2, 2}, {2, 3, 2}, {3, 0, 2},
                                {0, 2, 1}, {2, 1, 1}, {1, 0, 1}};
  ExpectTrees(method + "directed: true root: 1 " + GraphText(4, cycles), 4,
              cycles, true, 1);
  ExpectTrees(method + "directed: true " + GraphText(4, cycles), 4, cycles,
              true, -1);
}

// In a large grid, an edge far from the rim is in the tree half of the time. On
// a torus that is exact, with (vertices - 1) / edges.
TEST_P(TreeMethod, UsesAnEdgeOfATorusAsOftenAsKirchhoffSays) {
  const int side = GetParam() == std::string("direct") ? 5 : 33;
  EXPECT_TRUE(IsExact(
      Draw({absl::StrCat("spanning_tree { grid: [", side, ",", side,
                         "] periodic: true method: '", GetParam(), "' }"),
            2000},
           [](const v1::Sample& sample) -> Outcome {
             return sample.values(0) == 1 || sample.values(1) == 0 ? 1 : 0;
           }),
      {{0, side * side + 1}, {1, side * side - 1}}));
}

INSTANTIATE_TEST_SUITE_P(Methods, TreeMethod,
                         ::testing::Values("loop-erased", "aldous-broder",
                                           "direct"));

TEST(SpanningTree, OfAnyDigraphHasItsRootByWeight) {
  const WeightedEdges edges = {{0, 1, 3}, {1, 0, 0.5}, {1, 2, 1},
                               {2, 0, 2}, {3, 1, 1},   {3, 2, 4}};
  for (const std::string method : {"loop-erased", "direct"})
    ExpectTrees(
        "directed: true method: '" + method + "' " + GraphText(4, edges), 4,
        edges, true, -1);
}

TEST(SpanningTree, HasItsLawHoweverUnequalTheWeights) {
  const WeightedEdges edges = {{0, 1, 1e-40}, {0, 3, 3e-40}, {1, 2, 1},
                               {2, 3, 2},     {3, 1, 0.5},   {2, 4, 1e30},
                               {4, 1, 1e-9}};
  ExpectTrees(GraphText(5, edges), 5, edges, false, 0);
}

TEST(OneVertex, WorksInEveryModel) {
  for (const char* model :
       {"spanning_tree {", "spanning_tree { directed: true",
        "spanning_tree { method: 'aldous-broder'",
        "spanning_tree { method: 'direct'", "autonormal {",
        "autonormal { method: 'gibbs'",
        "ising { beta: 1 method: 'heat-bath' responses: [0, 1, 2]",
        "potts { beta: 1 colors: 1",
        "potts { beta: -1 colors: 3 method: 'heat-bath'", "ising { beta: 1",
        "ising { beta: 1 method: 'random-cluster'",
        "ising { beta: 1 clamp { node: 0 value: 1 }",
        "potts { beta: 1 colors: 2", "lattice_gas { fugacity: 1",
        "autogamma { shapes: 1 rates: 1"}) {
    ForEachSample({absl::StrCat(model, " graph { vertices: 1 } }"), 3},
                  [&](const v1::Sample& sample) {
                    EXPECT_EQ(sample.values_size() + sample.reals_size(), 1)
                        << model;
                  });
  }
}

void ExpectStationary(int size, const std::string& entries, const Law& law) {
  for (const char* method : {"coalescing-walks", "direct"}) {
    ExpectExact(
        absl::StrCat("markov { matrix { rows: ", size, " columns: ", size, " ",
                     entries, " } method: '", method, "' }"),
        30'000, [](const v1::Sample& sample) { return sample.values(0); }, law);
  }
}

// Two wells, between which the walk passes once in 10^3000 steps. It is
// reversible, so its law is a product of ratios.
TEST(Markov, HasTheStationaryLawOfAChainThatNeverMixes) {
  constexpr int kStates = 601;
  std::string entries;
  for (int state = 0; state < kStates; ++state) {
    const double up =
        state + 1 == kStates
            ? 0
            : (state == 0 ? 0.25 : (state <= 300 ? 0.5e-10 : 0.5));
    const double down = state == 0 ? 0 : (state <= 300 ? 0.5 : 0.5e-10);
    for (const auto& [to, chance] : {std::pair(state + 1, up),
                                     {state - 1, down},
                                     {state, 1 - up - down}}) {
      if (chance > 0)
        absl::StrAppend(&entries, " row: ", state, " column: ", to,
                        " values: ", absl::StrFormat("%.17g", chance));
    }
  }
  // State 1 has half the weight of state 0. Then it falls 299 times by 1e-10,
  // stays level once, and rises as often.
  ExpectExact(absl::StrCat("markov { matrix { rows: 601 columns: 601", entries,
                           " } method: 'direct' }"),
              10'000, [](const v1::Sample& sample) { return sample.values(0); },
              {{0, 2}, {1, 1}, {2, 1e-10}, {599, 1e-10}, {600, 1}});
}

TEST(Markov, HasTheStationaryLawOfAPeriodicChain) {
  ExpectStationary(
      4, "values: [0, 0.25, 0.75, 0,  0, 0, 0, 1,  0, 0, 0, 1,  1, 0, 0, 0]",
      {{0, 4}, {1, 1}, {2, 3}, {3, 4}});
}

// Both are birth-and-death chains, whose laws follow from detailed balance.
TEST(Markov, HasTheStationaryLawOfCountsAndOfRates) {
  for (const char* const method : {"direct", "coalescing-walks"}) {
    const auto expect = [&](const char* entries, const char* values,
                            const Law& law) {
      ExpectExact(
          absl::StrCat("markov { method: '", method, "' entries: '", entries,
                       "' matrix { rows: 3 columns: 3 values: [", values,
                       "] } }"),
          5'000, [](const v1::Sample& sample) { return sample.values(0); },
          law);
    };
    expect("counts", "30, 10, 0,  1, 0, 1,  0, 50, 150",
           {{0, 2}, {1, 1}, {2, 2}});
    expect("rates", "-2, 2, 0,  1, -7, 6,  0, 4, -4", {{0, 1}, {1, 2}, {2, 3}});
    expect("rates", "0, 2, 0,  1, 0, 6,  0, 4, 0", {{0, 1}, {1, 2}, {2, 3}});
  }
}

TEST(IsingWithScores, HasTheJointLawOfThoseNumbers) {
  for (const std::vector<double>& scores :
       {std::vector{-0.3, 1.1}, {-1.2, 0.1, 0.7}}) {
    const auto levels = static_cast<int>(scores.size());
    for (const char* const method :
         {"heat-bath", "elimination", "random-cluster"}) {
      if (levels > 2 && absl::string_view(method) == "random-cluster") continue;
      ExpectEnumerated(
          absl::StrCat("ising { grid: [2, 2] beta: 0.6 field: 0.4 delta: 0.2 "
                       "clamp { node: 3 value: 1 } method: '",
                       method, "' responses: [0, 1", levels > 2 ? ", 2" : "",
                       "] scores: [", absl::StrJoin(scores, ","), "] }"),
          4, levels, 0, [&](const std::vector<int>& at) {
            double energy = 0;
            for (const auto& [u, v] : GridEdges(2, 2, false))
              energy += scores[at[u]] * scores[at[v]];
            for (const int level : at)
              energy += scores[level] * (0.4 - 0.2 * scores[level]);
            return at[3] == 1 ? std::exp(0.6 * energy) : 0;
          });
    }
  }
}

TEST(Markov, HasTheStationaryLawOfASluggishSparseChainWithATransientState) {
  ExpectStationary(3,
                   "row: [0, 0, 1, 1, 2] column: [0, 1, 0, 1, 0] values: "
                   "[0.999999999, 1e-9, 3e-9, 0.999999997, 1]",
                   {{0, 3}, {1, 1}});
}

}  // namespace
}  // namespace readonce::testing
