// Checks the point processes, by each method and in each kind of window,
// against closed forms, one another and the identity in gnz.h.
#include <numbers>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "daemon/cftp/read_once.h"
#include "daemon/models/points/locally_stable.h"
#include "tests/exactness/gnz.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

using std::numbers::pi;

struct PairCase {
  // The start of the model's text, before its beta and its window.
  const char* start;
  double reach;
  double (*h)(double);

  Process On(const std::vector<double>& box, const std::string& rest,
             double beta = 1.3) const {
    return {absl::StrCat(start, " beta: ", beta, " ", rest, " }"), box, reach,
            Pairwise(beta, [*this](double d) { return d < reach ? h(d) : 1; })};
  }
};

void PrintTo(const PairCase& c, std::ostream* out) { *out << c.start; }

constexpr PairCase kStraussCase{"strauss { gamma: 0.3 radius: 1", 1,
                                [](double) { return 0.3; }};

class EveryPairInteraction : public ::testing::TestWithParam<PairCase> {};

TEST_P(EveryPairInteraction, SatisfiesGnzByTheSweep) {
  EXPECT_TRUE(Agrees(SatisfiesGnz(
      GetParam().On({3.4, 4.3}, "window: [3.4, 4.3]"), 6000, Blocks::kShort)));
  Process torus = GetParam().On({3.3, 2.2, 2.6},
                                "window: [3.3, 2.2, 2.6] periodic: true", 0.5);
  torus.periodic = true;
  EXPECT_TRUE(Agrees(SatisfiesGnz(torus, 3000, Blocks::kShort)));
}

TEST_P(EveryPairInteraction, SatisfiesGnzByStitchingInEveryDimension) {
  for (const auto& [box, beta] :
       std::vector<std::pair<std::vector<double>, double>>{
           {{17.3}, 2},
           {{3.4, 4.3}, 1.3},
           {{1.3, 2.4}, 5},
           {{3.3, 2.2, 2.6}, 0.5}}) {
    for (const bool periodic : {false, true}) {
      Process process =
          GetParam().On(box,
                        absl::StrCat("window: [", absl::StrJoin(box, ","),
                                     "] method: 'stitch' periodic: ", periodic),
                        beta);
      process.periodic = periodic;
      EXPECT_TRUE(Agrees(SatisfiesGnz(process, 4000))) << process.model;
    }
  }
}

TEST_P(EveryPairInteraction, SatisfiesGnzByTheRecycler) {
  EXPECT_TRUE(Agrees(SatisfiesGnz(
      GetParam().On({7.4, 5.3}, "window: [7.4, 5.3] method: 'recycler'", 0.55),
      10'000)));
}

TEST_P(EveryPairInteraction,
       HasTheSameCountsByStitchingAndByTheSweepOnALargerWindow) {
  for (const auto& window : std::vector<std::pair<const char*, double>>{
           {"window: [24, 23] periodic: true", 0.2},
           {"window: [7, 7.5, 7]", 0.1}}) {
    const auto counts = [&](const char* method) {
      return Draw(
          {GetParam()
               .On({}, absl::StrCat(window.first, " method: '", method, "'"),
                   window.second)
               .model,
           4000},
          PointCount);
    };
    EXPECT_TRUE(Agrees(HaveSameLaw(counts("stitch"), counts("sweep"))))
        << window.first;
  }
}

TEST_P(EveryPairInteraction, SatisfiesGnzOnATorusOfSeveralBands) {
  for (const auto& [box, beta] :
       std::vector<std::pair<std::vector<double>, double>>{{{20, 19}, 1.3},
                                                           {{7, 7, 7}, 0.6}}) {
    Process process =
        GetParam().On(box,
                      absl::StrCat("window: [", absl::StrJoin(box, ","),
                                   "] method: 'sweep' periodic: true"),
                      beta);
    process.periodic = true;
    EXPECT_TRUE(Agrees(SatisfiesGnz(process, 300))) << process.model;
  }
}

TEST_P(EveryPairInteraction, SatisfiesGnzAndAgreesWithTheSweepByBirthAndDeath) {
  const Process sweep =
      GetParam().On({2.2, 1.8}, "window: [2.2, 1.8] method: 'sweep'");
  const Process paper =
      GetParam().On({2.2, 1.8}, "window: [2.2, 1.8] method: 'birth-death'");
  EXPECT_TRUE(Agrees(SatisfiesGnz(paper, 4000, Blocks::kShort)));
  EXPECT_TRUE(Agrees(
      HaveSameLaw(Draw({sweep.model, 20'000}, PointCount),
                  Draw({paper.model, 5000, Blocks::kCounted}, PointCount))));
}

TEST_P(EveryPairInteraction, SatisfiesGnzByEveryMethodUnderEveryKindOfBlock) {
  for (const char* method : {"sweep", "birth-death", "into-and-from-past"}) {
    const Process process = GetParam().On(
        {1.5, 1.2}, absl::StrCat("window: [1.5, 1.2] method: '", method, "'"));
    for (const Blocks blocks : kAllBlocks) {
      EXPECT_TRUE(Agrees(SatisfiesGnz(process, 3000, blocks)))
          << method << ", blocks of kind " << static_cast<int>(blocks);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    Models, EveryPairInteraction,
    ::testing::Values(
        kStraussCase,
        PairCase{"hardcore { radius: 0.8", 0.8, [](double) { return 0.0; }},
        PairCase{"strauss_hard { gamma: 0.5 radius: 1 hard_radius: 0.4", 1,
                 [](double d) { return d < 0.4 ? 0 : 0.5; }},
        PairCase{"diggle_gratton { delta: 0.2 rho: 1 kappa: 2", 1,
                 [](double d) {
                   return d < 0.2 ? 0 : std::pow((d - 0.2) / 0.8, 2);
                 }},
        PairCase{"dgs { rho: 1.2", 1.2,
                 [](double d) { return std::pow(std::sin(pi * d / 2.4), 2); }},
        PairCase{"penttinen { gamma: 0.05 radius: 0.6", 1.2, [](double d) {
                   const double z = d / 1.2;
                   return std::pow(
                       0.05,
                       2 / pi * (std::acos(z) - z * std::sqrt(1 - z * z)));
                 }}));

Law RodCounts(double beta, double length) {
  Law law;
  for (int n = 0; n <= length + 1; ++n)
    law[n] = HardRodWeight(n, beta, 1, length);
  return law;
}

TEST(BirthAndDeath, HasTheLawOfHardRods) {
  ExpectExact(
      "hardcore { beta: 1 radius: 1 window: 2.5 method: 'birth-death' }",
      10'000, PointCount, RodCounts(1, 2.5));
}

TEST(BirthAndDeath, RejectionMendsEvenAVerySoftCore) {
  const models::LocallyStable model(
      std::make_shared<models::Region>(
          models::Region::Shape{1, {{}, {2.5, 0, 0}}}),
      1, models::StraussHard(0, 1, 0), /*soft_core=*/0.5);
  entropy::BitStream bits = TestBits();
  cftp::Meter meter;
  cftp::ReadOnceCftp lane(model, {cftp::BlockRule::kFixed, 4}, bits, meter);
  std::vector<Outcome> all;
  std::vector<Outcome> accepted;
  while (accepted.size() < 30'000) {
    const auto& state = lane.NextSample();
    all.push_back(std::ssize(state));
    if (model.Accepts(state)) accepted.push_back(std::ssize(state));
  }
  EXPECT_TRUE(IsExact(accepted, RodCounts(1, 2.5)));
  EXPECT_TRUE(Disagrees(FitsLaw(all, RodCounts(1, 2.5))));
}

TEST(BirthAndDeath, DrawsThePapersRightPanel) {
  const PairCase spheres{"hardcore { radius: 1", 1, [](double) { return 0.0; }};
  EXPECT_TRUE(Agrees(SatisfiesGnz(
      spheres.On({20, 20}, "window: [20, 20] method: 'birth-death'", 1), 20)));
}

// A sample's cost has so heavy a tail that n of them cost about n log n.
TEST(IntoAndFromThePast, HasTheLawOfHardRods) {
  for (const Blocks blocks : {Blocks::kPilot, Blocks::kCounted}) {
    EXPECT_TRUE(IsExact(Draw({"hardcore { beta: 1 radius: 1 window: 2.5 "
                              "method: 'into-and-from-past' }",
                              20'000, blocks},
                             PointCount),
                        RodCounts(1, 2.5)));
  }
  EXPECT_TRUE(Agrees(SatisfiesGnz(
      kStraussCase.On({2, 2}, "window: [2, 2] method: 'into-and-from-past'"),
      3000)));
}

TEST(Torus, OfHardRodsHasItsClosedForm) {
  for (const double length : {1.7, 2.4, 5.5}) {
    Law law = {{0, 1}, {1, 1.2 * length}};
    for (int n = 2; n < length; ++n)
      law[n] = std::pow(1.2, n) * length * std::pow(length - n, n - 1) /
               std::tgamma(n + 1);
    for (const char* method : {"sweep", "stitch"}) {
      ExpectExact(
          absl::StrCat("hardcore { beta: 1.2 radius: 1 periodic: true window: ",
                       length, " method: '", method, "' }"),
          10'000, PointCount, law);
    }
  }
}

TEST(Torus, UnderTwoRadiiWideCountsEachPairOnce) {
  Process process =
      kStraussCase.On({1.6, 1.9}, "window: [1.6, 1.9] periodic: true");
  process.periodic = true;
  EXPECT_TRUE(Agrees(SatisfiesGnz(process, 20'000, Blocks::kShort)));
}

// Its last seams are judged in parts, and each would often have a close pair.
TEST(Stitching, KeepsAHardCoreAcrossSeamsOfManyPairs) {
  constexpr double kRadius = 8e-4;
  ForEachSample(
      {"hardcore { beta: 40000 radius: 8e-4 method: 'stitch' }", 30},
      [&](const v1::Sample& sample) {
        std::vector<Place> points = PlacesOf(sample);
        std::sort(points.begin(), points.end());
        double closest = 1;
        for (auto a = points.begin(); a != points.end(); ++a) {
          for (auto b = a + 1;
               b != points.end() && (*b)[0] - (*a)[0] < 2 * kRadius; ++b)
            closest = std::min(
                closest, std::hypot((*b)[0] - (*a)[0], (*b)[1] - (*a)[1]));
        }
        EXPECT_GE(closest, kRadius);
        EXPECT_LT(closest, 1.01 * kRadius);
      });
}

TEST(CrowdedWindow, CostsOnlyItsPoints) {
  const std::string model =
      "strauss { beta: 100000 gamma: 0.1 radius: 1000 window: [0.0002, 1] }";
  ExpectExact(model, 10'000, PointCount, CountWhenAllInteract(20, 0.1));
  ExpectExact(
      "strauss { beta: 10 gamma: 0.5 radius: 9 polygon { parts { rings { x: "
      "[0, 1, 0] y: [0, 0, 1] } } } }",
      10'000, PointCount, CountWhenAllInteract(5, 0.5));
  ExpectExact("hardcore { beta: 2 radius: 2 }", 10'000, PointCount,
              CountWhenAllInteract(2, 0));
  EXPECT_LT(ForEachSample({"hardcore { beta: 1e6 radius: 2 }", 100},
                          [](const v1::Sample&) {}),
            100 * 120);
}

// Two parts far out on a map: an L-shape with a square hole, and a triangle.
constexpr const char* kEstate =
    "polygon { parts { rings { x: [5000000, 5000004, 5000004, 5000002, "
    "5000002, 5000000] "
    "y: [7000000, 7000000, 7000002, 7000002, 7000004, 7000004] } "
    "rings { x: [5000000.5, 5000001.5, 5000001.5, 5000000.5] y: [7000000.5, "
    "7000000.5, 7000001.5, 7000001.5] } } "
    "parts { rings { x: [5000002.5, 5000004, 5000004] y: [7000004, 7000004, "
    "7000002.5] } } } ";

bool InEstate(const Place& at) {
  const double x = at[0] - 5e6;
  const double y = at[1] - 7e6;
  return (x < 2 || y < 2 || x + y > 6.5) &&
         !(std::abs(x - 1) < 0.5 && std::abs(y - 1) < 0.5);
}

TEST(Polygon, WithAHoleTwoPartsAndAnIntensitySatisfiesGnz) {
  for (const bool weighted : {false, true}) {
    Process process = kStraussCase.On(
        {4, 4},
        absl::StrCat(kEstate, weighted
                                  ? "intensity { cells { rows: 2 columns: 3 "
                                    "values: [1, nan, 2, 0.5, 1.5, 0.2] } }"
                                  : ""));
    process.origin = {5e6, 7e6, 0};
    process.intensity = [weighted, pairs = process.intensity](
                            const Place& at, std::span<const Place> offsets) {
      constexpr std::array kFactors = {1.0, 0.0, 2.0, 0.5, 1.5, 0.2};
      const double factor = kFactors[(at[1] > 7e6 + 2 ? 0 : 3) +
                                     static_cast<int>((at[0] - 5e6) * 0.75)];
      return InEstate(at) ? (weighted ? factor : 1) * pairs(at, offsets) : 0;
    };
    EXPECT_TRUE(Agrees(SatisfiesGnz(process, 10'000, Blocks::kShort)))
        << weighted;
    for (const char* method : {"stitch", "recycler"})
      EXPECT_TRUE(Agrees(SatisfiesGnz(process.By(method), 10'000)))
          << method << weighted;
  }
}

// Its raster lines up with no band or piece, and has holes and a hot spot.
TEST(Polygon, ADiamondOfSeveralBandsWithARoughIntensitySatisfiesGnz) {
  constexpr int kCells = 37;
  constexpr double kSide = 24;
  const auto factor = [](int column, int row) {
    if (column == 20 && row == 20) return 12.0;
    return (column * 7 + row * 3) % 11 == 0
               ? 0
               : 0.2 + (column * column + 5 * row) % 9 / 8.0;
  };
  std::vector<double> values;
  for (int row = kCells - 1; row >= 0; --row) {
    for (int column = 0; column < kCells; ++column)
      values.push_back(factor(column, row));
  }
  for (const auto& [method, beta] :
       {std::pair{"sweep", 1.4}, {"stitch", 0.35}, {"recycler", 0.35}}) {
    Process process = kStraussCase.On(
        {kSide, kSide},
        absl::StrCat("polygon { parts { rings { x: [12, 24, 12, 0] y: [0, 12, "
                     "24, 12] } } } "
                     "intensity { cells { rows: 37 columns: 37 values: [",
                     absl::StrJoin(values, ","), "] } }"),
        beta);
    process.intensity = [&, pairs = process.intensity](
                            const Place& at, std::span<const Place> offsets) {
      if (std::abs(at[0] - 12) + std::abs(at[1] - 12) > 12) return 0.0;
      return factor(static_cast<int>(at[0] / kSide * kCells),
                    static_cast<int>(at[1] / kSide * kCells)) *
             pairs(at, offsets);
    };
    EXPECT_TRUE(Agrees(SatisfiesGnz(process.By(method), 1500))) << method;
  }
}

TEST(Polygon, ASliverAndSpecksHaveTheirOwnArea) {
  for (const char* method : {"method: 'sweep'", "method: 'stitch'"}) {
    EXPECT_TRUE(IsExact(
        Draw({absl::StrCat("strauss { beta: 100 gamma: 1 radius: 0 polygon { "
                           "parts { rings { "
                           "x: [0, 40, 40, 0] y: [0, 30, 30.001, 0.001] } } } ",
                           method, "}"),
              2000},
             PointCount),
        CountWhenAllInteract(4, 1)))
        << method;
  }
  EXPECT_TRUE(IsExact(Draw({"strauss { beta: 5 gamma: 1 radius: 0 polygon { "
                            "parts { rings { x: [0, 1, 0] y: [0, 0, 1] } } "
                            "parts { rings { x: [1e12, 1000000000001, 1e12] y: "
                            "[1e12, 1e12, 1000000000001] } } } }",
                            2000},
                           PointCount),
                      CountWhenAllInteract(5, 1)));
}

TEST(Polygon, IslandsCostTheirOwnAreaHoweverFarApart) {
  const std::string model =
      "strauss { beta: 5 gamma: 1 radius: 0 polygon { parts { rings { x: [0, "
      "1, 0] y: [0, 0, 1] } } "
      "parts { rings { x: [1e6, 1000001, 1e6] y: [1e6, 1e6, 1000001] } } } }";
  for (const Blocks blocks : {Blocks::kPilot, Blocks::kShort}) {
    EXPECT_TRUE(IsExact(Draw({model, 20'000, blocks}, PointCount),
                        CountWhenAllInteract(5, 1)));
    EXPECT_LT(ForEachSample({model, 100, blocks}, [](const v1::Sample&) {}),
              100 * 1000);
  }
}

TEST(Expand, IsTheMiddleOfALargerWindow) {
  const auto in_middle = [](const v1::Sample& sample) -> Outcome {
    const std::vector<Place> places = PlacesOf(sample);
    return std::count_if(places.begin(), places.end(), [](const Place& at) {
      return std::max(std::abs(at[0] - 2), std::abs(at[1] - 2)) < 1;
    });
  };
  const auto larger = Draw(
      {"hardcore { beta: 1 radius: 1 window: [4, 4] }", 20'000}, in_middle);
  for (const char* window :
       {"window: [2, 2]",
        "polygon { parts { rings { x: [5, 7, 7, 5] y: [1, 1, 3, 3] } } }"}) {
    EXPECT_TRUE(Agrees(HaveSameLaw(
        larger, Draw({absl::StrCat("hardcore { beta: 1 radius: 1 expand: 1 ",
                                   window, " }"),
                      20'000},
                     PointCount))));
  }
  EXPECT_TRUE(Disagrees(HaveSameLaw(
      larger, Draw({"hardcore { beta: 1 radius: 1 window: [2, 2] }", 20'000},
                   PointCount))));
}

TEST(FixedCount, OfHardRodsHasItsClosedFormWhateverBeta) {
  Law law;
  for (int bin = 0; bin < 8; ++bin)
    law[bin] = std::pow(4 - 0.5 * bin, 3) - std::pow(3.5 - 0.5 * bin, 3);
  for (const char* beta : {"", "beta: 0.6"}) {
    ExpectExact(
        absl::StrCat("hardcore { radius: 1 window: 6 points: 3 ", beta, " }"),
        8000,
        [](const v1::Sample& sample) -> Outcome {
          return sample.x_size() == 3
                     ? static_cast<Outcome>(
                           2 * *std::min_element(sample.x().begin(),
                                                 sample.x().end()))
                     : -1;
        },
        law);
  }
}

// The share of a disc that no neighbour's disc covers, on a fine grid.
double BareShare(std::span<const Place> offsets, double radius, double period) {
  constexpr int kSteps = 36;
  const double half = std::min(radius, period / 2);
  int bare = 0;
  for (int i = 0; i < kSteps * kSteps; ++i) {
    // A golden-ratio lattice, which no disc lines up with.
    const double turns = i * std::numbers::phi;
    const Place at = {half * (2 * (i + 0.5) / (kSteps * kSteps) - 1),
                      half * (2 * (turns - std::floor(turns)) - 1), 0};
    bare += LengthOf(at) < radius &&
                    std::none_of(offsets.begin(), offsets.end(),
                                 [&](const Place& offset) {
                                   const double x = std::abs(offset[0] - at[0]);
                                   const double y = std::abs(offset[1] - at[1]);
                                   return LengthOf({std::min(x, period - x),
                                                    std::min(y, period - y),
                                                    0}) < radius;
                                 })
                ? 1
                : 0;
  }
  return bare * 4 * half * half / (kSteps * kSteps) / (pi * radius * radius);
}

TEST(AreaInteraction,
     SatisfiesGnzClusteredAndRegularInThePlaneAndOnASmallTorus) {
  for (const double eta : {4.0, 0.15}) {
    for (const double side : {2.5, 0.9}) {
      const bool periodic = side < 1;
      const double beta = (eta > 1 ? 0.6 : 2) * (periodic ? 3 : 1);
      const Process process{
          absl::StrCat("area_interaction { radius: 0.5 beta: ", beta,
                       " eta: ", eta, " window: [", side, ",", side,
                       "] periodic: ", periodic, " }"),
          {side, side},
          1,
          [=](const Place&, std::span<const Place> offsets) {
            return beta * std::pow(eta, 1 - BareShare(offsets, 0.5,
                                                      periodic ? side : 1e9));
          },
          periodic};
      for (const Blocks blocks : kAllBlocks) {
        // The areas are slow to measure, most of all in the larger window.
        if (!periodic && blocks != Blocks::kShort) continue;
        EXPECT_TRUE(Agrees(SatisfiesGnz(process.By("sweep"), 2500, blocks)))
            << process.model << ", blocks of kind " << static_cast<int>(blocks);
      }
      if (eta > 1) continue;
      EXPECT_TRUE(Agrees(SatisfiesGnz(process.By("stitch"), 2500)))
          << process.model;
    }
  }
}

TEST(AreaInteraction, HasTheSameCountsByStitchingAndByTheSweep) {
  const auto counts = [](const char* method) {
    return Draw({absl::StrCat("area_interaction { radius: 0.5 beta: 4 eta: "
                              "0.02 window: [3, 2.5] method: '",
                              method, "' }"),
                 20'000},
                PointCount);
  };
  EXPECT_TRUE(Agrees(HaveSameLaw(counts("stitch"), counts("sweep"))));
}

TEST(WidomRowlinson, HasTheJointLawOfItsCountsOnASegment) {
  // Reading along the segment, each change of mark needs a gap of one radius.
  constexpr double kLength = 2.6;
  Law law;
  for (int n = 0; n <= 18; ++n) {
    for (uint32_t marks = 0; marks < 1U << n; ++marks) {
      const int changes =
          n > 0 ? std::popcount((marks ^ marks >> 1) & ((1U << (n - 1)) - 1))
                : 0;
      law[32 * n + std::popcount(marks)] +=
          std::pow(0.9 * std::max(kLength - changes, 0.0), n) /
          std::tgamma(n + 1);
    }
  }
  for (const char* method : {"gibbs", "stitch"}) {
    ExpectExact(
        absl::StrCat(
            "widom_rowlinson { beta: 0.9 radius: 1 window: 2.6 method: '",
            method, "' }"),
        20'000,
        [](const v1::Sample& sample) -> Outcome {
          return 32 * sample.x_size() +
                 std::count(sample.mark().begin(), sample.mark().end(), 1);
        },
        law);
  }
}

TEST(WidomRowlinson, HasTheSameCountsByBothMethodsOnATorus) {
  const auto counts = [](const char* method) {
    return Draw({absl::StrCat("widom_rowlinson { beta: 0.8 radius: 1 window: "
                              "[4, 3] periodic: true method: '",
                              method, "' }"),
                 10'000},
                [](const v1::Sample& sample) -> Outcome {
                  return std::count(sample.mark().begin(), sample.mark().end(),
                                    1);
                });
  };
  EXPECT_TRUE(Agrees(HaveSameLaw(counts("stitch"), counts("gibbs"))));
}

}  // namespace
}  // namespace readonce::testing
