// Tests that a table of pair factors agrees with the points as they are output,
// and that the bound on hard-core packings allows the known ones.
#include <gtest/gtest.h>

#include "daemon/models/points/factor_table.h"
#include "daemon/models/regions/packing.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/point_processes.h"

namespace readonce::testing {
namespace {

models::Region::Shape FarOut(models::Region::Shape shape, double by) {
  for (int axis = 0; axis < shape.dimensions; ++axis) {
    shape.box.low[axis] += by;
    shape.box.high[axis] += by;
  }
  return shape;
}

TEST(FactorTable, NeverContradictsThePointsAsTheyAreOutput) {
  entropy::BitStream bits = TestBits();
  // The last is so far out that doubles are coarser than its steps' hidden
  // bits.
  for (const auto& shape :
       {BoxShape({2}), BoxShape({2.9, 2.1}), BoxShape({0.01, 2.5}),
        BoxShape({1.7, 2.4}, true), BoxShape({2.2, 1.9, 2.99}, true),
        FarOut(BoxShape({2, 2}), 1e11)}) {
    const auto region = std::make_shared<const models::Region>(shape);
    const models::Steps steps = {50, shape.dimensions > 1 ? 64U : 1,
                                 shape.dimensions > 2 ? 32U : 1};
    const models::Lattice lattice(region, steps, 1);
    for (const auto& pairs :
         {models::StraussHard(0.5, 1, 0.4), models::DiggleGatesStibbard(1)}) {
      const models::FactorTable table(pairs, {1, lattice.slack()});
      int ties = 0;
      for (int trial = 0; trial < 30'000; ++trial) {
        std::array<models::LazyPoint, 2> points;
        for (models::LazyPoint& point : points) {
          models::Steps step{};
          for (int axis = 0; axis < 3; ++axis)
            step[axis] = static_cast<uint32_t>(bits.Uniform(steps[axis]));
          point = lattice.PointIn(step);
        }
        auto& [a, b] = points;
        const auto squared = static_cast<float>(models::SquaredLength(
            region->Offset(lattice.BoxOf(a).low, lattice.BoxOf(b).low)));
        std::vector<models::Interval> claims = {table.FactorAt(squared)};
        ties += claims.back().settled() ? 0 : 1;
        while (!claims.back().settled())
          claims.push_back(table.Narrow(a, b, lattice, bits));
        const Place from = lattice.Reveal(a, bits);
        const double factor =
            pairs.Factor(region->Offset(from, lattice.Reveal(b, bits)));
        for (const models::Interval& claim : claims)
          ASSERT_TRUE(claim.least <= factor && factor <= claim.most);
        ASSERT_TRUE(squared >= table.range().certain || factor < 1);
        ASSERT_TRUE(squared < table.range().possible || factor == 1);
      }
      EXPECT_GT(ties, 500);
    }
  }
}

TEST(Packing, AllowsThePackingsThatAreKnown) {
  // The least distance in the best packings of n points in the unit square.
  for (const auto& [points, distance] :
       std::vector<std::pair<int, double>>{{2, 1.414},
                                           {3, 1.035},
                                           {4, 0.999},
                                           {5, 0.707},
                                           {9, 0.499},
                                           {16, 0.333},
                                           {39, 0.194}}) {
    const double most = models::MostPointsApart(BoxShape({1, 1}), distance);
    EXPECT_GE(most, points);
    EXPECT_LE(most, 1.5 * points + 1);
  }
  EXPECT_GE(models::MostPointsApart(BoxShape({1, 1, 1}), 0.707), 14);
  EXPECT_GE(models::MostPointsApart(BoxShape({4.01, 3.48}, true), 1), 16);
  EXPECT_GE(models::MostPointsApart(BoxShape({10.01, 0.01}, true), 1), 10);
  EXPECT_EQ(models::MostPointsApart(BoxShape({5.5}), 1), 6);
  EXPECT_EQ(models::MostPointsApart(BoxShape({5.5}, true), 1), 5);
  EXPECT_EQ(models::MostPointsApart(BoxShape({1, 1}), 5), 1);
}

}  // namespace

}  // namespace readonce::testing
