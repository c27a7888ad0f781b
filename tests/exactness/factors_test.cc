// Checks factor graphs, constrained colourings, ordinal networks, changes of
// sign and the other lattices against enumeration.
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tests/support/draw.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

using Assignment = std::vector<int>;

double OverEdges(const EdgeList& edges,
                 const std::function<double(int, int)>& term,
                 const Assignment& at) {
  double sum = 0;
  for (const auto& [u, v] : edges) sum += term(at[u], at[v]);
  return sum;
}
double Agree(int a, int b) { return a == b ? 1 : 0; }

// The variables have 2, 3, 1, 3 and 2 levels. The scopes are not in rising
// order.
constexpr std::array<double, 18> kOfThree = {3, 1, 2, 2, 4, 3, 2, 0, 3,
                                             1, 2, 3, 4, 2, 2, 3, 1, 1};
constexpr std::array<double, 6> kOfTwo = {1, 2, 0, 3, 0, 1};
double FactorWeight(const Assignment& at) {
  if (at[0] > 1 || at[2] > 0 || at[4] > 1) return 0;
  return kOfThree[(at[3] * 2 + at[0]) * 3 + at[1]] * kOfTwo[at[4] * 3 + at[3]] *
         (1 + at[1] * at[4]) * (1 + at[0]);
}
std::string UaiText() {
  return absl::StrCat(
      "uai { text: 'MARKOV 5 2 3 1 3 2 5  3 3 0 1  2 4 3  3 1 2 4  1 0  0  18 ",
      absl::StrJoin(kOfThree, " "), " 6 ", absl::StrJoin(kOfTwo, " "),
      " 6 1 1 1 2 1 3  2 1 2  1 7' }");
}

TEST(FactorGraph, HasTheJointLaw) {
  for (const char* const method : {"elimination", "heat-bath"}) {
    const std::string model =
        absl::StrCat("factor_graph { method: '", method, "' ", UaiText());
    ExpectEnumerated(model + " }", 5, 3, 0, FactorWeight);
    // This evidence also rules out a level of variable 3.
    ExpectEnumerated(
        model + " evidence { text: '1 4 1' } }", 5, 3, 0,
        [](const Assignment& at) { return at[4] == 1 ? FactorWeight(at) : 0; });
  }
}

TEST(FactorGraph, ATableInTheOtherOrderIsCaught) {
  const auto outcomes = Draw(
      {"factor_graph { levels: [2, 2] factors { variables: [1, 0] table: [1, "
       "2, 3, 4] } }",
       6000},
      [](const v1::Sample& sample) { return AsDigits(sample.values(), 2); });
  EXPECT_TRUE(IsExact(outcomes, {{0, 1}, {1, 3}, {2, 2}, {3, 4}}));
  EXPECT_TRUE(Disagrees(FitsLaw(outcomes, {{0, 1}, {1, 2}, {2, 3}, {3, 4}})));
}

// The state of all zeros, from which a chain starts, is not allowed.
TEST(FactorGraph, ColoursAPathByTables) {
  std::vector<int> differ(25);
  for (int entry = 0; entry < 25; ++entry)
    differ[entry] = entry / 5 == entry % 5 ? 0 : 1 + entry % 2;
  const std::string table = absl::StrCat(" shape: [5, 5] table: [",
                                         absl::StrJoin(differ, ","), "] }");
  ExpectEnumerated(
      absl::StrCat(
          "factor_graph { method: 'heat-bath' factors { names: ['a', 'b']",
          table, " factors { names: ['c', 'b']", table, " }"),
      3, 5, 0, [&](const Assignment& at) {
        return differ[at[0] * 5 + at[1]] * differ[at[2] * 5 + at[1]];
      });
}

TEST(Potts, HasClampsAndForbiddenColours) {
  const EdgeList edges = GridEdges(2, 3, false);
  for (const char* const method :
       {"elimination", "heat-bath", "random-cluster"}) {
    ExpectEnumerated(
        absl::StrCat("potts { method: '", method,
                     "' grid: [2, 3] colors: 3 beta: 0.6 clamp { node: 1 "
                     "value: 2 } clamp { node: 2 value: 2 } }"),
        6, 3, 0, [&](const Assignment& at) {
          return at[1] == 2 && at[2] == 2
                     ? std::exp(0.6 * OverEdges(edges, Agree, at))
                     : 0;
        });
  }
  for (const char* const method : {"elimination", "heat-bath"}) {
    ExpectEnumerated(absl::StrCat("potts { method: '", method,
                                  "' grid: [1, 4] beta: -inf clamp { node: 3 "
                                  "value: 1 } fields { rows: 4 columns: 5 "
                                  "values: [-inf, 0, 0, 0, 1, 0, 0, 0, 0, 0, "
                                  "0, 0, -inf, 0, 0, 0, 0, 0, 0, 0] } }"),
                     4, 5, 0, [&](const Assignment& at) {
                       return at[3] == 1 && at[0] != 0 && at[2] != 2 &&
                                      OverEdges(GridEdges(1, 4, false), Agree,
                                                at) == 0
                                  ? std::exp(at[0] == 4)
                                  : 0;
                     });
  }
}

// Beside a hard constraint, a colour with a very low field may be the only one
// left.
TEST(Potts, AColouringTakesAnUnlikelyColourIfItMust) {
  ExpectEnumerated(
      "potts { method: 'elimination' grid: [1, 2] beta: -inf fields { rows: 2 "
      "columns: 2 values: [0, -2000, 0, -2001] } }",
      2, 2, 0, [](const Assignment& at) {
        return at[0] == at[1] ? 0 : std::exp(at[0]);
      });
}

TEST(Ising, HasAThresholdForEachResponse) {
  static constexpr std::array<double, 9> kTerms = {0, 2, 1,  0.5, 0,
                                                   0, 0, -1, 0.7};
  for (const char* const method : {"elimination", "heat-bath"}) {
    ExpectEnumerated(
        absl::StrCat("ising { method: '", method,
                     "' grid: [1, 3] beta: 0.7 field: -0.2 responses: [-1, 0, "
                     "1] thresholds { rows: 3 columns: 3 values: [",
                     absl::StrJoin(kTerms, ","), "] } }"),
        3, 3, -1, [](const Assignment& at) {
          double sum = at[1] * (at[0] + at[2]);
          for (int i = 0; i < 3; ++i)
            sum += kTerms[3 * i + at[i] + 1] - 0.2 * at[i];
          return std::exp(0.7 * sum);
        });
  }
}

TEST(Ising, IsTurnedIntoAFerromagnet) {
  const auto up_sites = [](const v1::Sample& sample) {
    return UpSites(sample.values());
  };
  const std::string antiferromagnet =
      "ising { method: 'random-cluster' grid: [2, 4] periodic: true beta: -0.5 "
      "}";
  ExpectExact(antiferromagnet, 30'000, up_sites,
              IsingByEnumeration(8, GridEdges(2, 4, true), -0.5, 0));
  // A twin that forgot to turn the spins back would have this law.
  EXPECT_TRUE(
      Disagrees(FitsLaw(Draw({antiferromagnet, 3000}, up_sites),
                        IsingByEnumeration(8, GridEdges(2, 4, true), 0.5, 0))));
  // The repeated edge is negative only in total.
  ExpectEnumerated(
      "ising { method: 'random-cluster' beta: 1 responses: [0, 1] thresholds { "
      "rows: 3 columns: 1 values: [1.5, 0, 0.4] } "
      "graph { u: [0, 1, 2, 0] v: [1, 2, 0, 1] weight: [0.5, -0.6, 0.8, -1.5] "
      "} }",
      3, 2, 0, [](const Assignment& at) {
        return std::exp(-at[0] * at[1] - 0.6 * at[1] * at[2] +
                        0.8 * at[2] * at[0] + 1.5 * at[0] + 0.4 * at[2]);
      });
  ExpectEnumerated(
      "potts { method: 'random-cluster' grid: [2, 3] colors: 2 beta: -1 }", 6,
      2, 0, [](const Assignment& at) {
        return std::exp(-OverEdges(GridEdges(2, 3, false), Agree, at));
      });
}

TEST(Ising, HasTheLawOfEachLatticeAndCylinder) {
  const EdgeList square = GridEdges(3, 3, false);
  const auto with = [](EdgeList edges, const EdgeList& more) {
    edges.insert(edges.end(), more.begin(), more.end());
    return edges;
  };
  for (const auto& [flags, edges] :
       std::vector<std::pair<std::string, EdgeList>>{
           {"periodic_axes: [false, true]",
            with(square, {{2, 0}, {5, 3}, {8, 6}})},
           {"periodic_axes: [true, false]",
            with(square, {{6, 0}, {7, 1}, {8, 2}})},
           {"lattice: 'triangular' periodic_axes: [false, true]",
            with(square, {{2, 0},
                          {5, 3},
                          {8, 6},
                          {0, 4},
                          {1, 5},
                          {2, 3},
                          {3, 7},
                          {4, 8},
                          {5, 6}})},
           {"lattice: 'honeycomb'",
            {{0, 1},
             {1, 2},
             {3, 4},
             {4, 5},
             {6, 7},
             {7, 8},
             {0, 3},
             {2, 5},
             {4, 7}}}}) {
    EXPECT_TRUE(IsExact(
        Draw({absl::StrCat(
                  "ising { method: 'heat-bath' grid: [3, 3] beta: 0.25 ", flags,
                  " }"),
              40'000},
             [](const v1::Sample& sample) { return UpSites(sample.values()); }),
        IsingByEnumeration(9, edges, 0.25, 0)))
        << flags;
  }
}

// One part is a weighted triangle, one a pair with an edge each way, and one a
// lone vertex.
TEST(SpanningTree, AForestHasATreeInEachPart) {
  for (const char* const method : {"loop-erased", "aldous-broder", "direct"}) {
    ExpectEnumerated(
        absl::StrCat("spanning_tree { method: '", method,
                     "' forest: true root: 4 graph { vertices: 6 u: [0, 2, 4, "
                     "1] v: [2, 4, 0, 5] weight: [1, 2, 3, 9] } }"),
        6, 7, -1, [](const Assignment& at) {
          if (at[4] != -1 || at[1] != -1 || at[5] != 1 || at[3] != -1) return 0;
          return at[0] == 2 && at[2] == 4   ? 2
                 : at[0] == 4 && at[2] == 4 ? 6
                 : at[0] == 4 && at[2] == 0 ? 3
                                            : 0;
        });
  }
  ExpectEnumerated(
      "spanning_tree { forest: true directed: true graph { u: [0, 2, 1, 3] v: "
      "[2, 0, 3, 1] weight: [1, 2, 3, 5] } }",
      4, 5, -1, [](const Assignment& at) {
        return (at[0] == 2 && at[2] < 0   ? 1
                : at[0] < 0 && at[2] == 0 ? 2
                                          : 0) *
               (at[1] == 3 && at[3] < 0   ? 3
                : at[1] < 0 && at[3] == 1 ? 5
                                          : 0);
      });
}

}  // namespace
}  // namespace readonce::testing
