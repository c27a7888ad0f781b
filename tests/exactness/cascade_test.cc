// The cascade chain, against densities that are written out here.
#include "tests/exactness/fitted_case.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

Fit Geyer(double beta, double gamma, double saturation) {
  return {absl::StrCat("geyer { gamma: ", gamma,
                       " radius: 1 saturation: ", saturation),
          {beta},
          nullptr,
          {{gamma, 1, saturation}}};
}

std::vector<Fit> ClusteredFits() {
  return {
      Geyer(0.2, 2.2, 1),
      Geyer(0.15, 2.5, 0.4),
      // From here on, grandchildren are drawn by shells.
      Geyer(0.12, 1.7, 2),
      Geyer(0.14, 1.6, 2.3),
      Geyer(0.2, 1.12, 5),
      // spatstat calls this BadGey.
      {"hybrid { geyer { gamma: 1.3 radius: 1 saturation: 2 } geyer { gamma: 2 "
       "radius: 0.4 saturation: 1 } geyer { gamma: 1.2 radius: 0.7 saturation: "
       "1.5 }",
       {0.07},
       nullptr,
       {{1.3, 1, 2}, {2, 0.4, 1}, {1.2, 0.7, 1.5}}},
      {"hybrid { geyer { gamma: 1.6 radius: 1 saturation: 2 } strauss_hard { "
       "gamma: 0.7 radius: 1.3 hard_radius: 0.3 }",
       {0.13},
       [](double d, uint32_t, uint32_t) {
         return d < 0.3 ? 0 : (d < 1.3 ? 0.7 : 1);
       },
       {{1.6, 1, 2}}},
      {"hybrid { geyer { gamma: 1.9 radius: 1 saturation: 1 } geyer { gamma: "
       "0.6 radius: 0.6 saturation: 1.5 } triplets { gamma: 0.4 radius: 0.9 }",
       {0.2},
       nullptr,
       {{1.9, 1, 1}, {0.6, 0.6, 1.5}},
       1,
       {0.4, 0.9}},
      {"hybrid { geyer { gamma: 1.5 radius: 1 saturation: 2 } multi_strauss { "
       "gammas { rows: 2 columns: 2 values: [0.2, 0.8, 0.8, nan] } radii { "
       "rows: 2 columns: 2 values: [0.8, 0.5, 0.5, nan] } }",
       {0.1, 0.05},
       [](double d, uint32_t mark, uint32_t other) {
         if (mark != other) return d < 0.5 ? 0.8 : 1;
         return mark == 0 && d < 0.8 ? 0.2 : 1;
       },
       {{1.5, 1, 2}}}};
}

Fit Sparser(Fit fit, double factor) {
  for (double& beta : fit.betas) beta /= factor;
  return fit;
}

class Cascade : public ::testing::TestWithParam<Fit> {};

TEST_P(Cascade, SatisfiesGnzInEveryKindOfWindow) {
  const auto patches = [](const Place& at, uint32_t /*mark*/) {
    return std::array{1.0, 0.0, 0.6}[static_cast<int>(at[0] / 3)];
  };
  for (const Setting& setting : std::vector<Setting>{
           {.sides = {12, 9}, .origin = {-100, 7}},
           {{7, 2.1}, true},
           {{30}, true},
           {{20, 0.3}},
           {.sides = {9, 7}, .triangle = true},
           {.sides = {9, 5},
           .weight = patches,
           .intensity = "cells { rows: 1 columns: 3 values: [1, nan, 0.6] }"}})
    EXPECT_TRUE(Agrees(Case(GetParam(), setting).Gnz("cascade", 3000)));
  EXPECT_TRUE(Agrees(
      Case(Sparser(GetParam(), 1.4), {{4, 3, 3.5}}).Gnz("cascade", 3000)));
}

// Each given point that one place can be near multiplies the rate of proposals,
// so these are far apart.
TEST_P(Cascade, SatisfiesGnzBesideGivenPoints) {
  Dots given;
  for (const double x : {-0.3, 2.7, 5.7}) {
    for (const double y : {0.4, 3.4})
      given.push_back({{x, y}, x > 0 ? 0U : 1U});
  }
  for (const bool periodic : {false, true})
    EXPECT_TRUE(Agrees(Case(Sparser(GetParam(), 3), {{9, 6}, periodic, given})
                           .Gnz("cascade", 6000)));
}

TEST_P(Cascade, SatisfiesGnzUnderEveryKindOfBlock) {
  for (const Blocks blocks : kAllBlocks)
    EXPECT_TRUE(
        Agrees(Case(GetParam(), {{4, 3.5}}).Gnz("cascade", 4000, blocks)));
}

TEST_P(Cascade, MatchesWeightedPoissonPatternsWithAnyCountOrWithThree) {
  for (const int points : {-1, 3}) {
    EXPECT_TRUE(Agrees(Case(GetParam(), {{2.4, 1.6}})
                           .MatchesWeightedPairs("cascade", points, 1)));
  }
  EXPECT_TRUE(Agrees(
      Case(Sparser(GetParam(), 3), {{2.4, 1.6}, false, {{{-0.2, 0.7, 0}, 0}}})
          .MatchesWeightedPairs("cascade", -1, 1)));
}

INSTANTIATE_TEST_SUITE_P(Models, Cascade, ::testing::ValuesIn(ClusteredFits()));

TEST(CascadeBesideGivenPoints, ThatAreNeighboursSatisfiesGnz) {
  for (const Fit& fit : {Geyer(0.08, 1.8, 1), Geyer(0.06, 1.3, 2.5)})
    EXPECT_TRUE(Agrees(
        Case(fit, {{4.5, 3.2}, false, SomeGiven()}).Gnz("cascade", 20'000)));
}

// These need the tightest of the bounds, and have the deepest trees.
TEST(CascadeAtItsLimit, SatisfiesGnz) {
  for (const Fit& fit :
       {Geyer(0.375, 1.45, 2), Geyer(0.157, 1.51, 3), Geyer(0.257, 2.24, 1)})
    EXPECT_TRUE(Agrees(Case(fit, {{6, 5}}).Gnz("cascade", 1500)));
}

TEST(CascadeWhereAllAreClose, HasTheCountOfTheClosedForm) {
  for (const double saturation : {1.0, 2.0, 2.5}) {
    Law law;
    for (int n = 0; n < 30; ++n)
      law[n] =
          std::pow(0.2 * 0.9 * std::pow(1.6, std::min(saturation, n - 1.0)),
                   n) /
          std::tgamma(n + 1);
    ExpectExact(Case(Geyer(0.2, 1.6, saturation), {{0.9}}).Model("cascade"),
                60'000, PointCount, law);
  }
}

// The chain draws only which step a point is in, until two share one. Here the
// steps are the unit intervals, and such a pair must lean to neither end.
TEST(CascadeWithinAStep, FavoursNoPlace) {
  for (const char* more : {"", "hardcore { radius: 1e-9 }"}) {
    std::vector<double> middles;
    ForEachSample(
        {absl::StrCat("hybrid { beta: 0.0002 geyer { gamma: 4 radius: 248 "
                      "saturation: 1 } ",
                      more, " domain { window: 524288 } method: 'cascade' }"),
         14'000},
        [&](const v1::Sample& sample) {
          std::vector<double> x(sample.x().begin(), sample.x().end());
          std::ranges::sort(x);
          for (size_t i = 1; i < x.size(); ++i) {
            if (std::floor(x[i - 1]) == std::floor(x[i]))
              middles.push_back(std::fmod((x[i - 1] + x[i]) / 2, 1));
          }
        });
    EXPECT_TRUE(Agrees(HasMean(middles, 0.5))) << more;
  }
}

// No density is written out for area-interaction, which the sweep and stitching
// are tested on elsewhere.
TEST(CascadeWithAreas, AgreesWithTheSweep) {
  for (const double eta : {0.3, 1.5}) {
    const auto counts = [&](const char* method) {
      return Draw(
          {absl::StrCat("hybrid { beta: 0.5 geyer { gamma: 1.25 radius: 0.6 "
                        "saturation: 1 } area_interaction { eta: ",
                        eta,
                        " radius: 0.4 } domain { window: [3, 2.5] } method: '",
                        method, "' }"),
           20'000},
          PointCount);
    };
    EXPECT_TRUE(Agrees(HaveSameLaw(counts("cascade"), counts("sweep"))));
  }
}

}  // namespace
}  // namespace readonce::testing
