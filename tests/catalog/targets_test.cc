// Every model gives the same bytes on every vector target that this machine
// has.
#include <gtest/gtest.h>

#include "hwy/targets.h"
#include "tests/support/draw.h"

namespace readonce::testing {
namespace {

class EveryTarget : public ::testing::TestWithParam<const char*> {
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

TEST_P(EveryTarget, GivesTheSameSamples) {
  std::vector<std::string> first;
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    const auto samples = Draw({GetParam(), 40}, [](const v1::Sample& sample) {
      return sample.SerializeAsString();
    });
    if (first.empty()) first = samples;
    EXPECT_TRUE(samples == first) << hwy::TargetName(target);
  }
  EXPECT_NE(first.front(), first.back());
}

INSTANTIATE_TEST_SUITE_P(
    Models, EveryTarget,
    ::testing::Values(
        "hardcore { beta: 1.5 radius: 1 window: [50] }",
        "strauss { beta: 2 gamma: 0.5 radius: 1 window: [9, 11] }",
        "strauss { beta: 8 gamma: 0.95 radius: 1 window: [3, 4] }",
        "hardcore { beta: 1.5 radius: 1 window: [50] method: 'sweep' }",
        "strauss { beta: 100 gamma: 0.3 radius: 0.05 periodic: true method: "
        "'stitch' }",
        "strauss { beta: 4 gamma: 0.3 radius: 1 window: [4, 4] method: "
        "'stitch' }",
        "strauss_hard { beta: 1.4 gamma: 0.6 radius: 1 hard_radius: 0.4 "
        "window: [18, 17] periodic: true }",
        "dgs { beta: 0.2 rho: 1 window: [9, 8, 7] method: 'stitch' }",
        "dgs { beta: 1 rho: 1 window: [7, 6, 7] method: 'sweep' }",
        "geyer { beta: 0.25 gamma: 2.2 radius: 1 saturation: 1 domain { "
        "window: [14, 9] periodic: true } method: 'cascade' }",
        "strauss { beta: 1 gamma: 0.4 radius: 1 window: [19, 14] periodic: "
        "true method: 'recycler' }",
        "strauss { beta: 9 gamma: 0.97 radius: 1 window: [7, 5] method: "
        "'recycler' }",
        "dgs { beta: 1 rho: 1 intensity { cells { rows: 1 columns: 3 values: "
        "[1, 0, 0.4] } } window: [19, 14] method: 'recycler' }",
        "lozenge { sides: [9, 14, 7] }",
        "lozenge { sides: [12, 12, 12] q: 0.9 }",
        "alternating_sign { size: 15 }",
        "ising { grid: [51, 47] periodic: true beta: -0.3 }",
        "ising { grid: [40, 70] beta: 0.3 field: 0.1 method: 'heat-bath' }",
        "strauss { beta: 0.8 gamma: 0.5 radius: 1 window: [4, 5, 6] }"));

}  // namespace
}  // namespace readonce::testing
