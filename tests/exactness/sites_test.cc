// Elimination, and the chains for more than two levels.
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "daemon/shapes/graph.h"
#include "tests/support/draw.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

// Frustrated, with a repeated edge, a loop and a vertex on its own.
constexpr const char* kKnot =
    "graph { vertices: 5 u: [0, 1, 2, 1, 3, 0, 2] v: [1, 2, 0, 0, 3, 3, 3] "
    "weight: [1, -0.8, 0.6, -0.3, 5, 0.7, -0.5] } ";
constexpr std::array<Edge, 5> kKnotsEdges = {
    {{0, 1, 0.7}, {1, 2, -0.8}, {2, 0, 0.6}, {0, 3, 0.7}, {2, 3, -0.5}}};

class SiteMethod : public ::testing::TestWithParam<const char*> {
 protected:
  static std::string By(const std::string& model) {
    return absl::StrCat(model, " method: '", GetParam(), "' }");
  }
};

TEST_P(SiteMethod, GivesOrderedResponsesTheirJointLaw) {
  constexpr std::array kThresholds = {0.3, -0.5, 0.1, 0.0, -0.2};
  constexpr std::array kDeltas = {0.4, 0.1, -0.1, 0.3, 0.5};
  for (const std::vector<int>& responses :
       {std::vector{0, 1}, {-1, 0, 1}, {2, -1, 0, 1}, {-1, 1, 2}}) {
    const bool clamped = responses.size() == 4;
    ExpectEnumerated(
        By(absl::StrCat("ising { beta: 0.6 field: 0.1 ", kKnot, "responses: [",
                        absl::StrJoin(responses, ","), "] delta: [",
                        absl::StrJoin(kDeltas, ","),
                        "] thresholds { rows: 5 columns: 1 values: [",
                        absl::StrJoin(kThresholds, ","), "] }",
                        clamped ? " clamp { node: 2 value: 2 }" : "")),
        5, 4, -1, [&](const std::vector<int>& s) {
          double energy = 0;
          for (int i = 0; i < 5; ++i) {
            if (std::count(responses.begin(), responses.end(), s[i]) == 0)
              return 0.0;
            energy += (0.1 + kThresholds[i]) * s[i] - kDeltas[i] * s[i] * s[i];
          }
          for (const auto& [u, v, weight] : kKnotsEdges)
            energy += weight * s[u] * s[v];
          return clamped && s[2] != 2 ? 0 : std::exp(0.6 * energy);
        });
  }
}

TEST_P(SiteMethod, GivesColoursWithFieldsAndSignedCouplingsTheirJointLaw) {
  for (const auto& [colours, beta] : {std::pair(2, 1.0), {3, 1.3}, {4, -0.9}}) {
    std::vector<double> fields(size_t{5} * colours);
    for (size_t i = 0; i < fields.size(); ++i)
      fields[i] = static_cast<double>(i * i % 7) / 4 - 0.5;
    ExpectEnumerated(
        By(absl::StrCat("potts { beta: ", beta, " ", kKnot,
                        "fields { rows: 5 columns: ", colours, " values: [",
                        absl::StrJoin(fields, ","), "] }")),
        5, colours, 0,
        [&, colours = colours, beta = beta](const std::vector<int>& s) {
          double energy = 0;
          for (int i = 0; i < 5; ++i) energy += fields[i * colours + s[i]];
          for (const auto& [u, v, weight] : kKnotsEdges)
            energy += s[u] == s[v] ? beta * weight : 0;
          return std::exp(energy);
        });
  }
}

TEST_P(SiteMethod, GivesProperColouringsEqualWeight) {
  ExpectEnumerated(
      By("potts { beta: -1000 colors: 7 grid: [2, 2]"), 4, 7, 0,
      [](const std::vector<int>& s) {
        return s[0] != s[1] && s[0] != s[2] && s[1] != s[3] && s[2] != s[3] ? 1
                                                                            : 0;
      });
  // Masks of two words. Two sites differ by each amount equally often.
  Law law = {{0, std::exp(-2)}};
  for (int gap = 1; gap < 70; ++gap) law[gap] = 1;
  ExpectExact(
      By("potts { beta: -2 colors: 70 grid: [1, 2]"), 10'000,
      [](const v1::Sample& sample) {
        return (sample.values(0) + 70 - sample.values(1)) % 70;
      },
      law);
}

TEST_P(SiteMethod, GivesAGridInSpaceItsJointLaw) {
  // The middle side is 1, and only the first is long enough to wrap.
  const EdgeList prism = {{0, 1}, {2, 3}, {4, 5}, {0, 2}, {2, 4},
                          {4, 0}, {1, 3}, {3, 5}, {5, 1}};
  ExpectExact(
      By("ising { grid: [3, 1, 2] periodic: true beta: -0.4 field: 0.3"),
      20'000, [](const v1::Sample& sample) { return UpSites(sample.values()); },
      IsingByEnumeration(6, prism, -0.4, 0.3));
  const EdgeList cube = {{0, 1}, {2, 3}, {4, 5}, {6, 7}, {0, 2}, {1, 3},
                         {4, 6}, {5, 7}, {0, 4}, {1, 5}, {2, 6}, {3, 7}};
  ExpectExact(
      By("ising { grid: [2, 2, 2] beta: 0.3"), 20'000,
      [](const v1::Sample& sample) { return UpSites(sample.values()); },
      IsingByEnumeration(8, cube, 0.3, 0));
}

TEST_P(SiteMethod, KeepsThresholdsBesideHugeCouplings) {
  const auto up = [](const v1::Sample& sample) {
    return UpSites(sample.values());
  };
  ExpectExact(
      By("ising { beta: 1 responses: [0, 1] graph { u: 0 v: 1 weight: -9e14 } "
         "thresholds { rows: 2 columns: 1 values: [0.03, -0.02] }"),
      100'000, up, {{0, 1}, {1, std::exp(0.03)}, {2, std::exp(-0.02)}});
  ExpectExact(
      By("ising { beta: 1 field: 1 graph { u: [0, 0] v: [1, 2] weight: [1e17, "
         "1e17] } clamp { node: 1 value: 1 } clamp { node: 2 value: -1 }"),
      10'000, up, {{2, std::exp(-1)}, {3, std::exp(1)}});
}

TEST_P(SiteMethod, GivesAGasItsJointLaw) {
  ExpectEnumerated(
      By("lattice_gas { fugacity: 2.5 graph { u: [0, 1, 2, 2, 3, 0] v: [1, 2, "
         "0, 3, 4, 4] weight: [1, 1, 2, 1, 1, 0] }"),
      5, 2, 0, [](const std::vector<int>& s) {
        const int clashes =
            s[0] * s[1] + s[1] * s[2] + s[2] * s[0] + s[2] * s[3] + s[3] * s[4];
        return clashes > 0
                   ? 0
                   : std::pow(2.5, std::accumulate(s.begin(), s.end(), 0));
      });
}

INSTANTIATE_TEST_SUITE_P(Methods, SiteMethod,
                         ::testing::Values("elimination", "heat-bath"));

TEST(Elimination, HasTheLawOfAFrustratedTorusAtAnyCoupling) {
  const EdgeList edges = GridEdges(3, 3, true);
  // The ground states have 6 of the 18 edges wrong, so an energy of -6.
  for (const double beta : {-1.5, -1e6}) {
    Law law;
    for (Outcome outcome = 0; outcome < 512; ++outcome) {
      int energy = 6;
      for (const auto& [u, v] : edges)
        energy += (outcome >> u & 1) == (outcome >> v & 1) ? 1 : -1;
      if (std::exp(beta * energy) > 0) law[outcome] = std::exp(beta * energy);
    }
    EXPECT_TRUE(IsExact(
        Draw({absl::StrCat("ising { grid: [3, 3] periodic: true beta: ", beta,
                           " }"),
              30'000},
             [](const v1::Sample& sample) { return UpSites(sample.values()); }),
        law))
        << beta;
  }
}

// Its separators are many and varied. Given its neighbours, each spin has a
// known mean.
TEST(Elimination, SatisfiesEachSpinsOwnLawInASparseGlass) {
  constexpr uint32_t kSpins = 40;
  std::vector<Edge> edges;
  std::string graph;
  for (uint32_t i = 0; i < 85; ++i) {
    const Edge edge{i % kSpins, (i * i * 7 + i / 3 + 11) % kSpins,
                    (static_cast<double>(i * 5 % 13) - 6) / 8};
    if (edge.from != edge.to) edges.push_back(edge);
    absl::StrAppend(&graph, " u: ", edge.from, " v: ", edge.to,
                    " weight: ", edge.weight);
  }
  const auto errors = Draw(
      {absl::StrCat("ising { method: 'elimination' beta: 1 field: 0.2 graph {",
                    graph, " } }"),
       20'000},
      [&](const v1::Sample& sample) {
        std::vector<double> pull(kSpins, 0.2);
        for (const auto& [u, v, weight] : edges) {
          pull[u] += weight * sample.values(static_cast<int>(v));
          pull[v] += weight * sample.values(static_cast<int>(u));
        }
        for (uint32_t i = 0; i < kSpins; ++i)
          pull[i] *= sample.values(static_cast<int>(i)) - std::tanh(pull[i]);
        return pull;
      });
  for (uint32_t i = 0; i < kSpins; ++i) {
    std::vector<double> own(errors.size());
    std::transform(errors.begin(), errors.end(), own.begin(),
                   [&](const auto& all) { return all[i]; });
    EXPECT_TRUE(Agrees(HasMean(own, 0))) << "spin " << i;
  }
}

TEST(Elimination, TakesAThresholdThatFixesANode) {
  ExpectExact(
      "ising { method: 'elimination' beta: 1 grid: [1, 2] thresholds { rows: 2 "
      "columns: 1 values: [1e90, 0] } }",
      10'000, [](const v1::Sample& sample) { return UpSites(sample.values()); },
      {{1, std::exp(-1)}, {3, std::exp(1)}});
}

TEST(DirectPermutation, HasMallowsLaw) {
  for (const double q : {1.0, 0.6, 1.7}) {
    ExpectEnumerated(
        absl::StrCat("permutation { method: 'direct' size: 5 q: ", q, " }"), 5,
        5, 0, [&](const std::vector<int>& items) {
          double weight = 1;
          for (int i = 0; i < 5; ++i) {
            for (int j = 0; j < i; ++j)
              weight *=
                  items[j] == items[i] ? 0 : (items[j] > items[i] ? q : 1);
          }
          return weight;
        });
  }
}

TEST(DirectPermutation, OfManyItemsStartsWithAGeometricOne) {
  Law law;
  for (int item = 0; item < 300; ++item)
    law[item / 10] += std::pow(0.995, item);
  ExpectExact(
      "permutation { method: 'direct' size: 300 q: 0.995 }", 3000,
      [](const v1::Sample& sample) {
        std::vector<int> items(300);
        std::iota(items.begin(), items.end(), 0);
        std::vector<int> sorted(sample.values().begin(), sample.values().end());
        std::sort(sorted.begin(), sorted.end());
        return sorted == items ? sample.values(0) / 10 : -1;
      },
      law);
}

// Two voxels a distance 1 apart share a leaf with the chance that a ball which
// covers either covers both.
TEST(DeadLeaves, InSpaceShareALeafAsOftenAsBallsOverlap) {
  constexpr double kOverlap = 1 - 3.0 / 4 / 1.5 + 1.0 / 16 / (1.5 * 1.5 * 1.5);
  ExpectExact("dead_leaves { grid: [2, 1, 1] radius: 1.5 }", 10'000,
              [](const v1::Sample& sample) {
                return sample.values(0) == sample.values(1) ? 1 : 0;
              },
              {{0, 2 - 2 * kOverlap}, {1, kOverlap}});
}

}  // namespace
}  // namespace readonce::testing
