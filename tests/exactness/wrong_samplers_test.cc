// Samplers that each break one rule of exactness. They give plausible pictures,
// and the harness must catch every one.
#include "daemon/cftp/read_once.h"
#include "daemon/models/elimination/site_tables.h"
#include "daemon/models/points/sweep/sweep_chain.h"
#include "daemon/models/spins/grid_ising.h"
#include "daemon/models/spins/ordered_spins.h"
#include "daemon/models/spins/set_heat_bath.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"
#include "tests/support/point_processes.h"

namespace readonce::testing {
namespace {

// Blocks of one sweep tie a sample's value most closely to its timing.
constexpr cftp::BlockRule kOneSweep{cftp::BlockRule::kFixed, 1};

struct SmallIsing {
  models::GridIsing model{{{2, 2}, 0.3, 1}};
  Law law = IsingByEnumeration(4, GridEdges(2, 2, false), 0.3, 1);

  Outcome operator()(const models::GridIsing::State& state) const {
    std::vector<int32_t> spins(4);
    model.Unpack(state, spins);
    return UpSites(spins);
  }
};

struct FewRods {
  models::SweepChain model{
      PairProcess(0.6, models::Hardcore(1), BoxShape({2.5})),
      models::SweepChain::Memory::kLiterals};
  Law law = {{0, 1},
             {1, HardRodWeight(1, 0.6, 1, 2.5)},
             {2, HardRodWeight(2, 0.6, 1, 2.5)},
             {3, HardRodWeight(3, 0.6, 1, 2.5)}};

  Outcome operator()(const models::SweepChain::State& state) const {
    return std::ssize(state);
  }
};

// Three sites in a path, with three levels each and weights of both signs.
struct SmallPath {
  explicit SmallPath(double (*bond)(uint32_t, uint32_t))
      : sites{3,
              {3, {{0, 1, 0.6}, {1, 2, -0.5}}},
              {0, 0.4, 0.9, 0.7, 0, 0, 0, 0, 0.5},
              bond},
        law(ByEnumeration(3, 3, 0, [&](const std::vector<int>& at) {
          return std::exp(0.6 * bond(at[0], at[1]) - 0.5 * bond(at[1], at[2]) +
                          sites.field(0, at[0]) + sites.field(1, at[1]) +
                          sites.field(2, at[2]));
        })) {}

  template <typename State>
  Outcome operator()(const State& state) const {
    return AsDigits(std::vector<int>(state.begin(), state.end()), 3);
  }

  models::SiteLaw sites;
  Law law;
};

struct FewResponses : SmallPath {
  FewResponses()
      : SmallPath(
            [](uint32_t a, uint32_t b) { return (a - 1.0) * (b - 1.0); }) {}
  models::OrderedSpins model{sites, {-1, 0, 1}};
};

struct FewColours : SmallPath {
  FewColours()
      : SmallPath([](uint32_t a, uint32_t b) { return a == b ? 1.0 : 0.0; }) {}
  models::SetHeatBath model{sites};
};

// Two variables of two and three levels, and one pair that cannot occur.
struct FewFactors {
  const std::vector<double> table = {1, 4, 0, 3, 1, 2};
  models::SetHeatBath model{
      {3, {2, {}}, {}, nullptr, 1, {{{0, 1}, table}}, {2, 3}}};
  Law law = {{0, 1}, {1, 4}, {3, 3}, {4, 1}, {5, 2}};

  Outcome operator()(const models::SetHeatBath::State& state) const {
    return AsDigits(state, 3);
  }
};

template <typename Case>
class WrongSampler : public ::testing::Test {
 protected:
  using Model = decltype(Case::model);
  static constexpr int kSamples = 100'000;

  // The first sample of a new lane, and how many steps it took.
  std::pair<Outcome, uint64_t> FreshSample() {
    cftp::Meter meter;
    cftp::ReadOnceCftp<Model> lane(case_.model, kOneSweep, bits_, meter);
    const Outcome outcome = case_(lane.NextSample());
    return {outcome, meter.counts().steps};
  }

  template <typename Next>
  Evidence Test(Next next) {
    std::vector<Outcome> outcomes(kSamples);
    std::generate(outcomes.begin(), outcomes.end(), next);
    return FitsLaw(outcomes, case_.law);
  }

  const Case case_{};
  entropy::BitStream bits_ = TestBits();
};

using WrongSamplerCases =
    ::testing::Types<SmallIsing, FewRods, FewResponses, FewColours, FewFactors>;
TYPED_TEST_SUITE(WrongSampler, WrongSamplerCases);

TYPED_TEST(WrongSampler, ControlThatBreaksNoRulePasses) {
  EXPECT_TRUE(Agrees(this->Test([&] { return this->FreshSample().first; })));
}

TYPED_TEST(WrongSampler, ReturningTheStateAfterTheCoalescentBlockIsCaught) {
  cftp::Meter meter;
  cftp::CompositeMap map(this->case_.model, kOneSweep, this->bits_, meter);
  auto state = this->case_.model.ArbitraryState();
  EXPECT_TRUE(Disagrees(this->Test([&] {
    while (!map.Apply(state)) {
    }
    return this->case_(state);
  })));
}

TYPED_TEST(WrongSampler, EndingABlockWhenTheBoundsMeetIsCaught) {
  const auto& model = this->case_.model;
  typename TestFixture::Model::Bounds bounds;
  auto state = model.ArbitraryState();
  EXPECT_TRUE(Disagrees(this->Test([&] {
    for (;;) {
      const Outcome before = this->case_(state);
      model.FirstStep(bounds, &state, this->bits_);
      for (uint64_t step = 1; step < 12 && !model.Coalesced(bounds); ++step) {
        model.Step(bounds, &state, this->bits_);
      }
      cftp::EndBlock(model, bounds, state, this->bits_);
      if (model.Coalesced(bounds)) return before;
    }
  })));
}

TYPED_TEST(WrongSampler, RestartingSlowSamplesIsCaught) {
  EXPECT_TRUE(Disagrees(this->Test([&] {
    for (;;) {
      const auto [outcome, steps] = this->FreshSample();
      if (steps <= 4) return outcome;
    }
  })));
}

TYPED_TEST(WrongSampler, TakingTheFirstLaneToFinishIsCaught) {
  EXPECT_TRUE(Disagrees(this->Test([&] {
    const auto one = this->FreshSample();
    const auto other = this->FreshSample();
    return other.second < one.second ? other.first : one.first;
  })));
}

TYPED_TEST(WrongSampler, OutputAfterEveryBlockIsCaughtAsDependent) {
  cftp::Meter meter;
  cftp::CompositeMap map(this->case_.model, kOneSweep, this->bits_, meter);
  auto state = this->case_.model.ArbitraryState();
  std::vector<Outcome> outcomes(this->kSamples);
  for (Outcome& outcome : outcomes) {
    map.Apply(state);
    outcome = this->case_(state);
  }
  EXPECT_TRUE(Disagrees(IsSeriallyIndependent(outcomes)));
}

// Hard rods of length 1 on a segment, by stitching in its plainest form.
std::vector<double> StitchRods(double beta, double low, double high,
                               bool keep_a_half, entropy::BitStream& bits) {
  if (high - low < 1) {
    const double mean = beta * (high - low);
    if (!bits.Bernoulli(mean / (1 + mean))) return {};
    return {low + (high - low) * bits.Fraction()};
  }
  const double middle = (low + high) / 2;
  for (std::vector<double> left =
           StitchRods(beta, low, middle, keep_a_half, bits);
       ;) {
    const std::vector<double> right =
        StitchRods(beta, middle, high, keep_a_half, bits);
    if (left.empty() || right.empty() || right.front() - left.back() >= 1) {
      left.insert(left.end(), right.begin(), right.end());
      return left;
    }
    if (!keep_a_half) left = StitchRods(beta, low, middle, keep_a_half, bits);
  }
}

TEST(WrongStitching, KeepingOneHalfIsCaught) {
  Law law;
  for (int n = 0; n <= 6; ++n) law[n] = HardRodWeight(n, 1.5, 1, 5.5);
  entropy::BitStream bits = TestBits();
  for (const bool keep_a_half : {false, true}) {
    std::vector<Outcome> counts(30'000);
    for (Outcome& count : counts)
      count = std::ssize(StitchRods(1.5, 0, 5.5, keep_a_half, bits));
    EXPECT_TRUE(keep_a_half ? Disagrees(FitsLaw(counts, law))
                            : Agrees(FitsLaw(counts, law)));
  }
}

// The last of three spins in a triangle is summed over. The wrong twin then
// draws the other two as if it had never been there.
TEST(WrongElimination, ThatDropsItsSumsIsCaught) {
  const auto outcomes = [](bool keeps_sums) {
    const models::SiteLaw law{
        2,
        {3, {{0, 1, 0.4}, {1, 2, 0.4}, {2, 0, 0.4}}},
        {},
        [](uint32_t a, uint32_t b) { return a == b ? 1.0 : -1.0; }};
    const models::SiteLaw pair{2, {2, {{0, 1, 0.4}}}, {}, law.bond};
    entropy::BitStream bits = TestBits();
    const models::SiteLaw& drawn = keeps_sums ? law : pair;
    const models::SiteTables tables(
        drawn, models::FindSiteOrder(drawn, 100, bits).value(), bits);
    std::vector<Outcome> all(20'000);
    for (Outcome& outcome : all) {
      std::array<int32_t, 3> levels{};
      tables.Draw(levels, bits);
      if (!keeps_sums)
        levels[2] = bits.Bernoulli(
                        1 / (1 + std::exp(-1.6 * (levels[0] + levels[1] - 1))))
                        ? 1
                        : 0;
      outcome = UpSites(levels);
    }
    return all;
  };
  const Law law = IsingByEnumeration(3, {{0, 1}, {1, 2}, {2, 0}}, 0.4, 0);
  EXPECT_TRUE(IsExact(outcomes(true), law));
  EXPECT_TRUE(Disagrees(FitsLaw(outcomes(false), law)));
}

}  // namespace
}  // namespace readonce::testing
