// Hopeless requests are refused after little work, whatever their size.
#include <gmock/gmock.h>

#include "daemon/catalog/catalog.h"
#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

// A pilot yields after each 1e5 units of work or so, and between batches of
// bits. This cancels it once that has happened far more often than a fifth of
// the default budget explains.
class ImpatientWaiter final : public entropy::Waiter {
 public:
  void Yield() override {
    if (++yields_ > 60'000) Cancel();
  }
  void WaitUntil(entropy::Clock::time_point /*deadline*/) override {}
  void Wake() override {}

 private:
  int yields_ = 0;
};

absl::Status VerdictOn(const std::string& model) {
  ImpatientWaiter waiter;
  return catalog::Check(ParseModel(model))
      .value()
      .build()
      ->Prepare({}, waiter)
      .status();
}

TEST(Refusals, NeedLittleWork) {
  for (const char* model :
       {"ising { grid: [64, 64] lattice: 'triangular' beta: -2 }",
        "ising { grid: [2000, 2000] beta: 0.6 }",
        "potts { grid: [300, 300] colors: 3 beta: -4 }",
        "lattice_gas { grid: [100, 100] fugacity: 30 }",
        "lozenge { sides: [8000, 8000, 8000] }",
        "alternating_sign { size: 700 }",
        "permutation { size: 100000 method: 'sort-or-reverse' }",
        "area_interaction { beta: 1 eta: 1e4 radius: 0.5 window: [20, 20] }",
        "softcore { beta: 1 sigma: 0.6 kappa: 0.9 domain { window: [300, 300] "
        "} }",
        "geyer { beta: 0.094 gamma: 2.28 radius: 1 saturation: 2 domain { "
        "window: [71, 71] } }",
        "widom_rowlinson { beta: 5 radius: 1 window: [30, 30] }",
        "diggle_gratton { beta: 1 delta: 27 rho: 137 kappa: 1.7 window: [137, "
        "134, 129] periodic: true given { rows: 1 columns: 3 values: [133, 24, "
        "1] } }"}) {
    EXPECT_TRUE(absl::IsOutOfRange(VerdictOn(model)))
        << model << ": " << VerdictOn(model);
  }
}

// Their bounds stall in two phases for most of the run, and then meet all at
// once.
TEST(Refusals, NeedMoreThanAStallNearACriticalPoint) {
  for (const char* model : {"lattice_gas { grid: [64, 64] fugacity: 4 }",
                            "ising { grid: [64, 64] beta: -0.47 }"})
    EXPECT_TRUE(catalog::Check(ParseModel(model))
                    .value()
                    .build()
                    ->Prepare({}, Patient())
                    .ok())
        << model;
}

TEST(Refusals, TheBudgetThatSmallCopiesAdviseDoesWork) {
  const auto planner =
      catalog::Check(ParseModel("lozenge { sides: [100, 100, 100] }"))
          .value()
          .build();
  const std::string refusal(
      planner->Prepare({.budget = 4e7}, Patient()).status().message());
  const size_t at = refusal.find("give `budget` ");
  ASSERT_NE(at, std::string::npos) << refusal;
  EXPECT_TRUE(
      planner
          ->Prepare({.budget = std::stod(refusal.substr(at + 14))}, Patient())
          .ok());
}

}  // namespace
}  // namespace readonce::testing
