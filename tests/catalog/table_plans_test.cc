// When a model on a graph gets tables rather than a chain.
#include <gmock/gmock.h>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/catalog.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/method.h"
#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

absl::StatusOr<catalog::Plan> TablePlanOf(
    const std::string& model, const catalog::PlanOptions& options = {}) {
  return catalog::Check(ParseModel(model))
      .value()
      .build()
      ->Prepare(options, Patient());
}

std::string ChosenFor(const std::string& model,
                      const catalog::PlanOptions& options = {}) {
  const absl::StatusOr<catalog::Plan> plan = TablePlanOf(model, options);
  return plan.ok() ? plan->method->info().name : plan.status().ToString();
}

std::string CompleteGraph(int vertices) {
  std::string graph = "graph {";
  for (int u = 0; u < vertices; ++u) {
    for (int v = 0; v < u; ++v)
      absl::StrAppend(&graph, " u: ", u, " v: ", v,
                      " weight: ", (u * v + u) % 3 == 0 ? 1 : -1);
  }
  return graph + " }";
}

TEST(Tables, AreTakenWhereTheyAreCheaperOrNothingElseWorks) {
  const std::string weak = "ising { beta: 0.02 " + CompleteGraph(20) + " }";
  EXPECT_EQ(ChosenFor(weak), "heat-bath");
  EXPECT_EQ(ChosenFor(weak, {.samples = 1'000'000}), "elimination");
  EXPECT_EQ(ChosenFor(weak, {.samples = 1'000'000, .wants_blocks = true}),
            "heat-bath");
  EXPECT_EQ(
      ChosenFor("ising { beta: 0.3 grid: [64, 64] }", {.samples = 1'000'000}),
      "heat-bath");
  EXPECT_EQ(
      ChosenFor("ising { beta: -2 grid: [8, 300] lattice: 'triangular' }"),
      "elimination");
  EXPECT_EQ(ChosenFor("autonormal { grid: [100, 100] }"), "direct");
  EXPECT_EQ(ChosenFor("permutation { size: 9 }"), "direct");
  EXPECT_EQ(ChosenFor("permutation { size: 9 }", {.wants_blocks = true}),
            "sort-or-reverse");
  EXPECT_EQ(ChosenFor("spanning_tree { grid: [30, 30] }",
                      {.samples = 1000, .scarce_bits = true}),
            "loop-erased");
}

TEST(Tables, ServeEveryModelOfUpToTwoToThe24States) {
  for (const std::string& model :
       {"ising { beta: 50 " + CompleteGraph(24),
        "ising { beta: 50 responses: [-1, 0, 1] " + CompleteGraph(15),
        "potts { beta: 50 colors: 16 " + CompleteGraph(6),
        "potts { beta: 50 colors: 4096 " + CompleteGraph(2)}) {
    EXPECT_EQ(ChosenFor(model + " method: 'elimination' }"), "elimination");
  }
}

TEST(Tables, BeyondTheMemoryLimitGiveWayToAChainOrAreRefused) {
  const catalog::PlanOptions options{.samples = 10'000'000,
                                     .table_bytes = 1 << 20};
  EXPECT_EQ(
      ChosenFor("ising { beta: 0.02 " + CompleteGraph(20) + " }", options),
      "heat-bath");
  const absl::Status refusal =
      TablePlanOf("ising { beta: 0.02 method: 'elimination' " +
                      CompleteGraph(20) + " }",
                  options)
          .status();
  EXPECT_EQ(FailureOf(refusal).field(), "limits.model_bytes") << refusal;
  // Its conditional laws alone have 2^20 - 1 rows of 8 bytes.
  EXPECT_THAT(
      TablePlanOf("ising { beta: 1 method: 'elimination' " + CompleteGraph(20) +
                  " }")
          ->table_bytes,
      ::testing::AllOf(::testing::Gt(8 << 20), ::testing::Lt(32 << 20)));
}

}  // namespace
}  // namespace readonce::testing
