#include <gtest/gtest.h>

#include <map>

#include "daemon/models/points/strauss.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using models::Label;
using models::MakeLabel;

models::Literal VerdictOn(const std::vector<models::Literal>& literals,
                          uint32_t tolerance) {
  std::vector<Label> labels;
  labels.reserve(literals.size());
  for (const models::Literal literal : literals)
    labels.push_back(MakeLabel(literal, false));
  return models::RangeOf(labels).Verdict(tolerance);
}

TEST(Literals, OppositeNeighboursCountAsExactlyOne) {
  EXPECT_EQ(VerdictOn({2, 3}, 0), models::kRejected);
  EXPECT_EQ(VerdictOn({2, 3}, 1), models::kSure);
}

TEST(Literals, OneDecidingVariablePassesOnItsLighterSide) {
  EXPECT_EQ(VerdictOn({2}, 0), 3);
  EXPECT_EQ(VerdictOn({0, 5, 4, 5, 6, 7}, 3), 4);
  EXPECT_EQ(VerdictOn({2, 4}, 1), models::kNewVariable);
}

TEST(SweepBounds, TheCarriedStateIsAlwaysOneAssignmentOfTheVariables) {
  const models::Strauss model({2, 0.4, 1, {7, 6}});
  entropy::BitStream bits = TestBits();
  models::Strauss::Bounds bounds;
  models::Strauss::State state;
  int shared_variables = 0;
  for (int block = 0; block < 100; ++block) {
    model.FirstStep(bounds, &state, bits);
    for (int step = 0; step < 60; ++step) {
      std::map<uint32_t, bool> truth = {{0, true}};
      for (uint32_t i = 0; i < bounds.points.size; ++i) {
        const Label label = bounds.points.labels[i];
        const models::Literal literal = models::LiteralOf(label);
        const bool value = models::InState(label) != ((literal & 1) != 0);
        const auto [known, is_new] = truth.emplace(literal >> 1, value);
        ASSERT_EQ(known->second, value);
        shared_variables += !is_new && literal != models::kSure ? 1 : 0;
      }
      ASSERT_EQ(model.Coalesced(bounds), truth.size() == 1);
      model.Step(bounds, &state, bits);
    }
    model.EndBlock(bounds, state, bits);
  }
  EXPECT_GT(shared_variables, 1000);
}

TEST(CellGrid, CoarseDistancesNeverContradictExactOnes) {
  entropy::BitStream bits = TestBits();
  for (const std::vector<double>& sides :
       {std::vector<double>{2}, {2.9, 2.1}, {0.01, 2.5}, {2.2, 1.9, 2.99}}) {
    const models::CellGrid grid(sides, 0, 1, 100);
    int ties = 0;
    for (int trial = 0; trial < 400'000; ++trial) {
      std::array<uint64_t, 3> a{};
      std::array<uint64_t, 3> b{};
      int32_t squared = 0;
      for (int axis = 0; axis < grid.dimensions(); ++axis) {
        for (auto* point : {&a, &b})
          (*point)[axis] = bits.Uniform(grid.cells(axis)) << 32 | bits.Bits(32);
        const auto offset = static_cast<int32_t>(grid.Coarse(axis, a[axis]) -
                                                 grid.Coarse(axis, b[axis]));
        squared += offset * offset;
      }
      const bool near = grid.Interact(a.data(), b.data());
      ASSERT_FALSE(near ? squared >= grid.surely_far()
                        : squared < grid.surely_near());
      ties +=
          squared >= grid.surely_near() && squared < grid.surely_far() ? 1 : 0;
    }
    EXPECT_GT(ties, 100);
    EXPECT_LT(ties, 4000);
  }
}

}  // namespace
}  // namespace readonce::testing
