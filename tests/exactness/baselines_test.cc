// A comparison means something only if the baselines are exact too.
#include "tests/bench/baselines.h"

#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

TEST(Baselines, BinaryBackoffHasTheIsingLaw) {
  bench::Generator generator(TestBits().Bits(64));
  bench::BackoffIsing ising(GridGraph({2, 3}), 0.5);
  std::vector<Outcome> outcomes(30'000);
  for (Outcome& outcome : outcomes) {
    ising.Draw(generator);
    outcome = UpSites(ising.spins());
  }
  EXPECT_TRUE(
      IsExact(outcomes, IsingByEnumeration(6, GridEdges(2, 3, false), 0.5, 0)));
}

TEST(Baselines, DominatedCftpHasTheStraussLaw) {
  bench::Generator generator(TestBits().Bits(64));
  bench::DominatedStrauss strauss(3, 0.7, 2, 1);
  std::vector<Outcome> outcomes(30'000);
  for (Outcome& outcome : outcomes)
    outcome = static_cast<Outcome>(strauss.Draw(generator));
  EXPECT_TRUE(IsExact(outcomes, CountWhenAllInteract(3, 0.7)));
}

}  // namespace
}  // namespace readonce::testing
