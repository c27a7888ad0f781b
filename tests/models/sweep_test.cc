// Tests the sweep's bounds, and compares the tuned sweep with plain_sweep.h.
#include <gtest/gtest.h>

#include <map>

#include "daemon/cftp/composite_map.h"
#include "daemon/models/points/sweep/sweep_chain.h"
#include "daemon/models/points/sweep/verdicts.h"
#include "tests/models/plain_sweep.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/point_processes.h"
#include "tests/support/statistics.h"

namespace readonce::testing {
namespace {

using models::Label;
using models::SweepChain;

void AddRevealed(const models::Lattice& lattice, models::BandPoints& band,
                 entropy::BitStream& bits,
                 std::vector<PlainSweep::Point>& points) {
  for (uint32_t i = 0; i < band.size(); ++i)
    points.push_back({lattice.Reveal(band.Touch(i), bits), band.labels()[i]});
}

// A hard core flips no coin, so the two must agree on each verdict. Only once a
// band is labelled are its points' hidden bits drawn for the twin. Returns how
// many verdicts were unsure.
int CompareOneSweep(const models::SweepRule& rule, models::SweepBounds& bounds,
                    entropy::BitStream& bits) {
  const models::Lattice& lattice = rule.bands.lattice();
  PlainSweep twin(rule.process, bits);
  int unsure = 0;
  for (size_t band = 0; band < bounds.bands.size(); ++band) {
    const uint32_t variables = bounds.logic.variables();
    rule.proposals.Draw(band, bounds.proposals, bits);
    models::LabelProposals(rule, band, bounds, bits);

    std::vector<PlainSweep::Point> fixed;
    std::vector<PlainSweep::Point> old;
    std::vector<PlainSweep::Point> proposals;
    for (size_t other = 0; other < bounds.bands.size(); ++other)
      AddRevealed(lattice, bounds.bands[other], bits,
                  other == band ? old : fixed);
    AddRevealed(lattice, bounds.proposals, bits, proposals);
    uint32_t newest = variables;
    for (uint32_t i = 0; i < proposals.size(); ++i) {
      std::vector<PlainSweep::Point> others = fixed;
      for (uint32_t j = 0; j < old.size(); ++j) {
        if (std::pair(bounds.proposals.keys()[i], proposals[i].place) <
            std::pair(bounds.bands[band].keys()[j], old[j].place))
          others.push_back(old[j]);
      }
      Label expected = twin.Verdict(proposals[i].place, others);
      if (models::VariableOf(expected) > bounds.logic.variables())
        expected = ++newest << 2 | (expected & 3);
      EXPECT_EQ(proposals[i].label, expected);
      if (expected != models::kRejected) fixed.push_back(proposals[i]);
      unsure += models::IsUnsure(expected) ? 1 : 0;
    }
    bounds.bands[band].Keep(bounds.proposals, /*even_rejected=*/false);
  }
  return unsure;
}

struct SweptWindow {
  std::vector<double> sides;
  double beta;
  uint32_t bands;
};

TEST(TunedSweep, GivesItsPlainTwinsVerdictOnEveryProposal) {
  for (const auto& [sides, beta, bands] :
       std::vector<SweptWindow>{{{300}, 3, 1},
                                {{40}, 30, 1},
                                {{0.7, 1.6}, 9, 1},
                                {{2.1, 9}, 2, 1},
                                {{14, 12}, 1.8, 1},
                                {{12, 13}, 3, 2},
                                {{13, 12}, 5, 3},
                                {{5, 4.2}, 30, 4},
                                {{6, 7, 6}, 1.7, 4},
                                {{5, 5, 5}, 8, 9}}) {
    for (const bool periodic : {false, true}) {
      SCOPED_TRACE(::testing::PrintToString(sides) +
                   (periodic ? ", a torus" : ""));
      const models::PointProcess process =
          PairProcess(beta, models::Hardcore(1), BoxShape(sides, periodic));
      const SweepChain chain(process, SweepChain::Memory::kLiterals);
      const models::SweepRule rule(process);
      EXPECT_EQ(rule.proposals.occupied().size(), bands);
      entropy::BitStream bits = TestBits();
      SweepChain::Bounds bounds;
      SweepChain::State state;
      int unsure = 0;
      for (int block = 0; block < 4 && !HasFailure(); ++block) {
        chain.FirstStep(bounds, &state, bits);
        for (int step = 0; step < 3; ++step) {
          unsure += CompareOneSweep(rule, bounds, bits);
          for (int unseen = 0; unseen < 2 * block; ++unseen)
            chain.Step(bounds, &state, bits);
        }
        SweepChain::EndBlock(bounds, state, bits);
      }
      EXPECT_GT(unsure, 20);
    }
  }
}

TEST(TunedSweep, TakesAsManySweepsToCoalesceAsItsPlainTwin) {
  for (const models::PairInteraction& pairs :
       {models::StraussHard(0.4, 1, 0), models::StraussHard(0.6, 1, 0.5),
        models::DiggleGatesStibbard(1.4)}) {
    const models::PointProcess process =
        PairProcess(1.6, pairs, BoxShape({5, 4}));
    const SweepChain chain(process, SweepChain::Memory::kLiterals);
    entropy::BitStream bits = TestBits();
    SweepChain::Bounds bounds;
    cftp::Meter meter;
    PlainSweep twin(process, bits);
    std::vector<Outcome> tuned;
    std::vector<Outcome> plain;
    for (int run = 0; run < 3000; ++run) {
      tuned.push_back(static_cast<Outcome>(
          cftp::StepsToCoalesce(chain, bounds, bits, meter)));
      twin.Sweep(/*first=*/true);
      for (plain.push_back(1); !twin.Coalesced(); ++plain.back())
        twin.Sweep(/*first=*/false);
    }
    EXPECT_TRUE(Agrees(HaveSameLaw(tuned, plain)));
  }
}

TEST(SweepBounds, TheCarriedStateIsAlwaysOneAssignmentOfTheVariables) {
  for (const auto memory :
       {SweepChain::Memory::kLiterals, SweepChain::Memory::kDefinitions}) {
    const SweepChain chain(
        PairProcess(2.4, models::StraussHard(0.4, 1, 0), BoxShape({11, 10})),
        memory);
    entropy::BitStream bits = TestBits();
    SweepChain::Bounds bounds;
    SweepChain::State state;
    int shared_variables = 0;
    for (int block = 0; block < 40; ++block) {
      chain.FirstStep(bounds, &state, bits);
      for (int step = 0; step < 40; ++step) {
        std::map<uint32_t, bool> truth = {{0, true}};
        for (const models::BandPoints& band : bounds.bands) {
          for (const Label label : std::span(band.labels(), band.size())) {
            const bool value = models::InState(label) != ((label & 0b10) != 0);
            const auto [known, is_new] =
                truth.emplace(models::VariableOf(label), value);
            ASSERT_EQ(known->second, value);
            shared_variables += !is_new && models::IsUnsure(label) ? 1 : 0;
          }
        }
        ASSERT_EQ(chain.Coalesced(bounds), truth.size() == 1);
        chain.Step(bounds, &state, bits);
      }
      SweepChain::EndBlock(bounds, state, bits);
    }
    EXPECT_GT(shared_variables, 1000);
  }
}

// Each carried state draws other hidden bits, so only the law can be compared.
TEST(SweepBounds, CoalesceAsOftenWhateverStateIsCarried) {
  const SweepChain chain(
      PairProcess(1.5, models::StraussHard(0.3, 1, 0.3), BoxShape({4, 4})),
      SweepChain::Memory::kDefinitions);
  entropy::BitStream bits = TestBits();
  cftp::Meter meter;
  cftp::CompositeMap map(chain, {cftp::BlockRule::kFixed, 5}, bits, meter);
  SweepChain::State state;
  std::vector<Outcome> sizes;
  std::vector<Outcome> coalescent;
  for (int block = 0; block < 40'000; ++block) {
    if (block % 3 == 0) state.clear();
    sizes.push_back(std::ssize(state));
    coalescent.push_back(map.Apply(state) ? 1 : 0);
  }
  EXPECT_TRUE(Agrees(AreIndependent(sizes, coalescent)));
}

TEST(SweepBounds, DefinitionsReachWhereLiteralsDoNot) {
  const models::PointProcess process =
      PairProcess(1.6, models::Hardcore(1), BoxShape({20, 20}));
  entropy::BitStream bits = TestBits();
  const auto coalesce = [&](SweepChain::Memory memory) {
    SweepChain::Bounds bounds;
    cftp::Meter meter(500);
    cftp::StepsToCoalesce(SweepChain(process, memory), bounds, bits, meter);
  };
  EXPECT_NO_THROW(coalesce(SweepChain::Memory::kDefinitions));
  EXPECT_THROW(coalesce(SweepChain::Memory::kLiterals), entropy::Interrupted);
}

}  // namespace

}  // namespace readonce::testing
