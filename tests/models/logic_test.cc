// Tests the deductions that the sweep makes about its Boolean variables.
#include <gtest/gtest.h>

#include <bitset>

#include "daemon/models/points/logic.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using models::kRejected;
using models::kSure;
using models::Label;
using models::Not;

class LogicTest : public ::testing::Test {
 protected:
  Label AllOf(std::vector<Label> terms) { return logic_.AllOf(terms, bits_); }

  entropy::BitStream bits_ = TestBits();
  models::Logic logic_;
};

TEST_F(LogicTest, LiteralsAloneSeeRepeatsAndOpposites) {
  const Label a = logic_.NewVariable(true);
  const Label b = logic_.NewVariable(false);
  EXPECT_EQ(AllOf({}), kSure);
  EXPECT_EQ(AllOf({a, kSure, a}), a);
  EXPECT_EQ(AllOf({a, b, Not(a)}), kRejected);
  EXPECT_EQ(AllOf({a, kRejected}), kRejected);
  const Label both = AllOf({a, Not(b)});
  EXPECT_TRUE(models::InState(both));
  EXPECT_TRUE(models::IsUnsure(AllOf({both, b})));
  std::vector<Label> many(40, a);
  EXPECT_EQ(AllOf(many), a);
  many[3] = b;
  many[30] = Not(b);
  EXPECT_EQ(AllOf(many), kRejected);
}

TEST_F(LogicTest, DefinitionsShowMoreContradictions) {
  logic_.Reset(64);
  const Label a = logic_.NewVariable(true);
  const Label b = logic_.NewVariable(false);
  const Label c = logic_.NewVariable(false);
  const Label both = AllOf({a, b});
  EXPECT_EQ(AllOf({both, Not(b)}), kRejected);
  EXPECT_EQ(AllOf({Not(both), a, b}), kRejected);
  // Whatever b is, it denies one of the two.
  EXPECT_EQ(AllOf({Not(both), Not(AllOf({Not(b), c})), a, c}), kRejected);
  EXPECT_TRUE(models::IsUnsure(AllOf({Not(both), a})));
}

// Builds random formulas in ten unknowns, beside their whole truth tables.
TEST_F(LogicTest, NeverDeducesWhatATruthTableDenies) {
  using Table = std::bitset<1024>;
  int deduced = 0;
  for (const size_t memory : {8, 256}) {
    for (int round = 0; round < 300; ++round) {
      logic_.Reset(memory);
      std::vector<std::pair<Label, Table>> known;
      for (int unknown = 0; unknown < 10; ++unknown) {
        Table table;
        for (size_t row = 0; row < table.size(); ++row)
          table[row] = (row >> unknown & 1) != 0;
        known.emplace_back(logic_.NewVariable(table[0]), table);
      }
      for (int step = 0; step < 100; ++step) {
        std::vector<Label> terms;
        Table table = ~Table();
        for (uint64_t left = 2 + bits_.Uniform(step % 10 == 0 ? 9 : 2);
             left > 0; --left) {
          const auto& [label, own] = known[bits_.Uniform(known.size())];
          const bool negated = bits_.Bit();
          terms.push_back(negated ? Not(label) : label);
          table &= negated ? ~own : own;
        }
        const Label all = AllOf(terms);
        ASSERT_EQ(models::InState(all), table[0]);
        ASSERT_TRUE(all != kRejected || table.none());
        deduced += all == kRejected ? 1 : 0;
        if (all != kRejected) known.emplace_back(all, table);
      }
    }
  }
  EXPECT_GT(deduced, 5000);
}

TEST_F(LogicTest, RenumberingKeepsWhichLabelsAreEqualOrOpposite) {
  logic_.Reset(64);
  std::vector<Label> made(20);
  for (Label& label : made) label = logic_.NewVariable(false);
  const Label both = AllOf({made[0], made[1]});
  std::vector<Label> one = {made[7], kSure, both};
  std::vector<Label> other = {Not(made[7]), made[12]};
  logic_.Renumber(std::vector<std::span<Label>>{one, other});
  EXPECT_EQ(logic_.variables(), 3);
  EXPECT_EQ(one, (std::vector<Label>{1 << 2, kSure, 3 << 2}));
  EXPECT_EQ(other, (std::vector<Label>{Not(1 << 2), 2 << 2}));
  EXPECT_TRUE(models::IsUnsure(AllOf({one[2], other[0]})));
}

}  // namespace

}  // namespace readonce::testing
