// A large raster's blocks of cells, against the cells themselves.
#include "daemon/models/regions/region.h"

#include <gtest/gtest.h>

#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

TEST(Region, ProposesByEachCellOfALargeRasterThatTheWindowCuts) {
  // The factors repeat every three columns and two rows, so blocks mix them.
  constexpr uint32_t kRows = 2000;
  constexpr uint32_t kColumns = 2100;
  constexpr std::array<double, 6> kFactors = {0, 1, 5, 2, 0.5, 3};
  const auto kind = [](size_t column, size_t row) {
    return column % 3 + row % 2 * 3;
  };
  models::Raster raster{{{}, {kColumns, kRows, 0}}, kRows, kColumns, {}};
  for (size_t row = kRows; row-- > 0;) {
    for (size_t column = 0; column < kColumns; ++column)
      raster.factors.push_back(kFactors[kind(column, row)]);
  }
  // The window has 500 by 800 whole repeats, and begins within a cell.
  const models::Region region(
      {.box = {{10.25, 7.5, 0}, {1510.25, 1607.5, 0}},
       .raster = std::make_shared<models::Raster>(std::move(raster))});
  EXPECT_NEAR(region.mass(), 500 * 800 * 11.5, 1e-6);
  EXPECT_NEAR(region.typical_weight(), 39.25 / 11.5, 1e-9);

  constexpr int kDraws = 200'000;
  entropy::BitStream bits(entropy::NewSeededTap(TestSeed()), Patient());
  std::array<int, 6> counts = {};
  for (int i = 0; i < kDraws; ++i) {
    const Place at = region.Propose(bits).value();
    ++counts[kind(static_cast<size_t>(at[0]), static_cast<size_t>(at[1]))];
  }
  for (size_t i = 0; i < counts.size(); ++i) {
    const double expected = kDraws * kFactors[i] / 11.5;
    EXPECT_NEAR(counts[i], expected, 4.5 * std::sqrt(expected)) << i;
  }
}

}  // namespace
}  // namespace readonce::testing
