// A fixed count in each stratum, against hard rods in closed form and against
// plain rejection in the plane.
#include <algorithm>
#include <array>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

std::string RectangleFeature(int feature, double left, double right,
                             double bottom, double top) {
  return absl::StrCat("parts { feature: ", feature, " rings { x: [", left, ",",
                      right, ",", right, ",", left, "] y: [", bottom, ",",
                      bottom, ",", top, ",", top, "] } } ");
}

// A thin strip is cut at 1 and 3, and has 1, 2 and 1 points in its three parts.
constexpr double kRodLength = 0.7;

Outcome QuartersOfTheOuterRods(double first, double last) {
  return 4 * static_cast<int>(4 * first) + static_cast<int>(4 * (last - 3));
}

// The outer points leave the inner two a stretch, in which two rods have a
// weight of (stretch - length)^2.
Law LawOfTheOuterRods() {
  constexpr int kSteps = 400;
  Law law;
  for (int i = 0; i < kSteps; ++i) {
    for (int j = 0; j < kSteps; ++j) {
      const double first = (i + 0.5) / kSteps;
      const double last = 3 + (j + 0.5) / kSteps;
      const double stretch =
          std::min(3.0, last - kRodLength) - std::max(1.0, first + kRodLength);
      law[QuartersOfTheOuterRods(first, last)] +=
          std::pow(std::max(stretch - kRodLength, 0.0), 2);
    }
  }
  return law;
}

TEST(Strata, HaveTheLawOfHardRodsHoweverEachIsDrawn) {
  // The features are not in the order of their places.
  const std::string strip = absl::StrCat(
      "radius: ", kRodLength,
      " per_feature: true counts { rows: 3 columns: 1 values: [1, 1, 2] } "
      "polygon { ",
      RectangleFeature(0, 3, 4, 0, 1e-3), RectangleFeature(1, 0, 1, 0, 1e-3),
      RectangleFeature(2, 1, 3, 0, 1e-3), "}");
  const auto outcome = [](const v1::Sample& sample) {
    EXPECT_EQ(sample.mark(3), 2);
    return QuartersOfTheOuterRods(sample.x(1), sample.x(0));
  };
  EXPECT_TRUE(IsExact(Draw({"hardcore { " + strip + " }", 40'000}, outcome),
                      LawOfTheOuterRods()));
  ExpectExact("hardcore { method: 'sweep' " + strip + " }", 3'000, outcome,
              LawOfTheOuterRods());
  EXPECT_TRUE(IsExact(
      Draw({"hardcore { method: 'stitch' " + strip + " }", 5'000}, outcome),
      LawOfTheOuterRods()));
}

// It is what a GIS does: the strata are filled in turn, and each keeps clear of
// those before it.
TEST(Strata, AJoinThatKeepsTheFirstStratumIsCaught) {
  entropy::BitStream bits = TestBits();
  for (const bool right : {true, false}) {
    std::vector<Outcome> outcomes(3'000);
    for (Outcome& outcome : outcomes) {
      std::array<double, 4> rods = {bits.Fraction()};
      do {
        if (right) rods[0] = bits.Fraction();
        rods = {rods[0], 1 + 2 * bits.Fraction(), 1 + 2 * bits.Fraction(),
                3 + bits.Fraction()};
        std::sort(rods.begin(), rods.end());
      } while (std::ranges::adjacent_find(rods, [](double a, double b) {
                 return b - a < kRodLength;
               }) != rods.end());
      outcome = QuartersOfTheOuterRods(rods[0], rods[3]);
    }
    const Evidence evidence = FitsLaw(outcomes, LawOfTheOuterRods());
    EXPECT_TRUE(right ? Agrees(evidence) : Disagrees(evidence));
  }
}

// Four unit squares, of which two opposite ones are one stratum. The east is
// three times as likely as the west, and a point is given at the centre.
TEST(Strata, AgreeWithPlainRejectionUnderAnIntensityAndAGivenPoint) {
  constexpr double kRadius = 0.5;
  using Spot = std::array<double, 2>;
  const auto outcome_of = [](const std::array<Spot, 4>& spots) {
    const auto cell = [](const Spot& spot) {
      return 4 * static_cast<int>(2 * spot[0]) + static_cast<int>(2 * spot[1]);
    };
    return 256 * cell(spots[2]) +
           16 * std::min(cell(spots[0]), cell(spots[1])) +
           std::max(cell(spots[0]), cell(spots[1]));
  };
  entropy::BitStream bits = TestBits();
  std::vector<Outcome> plain;
  while (plain.size() < 40'000) {
    const auto in = [&](double x, double y) {
      return Spot{x + bits.Fraction(), y + bits.Fraction()};
    };
    const auto on_diagonal = [&] {
      return bits.Bernoulli(0.75) ? in(1, 1) : in(0, 0);
    };
    const std::array spots = {on_diagonal(), on_diagonal(), in(1, 0), in(0, 1)};
    bool is_apart = true;
    for (size_t i = 0; i < spots.size(); ++i) {
      for (size_t j = 0; j <= i; ++j) {
        const Spot other = j == i ? Spot{1, 1} : spots[j];
        is_apart &= std::hypot(spots[i][0] - other[0],
                               spots[i][1] - other[1]) >= kRadius;
      }
    }
    if (is_apart) plain.push_back(outcome_of(spots));
  }
  const std::string model = absl::StrCat(
      "hardcore { radius: ", kRadius,
      " strata: 'soil' given { rows: 1 columns: 2 values: [1, 1] }",
      " counts { rows: 3 columns: 1 values: [1, 2, 1] names: ['peat', 'clay', "
      "'sand'] }",
      " intensity { cells { rows: 1 columns: 2 values: [1, 3] } }",
      " polygon { attributes { name: 'soil' texts: ['clay', 'sand', 'clay', "
      "'peat'] } ",
      RectangleFeature(0, 0, 1, 0, 1), RectangleFeature(1, 1, 2, 0, 1),
      RectangleFeature(2, 1, 2, 1, 2), RectangleFeature(3, 0, 1, 1, 2), "} }");
  EXPECT_TRUE(
      Agrees(HaveSameLaw(plain, Draw({model, plain.size()},
                                     [&](const v1::Sample& sample) -> Outcome {
                                       std::array<Spot, 4> spots{};
                                       for (int i = 0; i < 4; ++i)
                                         spots[i] = {sample.x(i), sample.y(i)};
                                       return outcome_of(spots);
                                     }))));
}

}  // namespace
}  // namespace readonce::testing
