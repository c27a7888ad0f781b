// Checks the recycler against closed forms, densities written out by hand and
// the sweep, and shows that the checks catch its wrong twins.
#include "daemon/models/points/recycler/recycler.h"

#include "tests/exactness/fitted_case.h"
#include "tests/support/known_laws.h"
#include "tests/support/point_processes.h"

namespace readonce::testing {
namespace {

// Each has a range of 1, and a beta at which most tries have a conflict.
std::vector<Fit> RecycledFits() {
  return {{"strauss { gamma: 0.4 radius: 1",
           {0.8},
           [](double d, uint32_t, uint32_t) { return d < 1 ? 0.4 : 1; }},
          {"hybrid { hardcore { radius: 1 }",
           {0.6},
           [](double d, uint32_t, uint32_t) { return d < 1 ? 0.0 : 1; }},
          {"pair_piece { steps: [0.3, 0.6, 1] factors: [0.8, 0.3, 0.6]",
           {1.1},
           [](double d, uint32_t, uint32_t) {
             return d < 0.3 ? 0.8 : (d < 0.6 ? 0.3 : (d < 1 ? 0.6 : 1));
           }},
          {"fiksel { radius: 1 hard_radius: 0.2 kappa: 2 a: -3",
           {0.8},
           [](double d, uint32_t, uint32_t) {
             return d < 0.2 ? 0 : (d < 1 ? std::exp(-3 * std::exp(-2 * d)) : 1);
           }}};
}

class Recycled : public ::testing::TestWithParam<Fit> {};
INSTANTIATE_TEST_SUITE_P(Fits, Recycled, ::testing::ValuesIn(RecycledFits()));

TEST_P(Recycled, SatisfiesGnzInBoxesToriAndPolygons) {
  for (const Setting& setting : std::vector<Setting>{
           {.sides = {6.5, 4.2}, .origin = {-100, 7}},
           {{0.7, 13}},
           {{2.1, 4.3}, true},
           {{6.3, 2.5}, true, SomeGiven()},
           {.sides = {9, 6.5}, .given = SomeGiven(), .triangle = true}}) {
    EXPECT_TRUE(Agrees(Case(GetParam(), setting).Gnz("recycler", 8000)));
  }
}

// The cells have different envelopes, one has none, and no edge lines up.
TEST_P(Recycled, SatisfiesGnzUnderAnIntensity) {
  static constexpr std::array kFactors = {0.3, 0.0, 0.0, 1.1, 0.6, 0.01};
  for (const bool periodic : {false, true}) {
    const Setting setting{
        .sides = {10.5, 6.4},
        .periodic = periodic,
        .weight =
            [](const Place& at, uint32_t) {
              return kFactors[(at[1] > 3.2 ? 0 : 3) +
                              static_cast<int>(at[0] / 3.5)];
            },
        .intensity = absl::StrCat("cells { rows: 2 columns: 3 values: [",
                                  absl::StrJoin(kFactors, ","), "] }")};
    EXPECT_TRUE(Agrees(Case(GetParam(), setting).Gnz("recycler", 12'000)));
  }
}

TEST_P(Recycled, MatchesWeightedPatternsWithAFixedCount) {
  EXPECT_TRUE(Agrees(
      Case(GetParam(), {{4.4, 4.2}}).MatchesWeightedPairs("recycler", 4, 1.4)));
}

TEST_P(Recycled, HasTheSweepsCountsInALargerWindow) {
  const Case large(GetParam(), {{17, 15}});
  EXPECT_TRUE(
      Agrees(HaveSameLaw(Draw({large.Model("recycler"), 8000}, PointCount),
                         Draw({large.Model("sweep"), 8000}, PointCount))));
}

Law RodsOn(double length, double beta) {
  Law law;
  for (int n = 0; n <= length + 1; ++n)
    law[n] = HardRodWeight(n, beta, 1, length);
  return law;
}

TEST(Recycler, GivesHardRodsInAThinStrip) {
  for (const char* window : {"[1e-6, 12]", "[12, 1e-6]"}) {
    EXPECT_TRUE(IsExact(Draw({absl::StrCat("hardcore { beta: 1e6 radius: 1 "
                                           "method: 'recycler' window: ",
                                           window, " }"),
                              100'000},
                             PointCount),
                        RodsOn(12, 1)));
  }
}

TEST(Recycler, CountsAsTheClosedFormDoesWhenAllOrNoneInteract) {
  const auto counts = [](const char* fields) {
    return Draw(
        {absl::StrCat("strauss { method: 'recycler' ", fields, " }"), 50'000},
        PointCount);
  };
  EXPECT_TRUE(IsExact(counts("beta: 3 gamma: 0.6 radius: 2"),
                      CountWhenAllInteract(3, 0.6)));
  // These points fill several shelves of one cell.
  EXPECT_TRUE(IsExact(counts("beta: 30 gamma: 0.97 radius: 1e300"),
                      CountWhenAllInteract(30, 0.97)));
  EXPECT_TRUE(IsExact(counts("beta: 30 gamma: 1 radius: 0.2"),
                      CountWhenAllInteract(30, 1)));
  EXPECT_TRUE(IsExact(counts("beta: 30 gamma: 0 radius: 0"),
                      CountWhenAllInteract(30, 1)));
}

// The range is about one step of the lattice, so only hidden bits decide.
TEST(Recycler, KeepsAHardCoreThatIsFarBelowTheSpacing) {
  constexpr double kRadius = 2e-5;
  double closest = 1;
  ForEachSample(
      {"hardcore { beta: 10000 radius: 2e-5 method: 'recycler' }", 600},
      [&](const v1::Sample& sample) {
        std::vector<Place> points = PlacesOf(sample);
        std::sort(points.begin(), points.end());
        for (auto a = points.begin(); a != points.end(); ++a) {
          for (auto b = a + 1;
               b != points.end() && (*b)[0] - (*a)[0] < 2 * kRadius; ++b)
            closest = std::min(
                closest, std::hypot((*b)[0] - (*a)[0], (*b)[1] - (*a)[1]));
        }
      });
  EXPECT_GE(closest, kRadius);
  EXPECT_LT(closest, 1.2 * kRadius);
}

TEST(Recycler, HasCoordinatesThatAreUniformDownToTheirLastBits) {
  std::vector<Outcome> low_bits;
  ForEachSample(
      {"strauss { beta: 0.6 gamma: 0.5 radius: 1 window: [4, 4] method: "
       "'recycler' }",
       8000},
      [&](const v1::Sample& sample) {
        for (const Place& point : PlacesOf(sample)) {
          const auto last_three = [](double x) {
            return static_cast<Outcome>(std::ldexp(x, 31)) & 7;
          };
          low_bits.push_back(8 * last_three(point[0]) + last_three(point[1]));
        }
      });
  EXPECT_TRUE(IsExact(low_bits, EvenLaw(64)));
}

// Most pairs in range are then near ties, and many rivals tie in height. The
// last case fills several shelves of each cell.
TEST(Recycler, AgreesWithTheSweepOnACoarseLattice) {
  struct Coarse {
    const char* fields;
    double beta;
    models::PairInteraction pairs;
    int samples;
  };
  for (const auto& [fields, beta, pairs, samples] : std::vector<Coarse>{
           {"hardcore { radius: 1", 0.6, models::Hardcore(1), 100'000},
           {"strauss { radius: 1 gamma: 0.4", 0.8,
            models::StraussHard(0.4, 1, 0), 60'000},
           {"dgs { rho: 1", 1.4, models::DiggleGatesStibbard(1), 20'000},
           {"strauss { radius: 1 gamma: 0.9", 3, models::StraussHard(0.9, 1, 0),
            10'000}}) {
    const bool periodic = beta == 0.8;
    const models::RecyclerLayout layout(
        PairProcess(beta, pairs, BoxShape({7.7, 3.9}, periodic)),
        /*cell_bits=*/5);
    ASSERT_TRUE(layout.complete());
    entropy::BitStream bits = TestBits();
    models::Recycler recycler(layout, bits);
    std::vector<Outcome> counts(samples);
    for (Outcome& count : counts) count = recycler.Draw();
    const std::string model =
        absl::StrCat(fields, " beta: ", beta, " periodic: ", periodic,
                     " window: [7.7, 3.9] method: 'sweep' }");
    EXPECT_TRUE(
        Agrees(HaveSameLaw(counts, Draw({model, counts.size()}, PointCount))))
        << model;
  }
}

enum class Slip { kNone, kKeepsTheRival, kForgetsTheNewcomer, kKeepsWaiting };

// Hard rods of length 1 on a segment, by the recycler in its plainest form.
Outcome RecycleRods(double length, double beta, Slip slip,
                    entropy::BitStream& bits) {
  std::vector<double> kept;
  std::vector<double> waiting;
  const auto redraw = [&](double low, double high) {
    if (slip != Slip::kKeepsWaiting)
      std::erase_if(waiting, [&](double x) { return low < x && x < high; });
    const size_t before = waiting.size();
    for (double x = std::max(low, 0.0);
         (x -= std::log(bits.Fraction()) / beta) < std::min(high, length);)
      waiting.push_back(x);
    for (size_t i = before + 1; i < waiting.size(); ++i)
      std::swap(waiting[i], waiting[before + bits.Uniform(i - before + 1)]);
  };
  redraw(0, length);
  // A twin that keeps the waiting points might pile them up for ever.
  while (!waiting.empty() && waiting.size() < 100) {
    const double newcomer = waiting.back();
    waiting.pop_back();
    const auto lowest = std::ranges::upper_bound(kept, newcomer - 1);
    if (lowest == kept.end() || *lowest >= newcomer + 1) {
      kept.insert(lowest, newcomer);
    } else if (slip != Slip::kKeepsTheRival) {
      const double rival = *lowest;
      kept.erase(lowest);
      if (slip != Slip::kForgetsTheNewcomer) redraw(newcomer - 1, rival);
      redraw(rival - 1, rival + 1);
    }
  }
  return std::ssize(kept);
}

TEST(WrongRecycler, ThatLeavesOutAnyStepIsCaught) {
  entropy::BitStream bits = TestBits();
  const auto evidence = [&](Slip slip) {
    std::vector<Outcome> counts(600'000);
    for (Outcome& count : counts) count = RecycleRods(5.5, 0.5, slip, bits);
    return FitsLaw(counts, RodsOn(5.5, 0.5));
  };
  EXPECT_TRUE(Agrees(evidence(Slip::kNone)));
  for (const Slip slip :
       {Slip::kKeepsTheRival, Slip::kForgetsTheNewcomer, Slip::kKeepsWaiting})
    EXPECT_TRUE(Disagrees(evidence(slip))) << static_cast<int>(slip);
}

}  // namespace
}  // namespace readonce::testing
