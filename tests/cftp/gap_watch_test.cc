// Which pilot runs are given up early, on chains whose gap follows a formula.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "daemon/cftp/pilot.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

// Each step costs a millionth of the default budget.
struct ScriptedGap {
  using State = int;
  using Bounds = double;  // The share of that budget that is spent.

  static State ArbitraryState() { return 0; }
  static void FirstStep(Bounds& spent, State* /*state*/,
                        entropy::BitStream& /*bits*/) {
    spent = 1e-6;
  }
  void Step(Bounds& spent, State* /*state*/,
            entropy::BitStream& /*bits*/) const {
    most_spent = spent += 1e-6;
  }
  double Gap(Bounds spent) const { return gap(spent); }
  bool Coalesced(Bounds spent) const { return gap(spent) < 1; }
  static double StepWork() { return 1e-6 * cftp::kDefaultBudget; }

  std::function<double(double)> gap;
  mutable double most_spent = 0;
};

bool Passes(cftp::Pilot& pilot, double budgets = 1) {
  return pilot.Calibrate(1, budgets * cftp::kDefaultBudget, Patient()).ok();
}

TEST(GapWatch, GivesUpEarlyOnBoundsThatStallOrCrawl) {
  for (const double slope : {0.0, 0.1}) {
    const ScriptedGap chain{
        [=](double spent) { return 1e4 * (1 - slope * spent); }};
    cftp::Pilot pilot(chain);
    EXPECT_FALSE(Passes(pilot));
    EXPECT_LT(chain.most_spent, 0.03);
  }
}

TEST(GapWatch, WaitsForBoundsThatMeetJustWithinTheBudget) {
  for (const ScriptedGap& chain :
       {ScriptedGap{[](double spent) { return 1e4 * (1 - spent / 0.98); }},
        ScriptedGap{
            [](double spent) { return std::exp(9 * (1 - spent / 0.98)); }},
        // This one makes no progress, but dips often, and at last meets by
        // luck.
        ScriptedGap{[](double spent) {
          return spent > 0.9 ? 0 : 50 + 15 * std::sin(1e4 * spent);
        }}}) {
    cftp::Pilot pilot(chain);
    EXPECT_TRUE(Passes(pilot));
  }
}

TEST(GapWatch, ALargerBudgetLooksLongerAndNoVerdictDependsOnAnEarlierOne) {
  const ScriptedGap chain{[](double spent) { return spent > 0.1 ? 0 : 1e4; }};
  cftp::Pilot pilot(chain);
  EXPECT_FALSE(Passes(pilot));
  EXPECT_TRUE(Passes(pilot, 10));
  EXPECT_FALSE(Passes(pilot));
}

}  // namespace
}  // namespace readonce::testing
