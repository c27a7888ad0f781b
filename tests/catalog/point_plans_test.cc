// Which method a point process gets, what it is forecast to cost, and what a
// refusal advises.
#include <gmock/gmock.h>

#include <regex>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "daemon/catalog/catalog.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/method.h"
#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using ::testing::HasSubstr;

absl::StatusOr<catalog::Plan> PlanOf(const std::string& model,
                                     const catalog::PlanOptions& options = {}) {
  return catalog::Check(ParseModel(model))
      .value()
      .build()
      ->Prepare(options, Patient());
}

std::string MethodOf(const std::string& model,
                     const catalog::PlanOptions& options = {}) {
  const absl::StatusOr<catalog::Plan> plan = PlanOf(model, options);
  return plan.ok() ? plan->method->info().name : plan.status().ToString();
}

std::string Found(const absl::Status& status, const std::string& pattern) {
  const std::string text(status.message());
  std::smatch match;
  EXPECT_TRUE(std::regex_search(text, match, std::regex(pattern))) << text;
  return match[1];
}

constexpr const char* kSparse = "strauss { beta: 100 gamma: 0.5 radius: 0.05 }";
constexpr const char* kCells = "hardcore { beta: 282.8 radius: 0.0817 }";

TEST(PointChoice, TakesTheCheaperMethod) {
  for (const uint64_t samples : {1, 1000}) {
    for (const bool scarce_bits : {false, true}) {
      const catalog::PlanOptions options{.samples = samples,
                                         .scarce_bits = scarce_bits};
      EXPECT_EQ(MethodOf(kSparse, options), "recycler");
      EXPECT_EQ(MethodOf(kCells, options), "stitch");
      EXPECT_EQ(
          MethodOf("hardcore { beta: 1 radius: 1 window: [20, 20] }", options),
          "sweep");
      EXPECT_EQ(
          MethodOf(
              "strauss { beta: 2.8 gamma: 0.5 radius: 1 window: [20, 20] }",
              options),
          "sweep");
      EXPECT_EQ(
          MethodOf("area_interaction { beta: 1 eta: 2 radius: 0.5 }", options),
          "sweep");
    }
  }
  EXPECT_EQ(MethodOf(kSparse, {.wants_blocks = true}), "sweep");
}

TEST(PointChoice, OneCheapSampleGetsNoPilotOrOneRun) {
  EXPECT_EQ(PlanOf(kSparse)->pilot_runs, 0);
  EXPECT_EQ(
      PlanOf("hardcore { beta: 1 radius: 1 window: [20, 20] }")->pilot_runs, 1);
}

TEST(PointChoice, ReachesTheTextbookFitsWithinTheDefaultBudget) {
  EXPECT_EQ(
      MethodOf(
          "strauss { beta: 0.0546 gamma: 0.2645 radius: 9 window: [96, 100] }"),
      "stitch");
  EXPECT_EQ(
      MethodOf(
          "strauss { beta: 0.334 gamma: 0.416 radius: 3.4 window: [56, 38] }"),
      "stitch");
  EXPECT_EQ(MethodOf("hardcore { beta: 1.55 radius: 1 window: [40, 40] }"),
            "sweep");
  EXPECT_EQ(
      MethodOf("strauss { beta: 2.6 gamma: 0.5 radius: 1 window: [40, 40] }"),
      "sweep");
}

TEST(PointChoice, TakesTheCascadeForClustersUnlessTheWindowIsTiny) {
  const auto geyer = [](double beta, double gamma, double saturation,
                        double side) {
    return absl::StrCat("geyer { beta: ", beta, " gamma: ", gamma,
                        " radius: 1 saturation: ", saturation,
                        " domain { window: [", side, ",", side, "] } }");
  };
  EXPECT_EQ(MethodOf(geyer(0.051, 2.2, 2, 20)), "cascade");
  EXPECT_EQ(MethodOf(geyer(0.257, 2.24, 1, 141)), "cascade");
  EXPECT_EQ(MethodOf(geyer(0.375, 1.45, 2, 71)), "cascade");
  EXPECT_EQ(MethodOf(geyer(0.157, 1.51, 3, 25)), "cascade");
  EXPECT_EQ(MethodOf(geyer(0.057, 3.03, 2, 4)), "stitch");
}

TEST(StitchForecast, IsHardlyMovedByAFaintTrend) {
  const auto work_under = [](const std::string& values) {
    const auto plan = PlanOf(
        "hardcore { beta: 3.5 radius: 1 window: [10, 10] method: 'stitch' "
        "intensity { cells { rows: 1 columns: 2 values: [" +
            values + "] } } }",
        {.samples = 1000});
    return plan.ok() ? plan->work_per_sample : HUGE_VAL;
  };
  EXPECT_THAT(work_under("1, 0.999") / work_under("1, 1"),
              ::testing::AllOf(::testing::Gt(1.0 / 3), ::testing::Lt(3)));
}

// Each pilot is too short to finish a sample, or nearly so.
TEST(StitchForecast, IsWithinAFactorOfThreeOfTheBitsThatAreDrawn) {
  for (const char* model :
       {"hardcore { beta: 282.8 radius: 0.0817 method: 'stitch' }",
        "strauss { beta: 4.4 gamma: 0.26 radius: 1 window: [5, 4.5] periodic: "
        "true method: 'stitch' }",
        "dgs { beta: 1 rho: 1 window: [20, 20] method: 'stitch' }",
        "hardcore { beta: 2 radius: 1 method: 'stitch' polygon { parts { rings "
        "{ x: [0, 16, 3] y: [0, 2, 14] } } } }"}) {
    const double drawn = static_cast<double>(ForEachSample(
                             {model, 100}, [](const v1::Sample&) {})) /
                         100;
    EXPECT_THAT(PlanOf(model, {.samples = 16})->bits_per_sample / drawn,
                ::testing::AllOf(::testing::Gt(1.0 / 3), ::testing::Lt(3)))
        << model;
  }
}

TEST(PointAdvice, WhatARefusalProposesDoesWork) {
  const catalog::PlanOptions options{.budget = 2e8};
  const absl::Status refusal =
      PlanOf("hardcore { beta: 3 radius: 1 window: [17, 15] }", options)
          .status();
  ASSERT_TRUE(absl::IsOutOfRange(refusal)) << refusal;
  const std::string beta = Found(refusal, "`beta` ([0-9.]+)");
  const std::string window = Found(refusal, "`window` ([0-9.x]+)");
  const double budget =
      std::stod(Found(refusal, R"(give `budget` (\de\+\d+))"));
  EXPECT_GT(std::stod(beta), 1.5);
  EXPECT_GT(std::stod(window), 7);
  EXPECT_TRUE(PlanOf(absl::StrCat("hardcore { beta: ", beta,
                                  " radius: 1 window: [17, 15] }"),
                     options)
                  .ok());
  EXPECT_TRUE(
      PlanOf(absl::StrCat("hardcore { beta: 3 radius: 1 window: [",
                          absl::StrReplaceAll(window, {{"x", ","}}), "] }"),
             options)
          .ok());
  EXPECT_TRUE(
      PlanOf("hardcore { beta: 3 radius: 1 window: [17, 15] method: 'stitch' }",
             {.budget = budget})
          .ok());
}

TEST(PointAdvice, AMethodThatFailsWhereTheOtherWorksIsNamedAsTheCause) {
  for (const char* model :
       {"hardcore { beta: 1 radius: 1 window: [60, 60] method: 'stitch' }",
        "hardcore { beta: 9 radius: 1 window: 60 method: 'sweep' }"}) {
    EXPECT_THAT(MessageOf(PlanOf(model, {.budget = 2e8}).status()),
                HasSubstr("leave out `method`"));
  }
}

TEST(PointAdvice, TheRecyclerSaysWhenAModelIsTooCrowdedForIt) {
  const std::string model = "hardcore { beta: 1.2 radius: 1 window: [50, 50] ";
  EXPECT_THAT(MessageOf(PlanOf(model + "method: 'recycler' }", {}).status()),
              ::testing::AllOf(HasSubstr("too crowded"),
                               HasSubstr("leave out `method`")));
  EXPECT_EQ(MethodOf(model + "}", {}), "sweep");
}

TEST(PointAdvice, ALargeWindowIsToldItsBudget) {
  const std::string model =
      "strauss { beta: 1 gamma: 0.5 radius: 1 window: [200, 200] }";
  const double budget = std::stod(Found(PlanOf(model, {.budget = 3e6}).status(),
                                        R"(probably `budget` (\de\+\d+))"));
  EXPECT_EQ(MethodOf(model, {.budget = budget}), "recycler");
}

double AnnouncedOdds(const catalog::Plan& plan) {
  return std::stod(
      Found(absl::UnknownError(plan.notes.back()), R"(one sample in (\d+))"));
}

TEST(FixedCount, TakesACheapBetaWhateverIsGiven) {
  for (const char* beta : {"beta: 1", "beta: 0", "beta: 1e30", ""}) {
    const auto plan =
        PlanOf(absl::StrCat("hardcore { radius: 0.01 points: 8 ", beta, " }"));
    ASSERT_TRUE(plan.ok()) << plan.status();
    EXPECT_LT(AnnouncedOdds(*plan), 16);
  }
  EXPECT_LT(
      AnnouncedOdds(
          PlanOf("strauss { gamma: 0.001 radius: 9 points: 30 }").value()),
      30);
  EXPECT_TRUE(PlanOf("hardcore { radius: 0.0817 points: 56 }").ok());
}

TEST(FixedCount, InATailIsJudgedByItsHits) {
  // A Poisson count of mean 1 is 7 once in 13,700 times.
  const auto plan =
      PlanOf("hardcore { beta: 1 radius: 0 points: 7 expand: 0.01 }");
  ASSERT_TRUE(plan.ok()) << plan.status();
  EXPECT_THAT(
      AnnouncedOdds(*plan),
      ::testing::AllOf(::testing::Gt(13'700 / 5), ::testing::Lt(13'700 * 5)));
}

TEST(FixedCount, ThatThePilotCannotReachIsRefusedWithAdviceThatCanBeFollowed) {
  const catalog::PlanOptions options{.budget = 1e8};
  // Five points fit only if the distance is below 0.7072.
  const absl::Status jammed =
      PlanOf("hardcore { radius: 0.71 points: 5 }", options).status();
  EXPECT_EQ(FailureOf(jammed).field(), "points");
  EXPECT_TRUE(absl::IsOutOfRange(jammed)) << jammed;
  EXPECT_THAT(
      MessageOf(
          PlanOf("hardcore { beta: 1 radius: 0.01 points: 40 expand: 0.1 }",
                 options)
              .status()),
      HasSubstr("raise `beta`"));
}

}  // namespace

}  // namespace readonce::testing
