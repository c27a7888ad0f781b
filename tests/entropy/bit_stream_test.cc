// Tests BitStream and the draws built on it: their laws, and how many bits they
// take.
#include "entropy/bit_stream.h"

#include <cmath>

#include "entropy/draws/categorical.h"
#include "entropy/draws/coin_run.h"
#include "entropy/draws/coins.h"
#include "entropy/draws/continuous.h"
#include "entropy/draws/geometric.h"
#include "entropy/draws/poisson_slots.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

using entropy::BitStream;

static_assert(!std::is_copy_constructible_v<BitStream> &&
              !std::is_copy_assignable_v<BitStream>);

template <typename Next>
std::vector<Outcome> Repeat(size_t count, Next next) {
  std::vector<Outcome> outcomes(count);
  std::generate(outcomes.begin(), outcomes.end(), next);
  return outcomes;
}

TEST(BitStream, HandsOutEveryBitOnceAndInOrder) {
  const Bytes bytes = RandomBytes(1 << 20);
  BitStream bits = TestBits();
  BitStream sizes = TestBits("sizes");
  for (uint64_t position = 0; position + 64 < 8 * bytes.size();) {
    const auto count = static_cast<uint32_t>(sizes.Uniform(65));
    uint64_t expected = 0;
    for (uint32_t i = 0; i < count; ++i, ++position) {
      expected |=
          static_cast<uint64_t>(bytes[position / 8] >> (position & 7) & 1) << i;
    }
    ASSERT_EQ(bits.Bits(count), expected);
    ASSERT_EQ(bits.bits_used(), position);
  }
}

TEST(BitStream, AMoveTakesTheBitsAlong) {
  BitStream first = ScriptedBits({0xabcd});
  EXPECT_EQ(first.Bits(8), 0xcd);
  BitStream second = std::move(first);
  EXPECT_EQ(second.Bits(8), 0xab);
  // NOLINTNEXTLINE(bugprone-use-after-move): the point of the test.
  EXPECT_THROW(first.Bit(), entropy::Interrupted);
}

TEST(BitStream, AfterAFailureNotEvenTheBufferedBitsComeOut) {
  BitStream bits = ScriptedBits({~uint64_t{0}});
  bits.Bits(60);
  EXPECT_THROW(bits.Bits(5), entropy::Interrupted);
  EXPECT_THROW(bits.Bit(), entropy::Interrupted);
  EXPECT_EQ(bits.bits_used(), 60);
}

TEST(BitStream, SeededStreamIsAesInCounterMode) {
  // From `openssl enc -aes-256-ctr -iv 0`, keyed with the SHA-256 of "abc".
  EXPECT_EQ(SeededBytes(4, "abc"), (Bytes{0x57, 0x43, 0x01, 0xbf}));
}

TEST(Bernoulli, ReadsOnlyUntilTheUniformPartsFromP) {
  BitStream bits = ScriptedBits({0b010'00'1});  // 3/8 is 0.011.
  EXPECT_FALSE(bits.Bernoulli(0.375));
  EXPECT_TRUE(bits.Bernoulli(0.375));
  EXPECT_TRUE(bits.Bernoulli(0.375));
  EXPECT_TRUE(bits.Bernoulli(1));
  EXPECT_FALSE(bits.Bernoulli(0));
  EXPECT_EQ(bits.bits_used(), 6);
}

TEST(Bernoulli, IsExactOverAllInputs) {
  int successes = 0;
  for (uint64_t input = 0; input < 1024; ++input)
    successes += ScriptedBits({input}).Bernoulli(317.0 / 1024) ? 1 : 0;
  EXPECT_EQ(successes, 317);
}

TEST(Uniform, IsUniformAndIndependentAtNearlyItsEntropy) {
  for (const uint64_t bound : {3, 6, 37, 64}) {
    BitStream bits = TestBits(std::to_string(bound));

    EXPECT_TRUE(IsExact(Repeat(300'000, [&] { return bits.Uniform(bound); }),
                        EvenLaw(bound)));
    EXPECT_LT(bits.bits_used(), 300'000 * (std::log2(bound) + 0.01));
  }
  BitStream bits = TestBits();
  EXPECT_TRUE(IsExact(
      Repeat(100'000, [&] { return bits.Uniform(uint64_t{3} << 30) >> 30; }),
      {{0, 1}, {1, 1}, {2, 1}}));
}

TEST(Categorical, IsExactOverAllInputsWhetherOrNotItTakesTheShortcut) {
  const std::vector<double> weights = {5000, 0, 1, 3,
                                       11380};  // They sum to 2^14.
  const entropy::Categorical categorical(weights);
  std::vector<double> counts(weights.size());
  for (uint64_t input = 0; input < 1 << 14; ++input) {
    BitStream empty = ScriptedBits({input});
    BitStream filled = ScriptedBits({input << 1});
    filled.Bit();
    const uint32_t index = categorical.Draw(empty);
    ASSERT_EQ(categorical.Draw(filled), index);
    ASSERT_EQ(filled.bits_used(), empty.bits_used() + 1);
    ++counts[index];
  }
  EXPECT_EQ(counts, weights);
}

TEST(Categorical, ACertainOutcomeCostsNothing) {
  BitStream bits = ScriptedBits({});
  EXPECT_EQ(entropy::Categorical(std::vector<double>{0, 7}).Draw(bits), 1);
}

TEST(GuidedIndex, DrawsWhatAPlainSearchDrawsFromTheSameBits) {
  const std::vector<double> weights = {0, 3, 1e-9, 0, 0.5, 1e-4, 2, 1, 0};
  std::vector<entropy::Chance> cumulative;
  entropy::AppendCumulative(weights, cumulative);
  const entropy::GuidedIndex guided(weights);
  entropy::BitStream one(entropy::NewSeededTap(TestSeed()), Patient());
  entropy::BitStream other(entropy::NewSeededTap(TestSeed()), Patient());
  for (int i = 0; i < 200'000; ++i)
    ASSERT_EQ(guided.Draw(one), entropy::DrawIndex(cumulative, other));
  EXPECT_EQ(one.bits_used(), other.bits_used());
}

TEST(LazyUniform, AnswersConsistentlyAndCostsOnlyTheEntropyOfTheAnswers) {
  BitStream bits = TestBits();
  const auto outcomes = Repeat(400'000, [&] {
    entropy::LazyUniform uniform(bits);
    const bool first = uniform.Below(entropy::ChanceOf(0.9));
    const bool second = uniform.Below(entropy::ChanceOf(0.05));
    return (first ? 1 : 0) + (second ? 2 : 0);
  });
  EXPECT_TRUE(IsExact(outcomes, {{0, 0.1}, {1, 0.85}, {3, 0.05}}));
  EXPECT_LT(bits.bits_used(), 400'000 * 0.76);  // The entropy is 0.748.
}

TEST(Coins, FallOnlyOnTheirPlacesAndFairOnesTakeOneBitEach) {
  BitStream bits = TestBits();
  Repeat(1000, [&] {
    return entropy::FlipCoins(0b1011, entropy::kCertain / 2, bits);
  });
  EXPECT_EQ(bits.bits_used(), 3000);
  EXPECT_TRUE(IsExact(Repeat(100'000,
                             [&] {
                               return entropy::FlipCoins(
                                   0b101, entropy::ChanceOf(0.3), bits);
                             }),
                      {{0, 0.49}, {1, 0.21}, {4, 0.21}, {5, 0.09}}));
}

TEST(Continuous, PortableFunctionsAgreeWithTheLibrary) {
  BitStream bits = TestBits();
  for (int i = 0; i < 100'000; ++i) {
    const double x = std::ldexp(bits.Fraction() - 0.5, 10 - i % 30);
    ASSERT_DOUBLE_EQ(entropy::PortableExp(x), std::exp(x));
    ASSERT_DOUBLE_EQ(entropy::PortableLog(std::exp(x)), std::log(std::exp(x)));
  }
}

TEST(Geometric, HasItsLawBeyondItsTable) {
  BitStream bits = TestBits();
  const entropy::Geometric geometric(0.9);
  Law law = {{30, std::pow(0.9, 30)}};
  for (int k = 0; k < 30; ++k) law[k] = std::pow(0.9, k) * 0.1;
  EXPECT_TRUE(IsExact(
      Repeat(200'000, [&] { return std::min(geometric.Draw(bits, 30), 30U); }),
      law));
}

TEST(PoissonSlots, HoldIndependentPoissonCounts) {
  for (const double mean : {0.1, 1.5, 40.0}) {
    BitStream bits = TestBits(std::to_string(mean));
    const entropy::PoissonSlots slots(mean);
    std::vector<Outcome> counts;
    while (counts.size() < 500'000) {
      const auto [empty, count] = slots.Draw(bits);
      counts.resize(counts.size() + empty);
      counts.push_back(count);
    }
    EXPECT_TRUE(IsExact(counts, CountWhenAllInteract(mean, 1)));
  }
}

TEST(Categorical, DrawingManyGivesWhatDrawingEachDoes) {
  std::vector<double> weights(200);
  for (int i = 0; i < 200; ++i) weights[i] = std::pow(0.9, i);
  const entropy::Categorical categorical(weights);
  for (const uint32_t fair_bits : {0, 11, 33, 34, 64}) {
    entropy::BitStream many = TestBits();
    entropy::BitStream each = TestBits();
    int left = 20'000;
    categorical.DrawWhile(many, fair_bits, [&](uint32_t index, uint64_t fair) {
      EXPECT_EQ(index, categorical.Draw(each));
      EXPECT_EQ(fair, each.Bits(fair_bits));
      return --left > 0 && !HasFailure();
    });
    EXPECT_EQ(many.bits_used(), each.bits_used());
  }
}

TEST(CoinRun, CountsPassesByTheGeometricLawForLittleMoreThanTheirEntropy) {
  for (const auto& [pass, most] : {std::pair{0.5, 3}, {0.2, 2}, {0.99, 150}}) {
    const entropy::BiasedCoin coin(pass);
    entropy::BitStream bits = TestBits();
    entropy::CoinRun run;
    Law law;
    for (int n = 0; n <= most; ++n)
      law[n] = std::pow(pass, n) * (n < most ? 1 - pass : 1);
    std::vector<Outcome> outcomes(50'000);
    double flips = 0;
    for (Outcome& outcome : outcomes) {
      outcome = run.Passes(most, coin, bits);
      flips += static_cast<double>(std::min<Outcome>(outcome + 1, most));
    }
    EXPECT_TRUE(IsExact(outcomes, law)) << pass;
    const double entropy =
        -pass * std::log2(pass) - (1 - pass) * std::log2(1 - pass);
    EXPECT_LT(static_cast<double>(bits.bits_used()) / flips, entropy + 0.25);
  }
}

}  // namespace
}  // namespace readonce::testing
