// Tests the read-once loop, the rules for a block's length, and the pilot.
#include <gmock/gmock.h>

#include "daemon/cftp/pilot.h"
#include "daemon/cftp/read_once.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using cftp::BlockRule;

// Each step reads a bit, and the bounds meet at the first 1. The state counts
// the steps applied to it, which shows where each block began and ended.
struct StepCounter {
  using State = int;
  struct Bounds {
    bool met = false;
  };

  static State ArbitraryState() { return 0; }
  static void FirstStep(Bounds& bounds, State* state,
                        entropy::BitStream& bits) {
    bounds = {};
    Step(bounds, state, bits);
  }
  static void Step(Bounds& bounds, State* state, entropy::BitStream& bits) {
    bounds.met |= bits.Bit();
    if (state != nullptr) ++*state;
  }
  static bool Coalesced(const Bounds& bounds) { return bounds.met; }
  static double StepWork() { return 1e5; }
};

// The leftmost digit is read first. Spaces are for the eye.
entropy::BitStream Script(const std::string& digits) {
  uint64_t word = 0;
  int place = 0;
  for (const char digit : digits) {
    if (digit != ' ') word |= uint64_t{digit == '1'} << place++;
  }
  return ScriptedBits({word});
}

class Engine : public ::testing::Test {
 protected:
  const StepCounter model_{};
  cftp::Meter meter_;
};

TEST_F(Engine, YieldsTheStateBeforeEachCoalescentBlockButTheFirst) {
  entropy::BitStream bits = Script("000 100 000 000 100 001");
  cftp::ReadOnceCftp lane(model_, {BlockRule::kFixed, 3}, bits, meter_);
  EXPECT_EQ(lane.NextSample(), 12);
  EXPECT_EQ(bits.bits_used(), 15);
  EXPECT_EQ(lane.NextSample(), 15);
  EXPECT_EQ(meter_.counts().blocks, 6);
  EXPECT_EQ(meter_.counts().coalescent_blocks, 3);
}

TEST_F(Engine, CountedBlocksTakeTheirLengthFromATwin) {
  entropy::BitStream bits = Script("001 100  01 00  1 1");
  cftp::ReadOnceCftp lane(model_, {BlockRule::kCounted}, bits, meter_);
  EXPECT_EQ(lane.NextSample(), 5);
  EXPECT_EQ(meter_.counts().steps, 12);
}

TEST_F(Engine, InterleavedBlocksEndWhenTheTwinCoalesces) {
  entropy::BitStream bits = Script("10 00 01  00 01  11");
  cftp::ReadOnceCftp lane(model_, {BlockRule::kInterleaved}, bits, meter_);
  EXPECT_EQ(lane.NextSample(), 5);
  EXPECT_EQ(bits.bits_used(), 12);
}

TEST_F(Engine, ASpentBudgetEndsTheLaneForGood) {
  entropy::BitStream bits = Script("01 00 00 00 11 11 11");
  cftp::Meter meter(5);
  cftp::ReadOnceCftp lane(model_, {BlockRule::kFixed, 2}, bits, meter);
  EXPECT_THROW(lane.NextSample(), entropy::Interrupted);
  EXPECT_THROW(lane.NextSample(), entropy::Interrupted);
  EXPECT_EQ(bits.bits_used(), 7);
}

TEST(BlockLength, MinimisesTheCostOfASample) {
  EXPECT_EQ(cftp::ChooseBlockLength(
                std::vector<uint64_t>{20, 20, 21, 21, 22, 22, 23, 23, 24, 90}),
            24);
}

TEST(BlockLength, LeansLongWhenRunsAreFewOrLucky) {
  EXPECT_EQ(cftp::ChooseBlockLength(std::vector<uint64_t>{100}), 150);
  EXPECT_GE(cftp::ChooseBlockLength(std::vector<uint64_t>{1, 900, 1000}), 1000);
  EXPECT_GE(cftp::ChooseBlockLength(
                std::vector<uint64_t>{1, 2, 300, 400, 500, 600, 700, 800}),
            500);
}

TEST_F(Engine, ThePilotIsSizedToTheRequestAndIgnoresWhatItHasCached) {
  cftp::Pilot fresh(model_);
  cftp::Pilot used(model_);
  const auto many = used.Calibrate(10'000, 1e10, Patient());
  const auto one = used.Calibrate(1, 1e10, Patient());
  EXPECT_EQ(many->times.size(), 100);
  EXPECT_LT(one->times.size(), 11);
  EXPECT_EQ(one->times, fresh.Calibrate(1, 1e10, Patient())->times);
  EXPECT_EQ(many->bits_per_step, 1);
}

TEST(PilotBudget, RefusesWhatCannotCoalesceEvenIfALargerBudgetOnceDid) {
  struct Slow : StepCounter {
    static void FirstStep(Bounds& bounds, State* /*state*/,
                          entropy::BitStream& /*bits*/) {
      bounds = {};
    }
  };
  const Slow model;
  cftp::Pilot pilot(model);
  EXPECT_TRUE(absl::IsOutOfRange(pilot.Calibrate(1, 1e5, Patient()).status()));
  EXPECT_TRUE(pilot.Calibrate(1, 1e8, Patient()).ok());
  EXPECT_TRUE(absl::IsOutOfRange(pilot.Calibrate(1, 1e5, Patient()).status()));
}

}  // namespace
}  // namespace readonce::testing
