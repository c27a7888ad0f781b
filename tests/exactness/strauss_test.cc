// Checks the Strauss and hard-core processes against closed forms and the
// identity in gnz.h.
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "tests/exactness/gnz.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

Process StraussProcess(double beta, double gamma, double radius,
                       const std::vector<double>& box,
                       const char* method = "sweep") {
  const std::string rest =
      absl::StrFormat("beta: %g radius: %g window: [%s] method: '%s' }", beta,
                      radius, absl::StrJoin(box, ","), method);
  return {gamma == 0 ? "hardcore { " + rest
                     : absl::StrFormat("strauss { gamma: %g %s", gamma, rest),
          box, radius, Pairwise(beta, [=](double distance) {
            return distance < radius ? gamma : 1;
          })};
}

class EitherMethod : public ::testing::TestWithParam<const char*> {
 protected:
  static Process Of(double beta, double gamma, double radius,
                    const std::vector<double>& box) {
    return StraussProcess(beta, gamma, radius, box, GetParam());
  }
};
INSTANTIATE_TEST_SUITE_P(Strauss, EitherMethod,
                         ::testing::Values("sweep", "stitch"));

TEST_P(EitherMethod, HardRodsHaveTheJointLawOfCountAndFirstCentre) {
  constexpr double kBeta = 1.5;
  constexpr double kLength = 5.5;
  constexpr int kBins = 11;
  Law law = {{0, 1}};
  for (int n = 1; n <= 6; ++n) {
    for (int bin = 0; bin < kBins; ++bin) {
      // The weight of all n lying beyond a place is that of a shorter segment.
      law[n * kBins + bin] =
          HardRodWeight(n, kBeta, 1, kLength - 0.5 * bin) -
          HardRodWeight(n, kBeta, 1, kLength - 0.5 * (bin + 1));
    }
  }
  ExpectExact(
      Of(kBeta, 0, 1, {kLength}).model, 40'000,
      [](const v1::Sample& sample) -> Outcome {
        if (sample.x().empty()) return 0;
        return sample.x_size() * kBins +
               static_cast<int>(
                   2 * *std::min_element(sample.x().begin(), sample.x().end()));
      },
      law);
}

TEST_P(EitherMethod, HardRodsAreWhatAThinStripHolds) {
  Law law;
  for (int n = 0; n <= 12; ++n) law[n] = HardRodWeight(n, 1, 1, 12);
  for (const std::vector<double>& box :
       {std::vector<double>{1e-6, 12}, {1e-3, 12, 1e-3}}) {
    EXPECT_TRUE(
        IsExact(Draw({Of(1e6, 0, 1, box).model, 30'000}, PointCount), law));
  }
}

TEST_P(EitherMethod, InAWindowSmallerThanTheRadiusEveryPairInteracts) {
  ExpectExact(Of(3, 0.6, 2, {1, 1}).model, 30'000, PointCount,
              CountWhenAllInteract(3, 0.6));
  ExpectExact(Of(2, 0, 1e300, {0.5, 2, 1}).model, 30'000, PointCount,
              CountWhenAllInteract(2, 0));
}

TEST_P(EitherMethod, HandlesMoreNeighboursThanAVectorHolds) {
  ExpectExact(Of(40, 0.98, 5, {1, 1}).model, 4000, PointCount,
              CountWhenAllInteract(40, 0.98));
}

TEST_P(EitherMethod, WithoutInteractionIsPoisson) {
  ExpectExact(Of(5, 1, 0.5, {2, 3}).model, 10'000, PointCount,
              CountWhenAllInteract(30, 1));
  ExpectExact(Of(0.5, 0, 0, {1, 1, 1}).model, 10'000, PointCount,
              CountWhenAllInteract(0.5, 1));
}

TEST_P(EitherMethod, WithNoIntensityIsEmpty) {
  EXPECT_EQ(Draw({Of(0, 0.5, 1, {3, 3}).model, 5}, PointCount),
            std::vector<Outcome>(5, 0));
}

TEST_P(EitherMethod, CoordinatesAreUniformDownToTheirLastBits) {
  std::vector<Outcome> low_bits;
  ForEachSample(
      {Of(1, 0.5, 1, {4, 4}).model, 4000}, [&](const v1::Sample& sample) {
        for (const Place& point : PlacesOf(sample)) {
          const auto last_three = [](double x) {
            return static_cast<Outcome>(std::ldexp(x, 32)) & 7;
          };
          low_bits.push_back(8 * last_three(point[0]) + last_three(point[1]));
        }
      });
  Law uniform;
  for (Outcome outcome = 0; outcome < 64; ++outcome) uniform[outcome] = 1;
  EXPECT_TRUE(IsExact(low_bits, uniform));
}

TEST(PapersFigure, LeftPanelSatisfiesGnz) {
  EXPECT_TRUE(Agrees(SatisfiesGnz(StraussProcess(2, 0.5, 1, {20, 20}), 600)));
}

TEST(PapersFigure, RightPanelSatisfiesGnz) {
  EXPECT_TRUE(Agrees(SatisfiesGnz(StraussProcess(1, 0, 1, {20, 20}), 1500)));
}

TEST(Strauss, SatisfiesGnzInEveryDimensionWithShortBlocks) {
  for (const Process& process : {StraussProcess(2.5, 0.4, 1, {14.3}),
                                 StraussProcess(1.5, 0.3, 1, {3.3, 5.7}),
                                 StraussProcess(0.8, 0.5, 1, {3.1, 2.2, 4.4}),
                                 StraussProcess(0.4, 0, 1, {4, 4, 4})}) {
    EXPECT_TRUE(Agrees(SatisfiesGnz(process, 8000, Blocks::kShort)))
        << process.model;
  }
}

TEST_P(EitherMethod, SatisfiesGnzWhenTheRadiusIsFarBelowTheSpacing) {
  EXPECT_TRUE(
      Agrees(SatisfiesGnz(Of(40, 0.1, 0.03, {1, 1}), 6000, Blocks::kShort)));
}

TEST(DenseStrauss, SatisfiesGnzByStitching) {
  for (const Process& process :
       {StraussProcess(4.42, 0.26, 1, {3.3, 3.1}, "stitch"),
        StraussProcess(11, 0.005, 1, {2.5, 2.5}, "stitch"),
        StraussProcess(3, 0, 1, {2, 2.2, 1.9}, "stitch"),
        StraussProcess(30, 0.8, 1, {1.5, 1.2}, "stitch")}) {
    EXPECT_TRUE(Agrees(SatisfiesGnz(process, 5000))) << process.model;
  }
}

TEST(DenseStrauss, HardRodsThatNearlyFillASegmentHaveTheirClosedForm) {
  Law law;
  for (int n = 0; n <= 10; ++n) law[n] = HardRodWeight(n, 40, 1, 9.3);
  EXPECT_TRUE(
      IsExact(Draw({StraussProcess(40, 0, 1, {9.3}, "stitch").model, 20'000},
                   PointCount),
              law));
}

TEST(DenseStrauss, SatisfiesGnzByASweepThatRemembersDefinitions) {
  for (const Process& process : {StraussProcess(1.55, 0, 1, {15, 15}),
                                 StraussProcess(2.8, 0.5, 1, {12, 12})}) {
    EXPECT_TRUE(Agrees(SatisfiesGnz(process, 600, Blocks::kShort)))
        << process.model;
  }
}

TEST(Harness, GnzCatchesAGammaThatIsSlightlyOff) {
  Process process = StraussProcess(1.5, 0.5, 1, {5, 5});
  process.model = StraussProcess(1.5, 0.52, 1, {5, 5}).model;
  EXPECT_TRUE(Disagrees(SatisfiesGnz(process, 8000)));
}

}  // namespace
}  // namespace readonce::testing
