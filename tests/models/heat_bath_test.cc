// Tests that the Ising heat bath keeps its state between its bounds, and how
// many bits it takes.
#include <gtest/gtest.h>

#include "daemon/cftp/read_once.h"
#include "daemon/models/spins/grid_ising.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using models::GridIsing;

TEST(HeatBath, TheCarriedStateStaysBetweenTheBounds) {
  entropy::BitStream bits = TestBits();
  for (const double beta : {0.4, -0.4}) {
    const GridIsing model({{21, 15, {true, true}}, beta, 0.1});
    GridIsing::Bounds bounds;
    GridIsing::State state = model.ArbitraryState();
    for (int block = 0; block < 200; ++block) {
      model.FirstStep(bounds, &state, bits);
      for (int step = 0; step < 20 && !bounds.met; ++step) {
        model.Step(bounds, &state, bits);
        for (size_t i = 0; i < state.size(); ++i) {
          ASSERT_EQ(
              (bounds.lower[i] & ~state[i]) | (state[i] & ~bounds.upper[i]), 0);
        }
      }
    }
  }
}

TEST(HeatBath, AnUpdateTakesLittleOverTwoBits) {
  const GridIsing model({{64, 63}, 0.3, 0});
  entropy::BitStream bits = TestBits();
  cftp::Meter meter;
  cftp::ReadOnceCftp lane(model, {cftp::BlockRule::kFixed, 40}, bits, meter);
  for (int i = 0; i < 10; ++i) lane.NextSample();
  EXPECT_LT(bits.bits_used(), 2.3 * 64 * 63 * meter.counts().steps);
}

}  // namespace
}  // namespace readonce::testing
