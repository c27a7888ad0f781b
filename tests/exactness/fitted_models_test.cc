// Types, saturations, hybrids and given points, against densities that are
// written out here.
#include "absl/strings/str_cat.h"
#include "tests/exactness/fitted_case.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

double TwoTypes(double d, uint32_t mark, uint32_t other) {
  if (mark != other) return d < 0.2 ? 0 : (d < 0.6 ? 0.7 : 1);
  return mark == 0 && d < 1 ? 0.3 : 1;
}

constexpr const char* kTwoTypes =
    "gammas { rows: 2 columns: 2 values: [0.3, 0.7, 0.7, nan] } radii { rows: "
    "2 columns: 2 values: [1, 0.6, 0.6, nan] } "
    "hard_radii { rows: 2 columns: 2 values: [nan, 0.2, 0.2, nan] }";

Fit MultiStrauss() {
  return {absl::StrCat("multi_strauss { ", kTwoTypes), {0.9, 0.4}, TwoTypes};
}
Fit Clustering() {
  return {"geyer { gamma: 1.3 radius: 0.6 saturation: 1",
          {0.5},
          nullptr,
          {{1.3, 0.6, 1}},
          0.6};
}

std::vector<Fit> Fits() {
  return {
      MultiStrauss(),
      {"pair_piece { steps: [0.2, 0.5, 0.8, 1] factors: [0, 0.8, 1, 0.3]",
       {1.2},
       [](double d, uint32_t, uint32_t) {
         return d < 0.2 ? 0 : (d < 0.5 ? 0.8 : (d < 0.8 || d >= 1 ? 1 : 0.3));
       }},
      {"fiksel { radius: 1 hard_radius: 0.2 kappa: 2 a: -3",
       {1.2},
       [](double d, uint32_t, uint32_t) {
         return d < 0.2 ? 0 : (d < 1 ? std::exp(-3 * std::exp(-2 * d)) : 1);
       }},
      {"fiksel { radius: 1 hard_radius: 0.1 kappa: -2 a: -0.2",
       {1},
       [](double d, uint32_t, uint32_t) {
         return d < 0.1 ? 0 : (d < 1 ? std::exp(-0.2 * std::exp(2 * d)) : 1);
       }},
      {"softcore { sigma: 0.4 kappa: 0.8",
       {1},
       [](double d, uint32_t, uint32_t) {
         return std::exp(-std::pow(0.4 / d, 2.5));
       }},
      Clustering(),
      {"geyer { gamma: 0.5 radius: 0.7 saturation: 1.5",
       {1.2},
       nullptr,
       {{0.5, 0.7, 1.5}},
       0.7},
      {absl::StrCat("hybrid { multi_strauss { ", kTwoTypes,
                    " } hardcore { radius: 0.1 } geyer { gamma: 1.1 radius: "
                    "0.5 saturation: 1.5 } ",
                    "geyer { gamma: 0.7 radius: 0.3 saturation: 1 }"),
       {0.4, 0.3},
       [](double d, uint32_t mark, uint32_t other) {
         return d < 0.1 ? 0 : TwoTypes(d, mark, other);
       },
       {{1.1, 0.5, 1.5}, {0.7, 0.3, 1}}},
      {"strauss { gamma: 0.3 radius: 0.8",
       {1.3},
       [](double d, uint32_t, uint32_t) { return d < 0.8 ? 0.3 : 1; }},
      {"widom_rowlinson { radius: 0.6",
       {0.6, 0.6},
       [](double d, uint32_t mark, uint32_t other) {
         return mark != other && d < 0.6 ? 0.0 : 1;
       }}};
}

constexpr std::array kBothMethods = {"sweep", "stitch"};

class EveryFit : public ::testing::TestWithParam<Fit> {};

TEST_P(EveryFit, SatisfiesGnzInEveryDimensionWithAndWithoutGivenPoints) {
  for (const Setting& setting : std::vector<Setting>{
           {.sides = {4.5, 3.2}, .origin = {-100, 7}},
           {{4.5, 3.2}, false, SomeGiven()},
           {{11}, true, SomeGiven()},
           {.sides = {6, 4.5}, .given = SomeGiven(), .triangle = true}}) {
    for (const char* method : kBothMethods)
      EXPECT_TRUE(Agrees(Case(GetParam(), setting).Gnz(method, 2500)));
  }
  // Given points leave little room on this torus, so pairs are rare.
  for (const char* method : kBothMethods)
    EXPECT_TRUE(Agrees(Case(GetParam(), {{3.1, 1.1}, true, SomeGiven()})
                           .Gnz(method, 15000, Blocks::kPilot)));
  Fit sparser = GetParam();
  for (double& beta : sparser.betas)
    beta /= GetParam().saturations.empty() ? 2 : 6;
  for (const char* method : kBothMethods)
    EXPECT_TRUE(Agrees(
        Case(sparser, {{2.5, 2, 2.2}, false, SomeGiven()}).Gnz(method, 2500)));
}

TEST_P(EveryFit, SatisfiesGnzUnderEveryKindOfBlock) {
  for (const Blocks blocks : kAllBlocks)
    EXPECT_TRUE(
        Agrees(Case(GetParam(), {{2, 1.7}}).Gnz("sweep", 2000, blocks)));
}

TEST_P(EveryFit, MatchesWeightedPoissonPatternsWithAnyCountOrWithFour) {
  const Case small(GetParam(), {{2, 1.5}, false, {{{-0.2, 0.7, 0}, 0}}});
  for (const char* method : kBothMethods) {
    EXPECT_TRUE(Agrees(small.MatchesWeightedPairs(method, -1, 0.6))) << method;
    EXPECT_TRUE(Agrees(small.MatchesWeightedPairs(method, 4, 0.6))) << method;
  }
}

INSTANTIATE_TEST_SUITE_P(Models, EveryFit, ::testing::ValuesIn(Fits()));

TEST(Types, EachFollowsItsOwnIntensityAcrossSeveralBands) {
  const auto weight = [](const Place& at, uint32_t mark) {
    constexpr std::array<std::array<double, 3>, 2> kFactors = {
        {{1, 0, 0.5}, {0.2, 2, 1}}};
    return kFactors[mark][static_cast<int>(at[0] / 7)];
  };
  for (const auto& [method, height] :
       {std::pair("sweep", 21.0), {"stitch", 2.0}}) {
    const Case typed(MultiStrauss(),
                     {.sides = {21, height},
                      .more = " intensities { cells { rows: 1 columns: 3 "
                              "values: [1, nan, 0.5] } } intensities { cells { "
                              "rows: 1 columns: 3 values: [0.2, 2, 1] } }",
                      .weight = weight});
    EXPECT_TRUE(Agrees(typed.Gnz(method, height > 2 ? 200 : 2000)));
  }
}

// The given points of type 1 attract, beyond a hard core.
TEST(Types, MayBeAttractedByOneThatIsOnlyGiven) {
  const Fit drawn{
      "multi_strauss { gammas { rows: 2 columns: 2 values: [0.5, 2.5, 2.5, 3] "
      "} radii { rows: 2 columns: 2 values: [0.4, 1, 1, 1] } hard_radii { "
      "rows: 2 columns: 2 values: [nan, 0.2, 0.2, nan] }",
      {0.6, 0},
      [](double d, uint32_t, uint32_t other) {
        if (other == 0) return d < 0.4 ? 0.5 : 1;
        return d < 0.2 ? 0 : (d < 1 ? 2.5 : 1);
      }};
  for (const char* method : kBothMethods) {
    for (const Setting& setting : {Setting{{4.5, 3.2}, false, SomeGiven()},
                                   Setting{{3.1, 1.1}, true, SomeGiven()}})
      EXPECT_TRUE(Agrees(Case(drawn, setting).Gnz(method, 4000)));
  }
}

Fit Triplets() {
  return {.fields = "triplets { gamma: 0.25 radius: 0.8",
          .betas = {1.4},
          .reach = 0.8,
          .triplets = {0.25, 0.8}};
}

TEST(Triplets, SatisfyGnzInEverySettingAndUnderEveryKindOfBlock) {
  for (const Setting& setting :
       std::vector<Setting>{{{4.5, 3.2}, false, SomeGiven()},
                            {{3.1, 1.1}, true, SomeGiven()},
                            {{11}, true},
                            {{2.5, 2, 1.2}},
                            {.sides = {6, 4.5}, .triangle = true}})
    EXPECT_TRUE(Agrees(Case(Triplets(), setting).Gnz("sweep", 2500)));
  for (const Blocks blocks : kAllBlocks)
    EXPECT_TRUE(
        Agrees(Case(Triplets(), {{2, 1.7}}).Gnz("sweep", 2000, blocks)));
  Fit wrong = Triplets();
  wrong.triplets[0] = 0.35;
  EXPECT_TRUE(Disagrees(Case(wrong, {{4.5, 3.2}}).Gnz("sweep", 2500)));
}

TEST(Triplets, MatchWeightedPatternsAndAClosedFormWhereAllAreClose) {
  for (const int points : {-1, 4})
    EXPECT_TRUE(Agrees(Case(Triplets(), {{2, 1.5}})
                           .MatchesWeightedPairs("sweep", points, 0.8)));
  for (const double gamma : {0.0, 0.6}) {
    Law law;
    for (int n = 0; n < 12; ++n)
      law[n] = std::pow(2.5, n) / std::tgamma(n + 1) *
               std::pow(gamma, n * (n - 1) * (n - 2) / 6);
    ExpectExact(
        absl::StrCat("triplets { beta: 2.5 gamma: ", gamma, " radius: 1.5 }"),
        10'000, PointCount, law);
  }
}

TEST(Geyer, ClustersStronglyByStitching) {
  const Fit redwood{"geyer { gamma: 2.2 radius: 0.05 saturation: 2",
                    {20.4},
                    nullptr,
                    {{2.2, 0.05, 2}},
                    0.05};
  EXPECT_TRUE(Agrees(Case(redwood, {{0.3, 0.25}}).Gnz("stitch", 6000)));
}

// So they are no neighbours, and the first gains from the sample's first point.
TEST(Geyer, TwoGivenPointsJustOneRadiusApartStayApart) {
  Law law = {{0, 1}};
  for (int n = 1; n < 20; ++n)
    law[n] = std::pow(3 * 0.3, n) / std::tgamma(n + 1) * 0.3;
  for (const char* method : kBothMethods) {
    ExpectExact(absl::StrCat("geyer { beta: 10 gamma: 0.3 radius: 1 "
                             "saturation: 1 domain { window: 0.3 given { rows: "
                             "2 columns: 1 values: [0.5, 1.5] } } method: '",
                             method, "' }"),
                10'000, PointCount, law);
  }
}

TEST(Geyer, TheCheckTellsOneSaturationFromAnother) {
  Fit wrong = Clustering();
  wrong.saturations = {{1.3, 0.6, 2}};
  EXPECT_TRUE(Disagrees(Case(wrong, {{4.5, 3.2}}).Gnz("stitch", 2500)));
}

TEST(AreaInteraction, IsPoissonUnderGivenDiscsAndAlikeByBothMethodsBesideThem) {
  for (const char* method : kBothMethods) {
    // Its discs cover the window and all around it, so every new disc is wholly
    // covered.
    std::string cover;
    for (int i = 0; i < 49; ++i)
      absl::StrAppend(&cover, " values: [", std::floor(i / 7.0) * 0.5 - 0.75,
                      ",", i % 7 * 0.5 - 0.75, "]");
    EXPECT_TRUE(
        IsExact(Draw({absl::StrCat("area_interaction { beta: 4 eta: 0.3 "
                                   "radius: 0.5 window: [1.5, 1.5] method: '",
                                   method, "' given { rows: 49 columns: 2",
                                   cover, " } }"),
                      10'000},
                     PointCount),
                CountWhenAllInteract(4 * 0.3 * 2.25, 1)))
        << method;
  }
  const auto counts = [](const char* method) {
    return Draw({absl::StrCat(
                     "hybrid { beta: 3 area_interaction { eta: 0.1 radius: 0.5 "
                     "} hardcore { radius: 0.1 } domain { window: [2.5, 2] "
                     "given { rows: 3 columns: 2 values: [1, 1, 1.3, 1.2, "
                     "-0.2, 0.4] } } method: '",
                     method, "' }"),
                 20'000},
                PointCount);
  };
  EXPECT_TRUE(Agrees(HaveSameLaw(counts("sweep"), counts("stitch"))));
}

// Two proposals that share a step are sorted by their hidden bits, and each
// must keep the type that was drawn for its own place.
TEST(Types, NeverStandWhereTheirIntensityIsZero) {
  constexpr int kStripes = 256;
  std::string model =
      "multi_strauss { beta: [50, 50] gammas { rows: 2 columns: 2 values: "
      "[0.5, 0.9, 0.9, 0.5] } "
      "radii { rows: 2 columns: 2 values: [0.03, 0.02, 0.02, 0.03] } ";
  for (const int type : {0, 1}) {
    absl::StrAppend(&model,
                    "intensities { cells { rows: 1 columns: ", kStripes);
    for (int stripe = 0; stripe < kStripes; ++stripe)
      absl::StrAppend(&model, " values: ", stripe % 2 == type ? 1 : 0);
    model += " } } ";
  }
  const auto misplaced =
      Draw({model + "method: 'sweep' }", 3000}, [](const v1::Sample& sample) {
        int count = 0;
        for (int i = 0; i < sample.x_size(); ++i)
          count += static_cast<uint32_t>(sample.x(i) * kStripes) % 2 !=
                           sample.mark(i)
                       ? 1
                       : 0;
        return count;
      });
  EXPECT_EQ(std::ranges::count(misplaced, 0), 3000);
}

}  // namespace
}  // namespace readonce::testing
