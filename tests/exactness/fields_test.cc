// Checks the autonormal and autogamma fields against their known laws.
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "tests/support/draw.h"

namespace readonce::testing {
namespace {

Law EqualBins(int count) {
  Law law;
  for (int bin = 0; bin < count; ++bin) law[bin] = 1;
  return law;
}

Outcome NormalSextile(double z) {
  return static_cast<Outcome>(3 * std::erfc(z / std::numbers::sqrt2));
}

TEST(Autonormal, HasTheJointGaussianLaw) {
  // A triangle. With x0 = 0, x1 has precision 2 + 3 / 7, and given x1, x2 has
  // mean 6 x1 / 7 and precision 3.5.
  for (const std::string method : {"gibbs", "direct"}) {
    ExpectExact(
        "autonormal { graph { u: [0, 1, 2] v: [1, 2, 0] weight: [2, 3, 0.5] } "
        "method: '" +
            method + "' }",
        20'000,
        [](const v1::Sample& sample) -> Outcome {
          const auto& x = sample.reals();
          if (x[0] != 0) return -1;
          return 6 * NormalSextile(x[1] * std::sqrt(2 + 3.0 / 7)) +
                 NormalSextile((x[2] - 6 * x[1] / 7) * std::sqrt(3.5));
        },
        EqualBins(36));
  }
}

// In Cholesky's method the weak edge would be lost to rounding.
TEST(Autonormal, HasItsLawHoweverUnequalTheWeights) {
  ExpectExact(
      "autonormal { method: 'direct' graph { u: [0, 1, 2, 3] v: [1, 2, 3, 1] "
      "weight: [1e-18, 1, 1, 1] } }",
      20'000,
      [](const v1::Sample& sample) {
        const auto& x = sample.reals();
        return 6 * NormalSextile(x[1] * 1e-9) +
               NormalSextile((x[2] - x[3]) * std::sqrt(1.5));
      },
      EqualBins(36));
}

// An edge of a torus in space has resistance (vertices - 1) / edges too.
TEST(Autonormal, HasItsResistancesOnLargerToriByFactorisation) {
  for (const auto& [grid, resistance] :
       {std::pair("25, 25", 624.0 / 1250), {"8, 8, 8", 511.0 / 1536}}) {
    EXPECT_TRUE(IsExact(
        Draw({absl::StrCat("autonormal { periodic: true grid: [", grid, "] }"),
              10'000},
             [variance = resistance](const v1::Sample& sample) {
               return NormalSextile((sample.reals(333) - sample.reals(334)) /
                                    std::sqrt(variance));
             }),
        EqualBins(6)));
  }
}

// On a torus, all edges alike, each has resistance (vertices - 1) / edges.
TEST(Autonormal, AnEdgeOfATorusHasItsResistanceAsItsVariance) {
  EXPECT_TRUE(IsExact(
      Draw({"autonormal { grid: [4, 4] periodic: true }", 3000, Blocks::kShort},
           [](const v1::Sample& sample) {
             return NormalSextile((sample.reals(9) - sample.reals(10)) /
                                  std::sqrt(15.0 / 32));
           }),
      EqualBins(6)));
}

TEST(Autogamma, HasTheJointLaw) {
  // x1 has density x^2 exp(-x) / (1.5 + 2 x)^0.7, integrated here by the
  // midpoint rule. Given x1, x0 is gamma with rate 1.5 + 2 x1.
  Law law;
  for (int i = 0; i < 400'000; ++i) {
    const double x = (i + 0.5) * 1e-4;
    for (int quartile = 0; quartile < 4; ++quartile) {
      law[4 * std::min(static_cast<int>(x), 6) + quartile] +=
          x * x * std::exp(-x) / std::pow(1.5 + 2 * x, 0.7);
    }
  }
  ExpectExact(
      "autogamma { graph { u: 0 v: 1 weight: 2 } shapes: [0.7, 3] rates: [1.5, "
      "1] }",
      20'000,
      [](const v1::Sample& sample) {
        const auto& x = sample.reals();
        return Outcome{4} * std::min(static_cast<int>(x[1]), 6) +
               static_cast<int>(
                   4 * boost::math::gamma_p(0.7, x[0] * (1.5 + 2 * x[1])));
      },
      law);
}

}  // namespace
}  // namespace readonce::testing
