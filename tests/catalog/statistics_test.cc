// A point process's statistics are the same whether or not the points' bits are
// still hidden. tests/system/test_answers.py holds them against other answers.
#include "daemon/catalog/statistics.h"

#include <gmock/gmock.h>

#include "daemon/catalog/catalog.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

class HiddenStatistics : public ::testing::TestWithParam<const char*> {};

TEST_P(HiddenStatistics, AreThoseOfThePointsThatWouldBeOutputAndSaveBits) {
  const catalog::Recipe recipe = catalog::Check(ParseModel(GetParam())).value();
  const catalog::Statistics statistics = recipe.statistics();
  const auto planner = recipe.build();
  const catalog::Plan plan = planner->Prepare({}, Patient()).value();
  entropy::BitStream bits = TestBits();
  cftp::Meter meter;
  const auto engine = plan.method->NewEngine(plan.rule, bits, meter);
  uint64_t saved = 0;
  for (int i = 0; i < 300; ++i) {
    models::HiddenPattern hidden;
    ASSERT_TRUE(engine->DrawHidden(hidden));
    const std::vector<double> early = statistics.of_hidden(hidden, bits);
    saved -= bits.bits_used();
    v1::Sample sample;
    catalog::SetPlaces(
        hidden.points.size(), hidden.lattice->dimensions(),
        [&](size_t j) {
          return hidden.lattice->Reveal(hidden.points[j], bits);
        },
        sample);
    saved += bits.bits_used();
    for (const models::LazyPoint& point : hidden.points)
      sample.add_mark(point.mark);
    ASSERT_THAT(statistics.of(sample, bits),
                ::testing::Pointwise(::testing::DoubleNear(1e-9), early));
  }
  EXPECT_GT(saved, 300 * 100);
}

INSTANTIATE_TEST_SUITE_P(
    Models, HiddenStatistics,
    ::testing::Values(
        "strauss { beta: 1 gamma: 0.5 radius: 1 window: [9, 8] periodic: true "
        "method: 'sweep' }",
        "strauss { beta: 0.4 gamma: 0.7 radius: 1 window: [4, 5, 4] method: "
        "'stitch' }",
        "pair_piece { beta: 1 steps: [0.3, 0.6] factors: [0.2, 1] domain { "
        "window: 40 } }",
        "penttinen { beta: 0.3 gamma: 0.5 radius: 0.4 window: [9, 9] "
        "covariates { cells { rows: 2 columns: 3 values: [1, -2, 3, 4, 5, 6] } "
        "} }",
        "multi_strauss { beta: 0.3 gammas { rows: 2 columns: 2 values: [0.5, "
        "1, 1, 0.8] } radii { rows: 2 columns: 2 values: [1, 0.7, 0.7, 0.4] } "
        "domain { window: [7, 7] } method: 'stitch' }",
        "geyer { beta: 0.1 gamma: 1.5 radius: 1 saturation: 2 domain { window: "
        "[20, 20] } method: 'cascade' }",
        "geyer { beta: 0.1 gamma: 2 radius: 1 saturation: 1 domain { window: "
        "[20, 20] } method: 'cascade' }"));

}  // namespace
}  // namespace readonce::testing
