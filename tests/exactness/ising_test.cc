// Checks the Ising model on grids against enumeration, its conditional laws and
// Onsager's energy.

#include "absl/strings/str_format.h"
#include "tests/support/draw.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

struct GridCase {
  int rows;
  int columns;
  bool periodic;
  double beta;
  double field;

  std::string Model() const {
    return absl::StrFormat(
        "ising { grid: [%d, %d] periodic: %d beta: %g field: %g method: "
        "'heat-bath' }",
        rows, columns, periodic, beta, field);
  }
};

void PrintTo(const GridCase& c, std::ostream* out) { *out << c.Model(); }

class EnumeratedIsing : public ::testing::TestWithParam<GridCase> {};

TEST_P(EnumeratedIsing, HasTheJointLaw) {
  const GridCase& c = GetParam();
  ExpectExact(
      c.Model(), 40'000,
      [](const v1::Sample& sample) { return UpSites(sample.values()); },
      IsingByEnumeration(c.rows * c.columns,
                         GridEdges(c.rows, c.columns, c.periodic), c.beta,
                         c.field));
}

TEST_P(EnumeratedIsing, HasTheJointLawWhenBitsAreScarce) {
  const GridCase& c = GetParam();
  EXPECT_TRUE(IsExact(
      Draw({c.Model(), 40'000, Blocks::kShort, /*scarce_bits=*/true},
           [](const v1::Sample& sample) { return UpSites(sample.values()); }),
      IsingByEnumeration(c.rows * c.columns,
                         GridEdges(c.rows, c.columns, c.periodic), c.beta,
                         c.field)));
}

INSTANTIATE_TEST_SUITE_P(Grids, EnumeratedIsing,
                         ::testing::Values(GridCase{1, 1, true, 0.7, 0.5},
                                           GridCase{1, 5, false, 0.6, -0.3},
                                           GridCase{5, 1, true, -0.6, 0.2},
                                           GridCase{2, 2, true, 0.5, 0},
                                           GridCase{2, 4, true, 0.3, 0.4},
                                           GridCase{3, 3, false, 0.45, 0.1},
                                           GridCase{3, 3, false, -0.45, 1.5},
                                           GridCase{3, 3, true, 0.3, 0},
                                           GridCase{3, 3, true, -0.3, 0.5},
                                           GridCase{3, 4, true, 0.25, -0.2},
                                           GridCase{2, 3, false, 0, 1}));

// Given its neighbours, each spin has a known mean. Summed over the sites with
// any weights that depend on the neighbours, the errors have mean zero. Seams
// and edges get a sum of their own, so that the bulk cannot drown them.
class LargerIsing : public ::testing::TestWithParam<GridCase> {};

TEST_P(LargerIsing, EachSpinFollowsItsNeighbours) {
  const GridCase& c = GetParam();
  const EdgeList edges = GridEdges(c.rows, c.columns, c.periodic);
  std::array<std::vector<double>, 4> sums;
  ForEachSample(
      {c.Model(), 1500, Blocks::kShort}, [&](const v1::Sample& sample) {
        std::vector<int> around(sample.values_size());
        for (const auto& [u, v] : edges) {
          around[u] += sample.values(v);
          around[v] += sample.values(u);
        }
        for (auto& sum : sums) sum.push_back(0);
        for (int site = 0; site < sample.values_size(); ++site) {
          const double error = sample.values(site) -
                               std::tanh(c.beta * (around[site] + c.field));
          const int row = site / c.columns;
          const int column = site % c.columns;
          const bool rim = row == 0 || column == 0 || row == c.rows - 1 ||
                           column == c.columns - 1;
          sums[rim ? 0 : 1].back() += error;
          sums[rim ? 2 : 3].back() += error * around[site];
        }
      });
  for (const auto& sum : sums) EXPECT_TRUE(Agrees(HasMean(sum, 0)));
}

INSTANTIATE_TEST_SUITE_P(Grids, LargerIsing,
                         ::testing::Values(GridCase{17, 23, true, 0.3, 0.1},
                                           GridCase{16, 33, true, -0.3, 0.4},
                                           GridCase{5, 131, false, 0.35, -0.2},
                                           GridCase{130, 3, true, 0.3, 0},
                                           GridCase{20, 20, false, -0.35, 0}));

TEST(Ising, HasOnsagersEnergy) {
  // The correlation length is under two sites, so the torus is as good as the
  // plane.
  constexpr double kBeta = 0.3;
  const double per_site = OnsagerBondSum(kBeta);
  const EdgeList edges = GridEdges(64, 64, true);
  const auto energies = Draw({GridCase{64, 64, true, kBeta, 0}.Model(), 4000},
                             [&](const v1::Sample& sample) {
                               double sum = 0;
                               for (const auto& [u, v] : edges)
                                 sum += sample.values(u) * sample.values(v);
                               return sum / (64 * 64);
                             });
  EXPECT_TRUE(Agrees(HasMean(energies, per_site)));
}

TEST(Ising, AnOverwhelmingFieldLeavesOneState) {
  for (const int sign : {-1, 1}) {
    ForEachSample({GridCase{9, 9, false, 1e6, sign * 1e6}.Model(), 10},
                  [&](const v1::Sample& sample) {
                    EXPECT_EQ(std::count(sample.values().begin(),
                                         sample.values().end(), sign),
                              81);
                  });
  }
}

}  // namespace
}  // namespace readonce::testing
