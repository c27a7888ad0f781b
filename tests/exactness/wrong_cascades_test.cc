// The cascade chain in its plainest form, on a segment with radius 1 and
// saturation 2, and three mistakes in it that the checks must catch.
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "daemon/cftp/read_once.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/statistics.h"

namespace readonce::testing {
namespace {

enum class Mistake { kNone, kAtLeast, kNoCascade, kNothingAhead };

// These two are beta and gamma.
constexpr double kLoneRate = 0.25;
constexpr double kGain = 1.6;
// All the points are neighbours, so the count's law has a closed form.
constexpr double kLength = 0.9;
// The weights of the needs 0, 1 and 2.
constexpr std::array kNeeds = {1.0, kGain - 1, kGain*(kGain - 1)};
// A root's mean number of children solves T = 2 beta (c_1 + c_2 (1 + T)).
constexpr double kChildren =
    2 * kLoneRate * (kNeeds[1] + kNeeds[2]) / (1 - 2 * kLoneRate * kNeeds[2]);

struct PlainCascade {
  struct Point {
    double x;
    int need;
    int parent = 0;
    int children = 0;
  };
  using State = std::vector<Point>;
  struct Bounds {
    State lower;
    State upper;
  };

  static State ArbitraryState() { return {}; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    bounds = {};
    Scan(bounds, *state, /*any_ahead=*/mistake != Mistake::kNothingAhead, bits);
  }
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    Scan(bounds, *state, /*any_ahead=*/false, bits);
  }
  static bool Coalesced(const Bounds& bounds) {
    return bounds.lower.size() == bounds.upper.size();
  }
  static double StepWork() { return 1; }

  void Scan(Bounds& bounds, State& state, bool any_ahead,
            entropy::BitStream& bits) const {
    const double rate = kLoneRate * kGain * kGain * std::exp(kChildren);
    for (double from = 0;;) {
      const double to = from - std::log(bits.Fraction()) / rate;
      for (State* points : {&bounds.lower, &bounds.upper, &state}) {
        std::erase_if(*points, [&](const Point& point) {
          return point.x > from && point.x < to;
        });
        if (points != &bounds.upper || !any_ahead || to > kLength)
          KeepCore(*points);
      }
      if (to > kLength) return;
      from = to;
      const State compound = Propose(to, bits);
      const auto lower = std::ssize(bounds.lower);
      const auto upper = any_ahead ? 1000 : std::ssize(bounds.upper);
      const auto add = [&](State& points, ptrdiff_t fewest, ptrdiff_t most) {
        if (Passes(compound, fewest, most))
          points.insert(points.end(), compound.begin(), compound.end());
      };
      add(bounds.lower, lower, upper);
      add(bounds.upper, upper, lower);
      add(state, std::ssize(state), std::ssize(state));
    }
  }

  void KeepCore(State& points) const {
    if (mistake == Mistake::kNoCascade) return;
    while (
        std::erase_if(points, [size = std::ssize(points)](const Point& point) {
          return point.need >= size;
        }) > 0) {
    }
  }

  // It is empty if a point falls outside the segment.
  static State Propose(double x, entropy::BitStream& bits) {
    const double need = bits.Fraction() * kGain * kGain;
    State tree = {{x, need < 1 ? 0 : (need < kGain ? 1 : 2)}};
    for (double clock = -std::log(bits.Fraction()); clock < kChildren;
         clock -= std::log(bits.Fraction()))
      ++tree[0].children;
    for (int parent = 0; parent < std::ssize(tree); ++parent) {
      for (int i = 0; i < tree[parent].children; ++i) {
        const double kind = bits.Fraction() * kChildren / (2 * kLoneRate);
        tree.push_back({tree[parent].x + 2 * bits.Fraction() - 1,
                        kind < kNeeds[1] ? 1 : 2, parent,
                        kind < kNeeds[1] + kNeeds[2] ? 0 : 1});
        if (tree.back().x < 0 || tree.back().x > kLength) return {};
      }
    }
    return tree;
  }

  // Whether each point has enough neighbours in a pattern of `fewest` points,
  // and no dependant has too many in one of `most`.
  bool Passes(const State& compound, ptrdiff_t fewest, ptrdiff_t most) const {
    return std::ranges::all_of(compound, [&](const Point& point) {
      const auto want = point.need - (std::ssize(compound) - point.parent - 1);
      return fewest >= want && (most <= want || &point == compound.data() ||
                                mistake == Mistake::kAtLeast);
    });
  }

  Mistake mistake;
};

::testing::AssertionResult CountsAreExact(Mistake mistake, uint64_t sweeps) {
  Law law;
  for (int n = 0; n < 200; ++n)
    law[n] = std::exp(n * std::log(kLoneRate * kLength *
                                   std::pow(kGain, std::min(2, n - 1))) -
                      std::lgamma(n + 1));
  entropy::BitStream bits = TestBits();
  cftp::Meter meter;
  const PlainCascade chain{mistake};
  cftp::ReadOnceCftp lane(chain, {cftp::BlockRule::kFixed, sweeps}, bits,
                          meter);
  std::vector<Outcome> counts(2'000'000);
  for (Outcome& count : counts) count = std::ssize(lane.NextSample());
  return IsExact(counts, law);
}

TEST(WrongCascade, ControlThatBreaksNoRulePasses) {
  EXPECT_TRUE(CountsAreExact(Mistake::kNone, 1));
  EXPECT_TRUE(CountsAreExact(Mistake::kNone, 3));
}

TEST(WrongCascade, AtLeastInPlaceOfExactlyIsCaught) {
  EXPECT_FALSE(CountsAreExact(Mistake::kAtLeast, 3));
}

TEST(WrongCascade, NoCascadeOnErasureIsCaught) {
  EXPECT_FALSE(CountsAreExact(Mistake::kNoCascade, 3));
}

TEST(WrongCascade, NothingAheadOfTheFirstSweepIsCaught) {
  EXPECT_FALSE(CountsAreExact(Mistake::kNothingAhead, 1));
}

}  // namespace
}  // namespace readonce::testing
