// Tests the continuous health tests, their cutoffs, and conditioning.
#include <gmock/gmock.h>

#include <cmath>

#include "entropy/conditioning.h"
#include "entropy/health/tested_reader.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/statistics.h"

namespace readonce::testing {
namespace {

using Depth = entropy::RepeatFinder::Depth;
using ::testing::HasSubstr;

std::unique_ptr<entropy::TestedReader> Tested(Bytes bytes,
                                              entropy::Claim claim = {},
                                              Depth depth = Depth::kThorough) {
  return std::make_unique<entropy::TestedReader>(
      std::make_unique<MemoryReader>(std::move(bytes)), claim, depth,
      std::make_shared<entropy::SourceRecord>());
}

std::string Complaint(Bytes bytes, entropy::Claim claim = {},
                      Depth depth = Depth::kThorough) {
  return MessageOf(ReadToEnd(*Tested(std::move(bytes), claim, depth)));
}

Bytes BiasedBytes(size_t count, double p) {
  entropy::BitStream bits = TestBits();
  return PackedBits(count, [&] { return bits.Bernoulli(p); });
}

Bytes StickyBytes(size_t count, double p_change) {
  entropy::BitStream bits = TestBits();
  bool bit = false;
  return PackedBits(count,
                    [&] { return bit = bit != bits.Bernoulli(p_change); });
}

TEST(Cutoffs, FollowFromTheBudget) {
  const entropy::Cutoffs full(1);
  EXPECT_EQ(full.repetition, 9);
  EXPECT_EQ(full.repeat_bytes, 16);
  // The cutoff is the least whose binomial tail is within the budget.
  const auto tail = [](uint32_t cutoff) {
    double sum = 0;
    for (uint32_t k = cutoff - 1; k <= 511; ++k) {
      sum += std::exp(std::lgamma(512) - std::lgamma(k + 1) -
                      std::lgamma(512 - k) - k * std::log(256) +
                      (511 - k) * std::log(255.0 / 256));
    }
    return sum;
  };
  EXPECT_LE(tail(full.proportion), std::exp2(-54));
  EXPECT_GT(tail(full.proportion - 1), std::exp2(-54));
}

TEST(Health, SoundBytesPassUnchangedWhateverTheirLength) {
  for (const size_t size : {1, 7, 1023, 1025, 20'000'003}) {
    const Bytes bytes = RandomBytes(size);
    for (const Depth depth : {Depth::kQuick, Depth::kThorough})
      EXPECT_TRUE(ReadToEnd(*Tested(bytes, {}, depth)).value() == bytes);
  }
}

TEST(Health, NineEqualBytesFailWhereverTheyLieAndEightPass) {
  for (size_t start = 1500; start < 1545; ++start) {
    for (const size_t length : {8, 9}) {
      Bytes bytes = RandomBytes(3000);
      std::fill_n(&bytes[start - 1], length + 2, 1);
      std::fill_n(&bytes[start], length, 0);
      EXPECT_EQ(Complaint(bytes, {}, Depth::kQuick).find("repetition count") !=
                    std::string::npos,
                length == 9)
          << start;
    }
  }
}

TEST(Health, NothingFromTheFailingBlockOrAfterItIsReleased) {
  Bytes bytes = RandomBytes(8192);
  std::fill_n(&bytes[2500], 9, 7);
  const auto reader = Tested(bytes);
  size_t released = 0;
  for (Bytes word(8); reader->Read(word, Patient()).ok();)
    released += word.size();
  EXPECT_EQ(released, 2048);
  EXPECT_TRUE(absl::IsDataLoss(ReadToEnd(*reader).status()));
}

TEST(Health, AFavouriteValueFailsAdaptiveProportion) {
  Bytes bytes = RandomBytes(4096);
  for (size_t i = 2048; i < 2560; i += 16) bytes[i] = 0x5a;
  EXPECT_THAT(Complaint(bytes), HasSubstr("adaptive proportion"));
}

TEST(Health, AShortCycleFailsRepeatedBlocks) {
  for (const size_t period : {64, 251, 1000}) {
    Bytes bytes = RandomBytes(40'000);
    for (size_t i = period; i < bytes.size(); ++i) bytes[i] = bytes[i - period];
    // Alone, since the pattern tests would see it sooner.
    entropy::RepeatFinder finder(16, Depth::kQuick);
    bool found = false;
    for (size_t at = 0; at + entropy::kBlockBytes <= bytes.size() && !found;
         at += entropy::kBlockBytes)
      found =
          finder.Repeats(std::span(bytes).subspan(at, entropy::kBlockBytes));
    EXPECT_TRUE(found) << period;
  }
}

TEST(Health, TheThoroughSearchFindsAnUnalignedRepeatAndADistantOne) {
  Bytes near = RandomBytes(100'000);
  std::copy_n(&near[1001], 100, &near[90'004]);
  EXPECT_THAT(Complaint(near), HasSubstr("repeated blocks"));
  Bytes far = RandomBytes(30'000'000);
  std::copy_n(&far[3], 10'000, &far[far.size() - 10'000]);
  EXPECT_THAT(Complaint(far), HasSubstr("repeated blocks"));
}

TEST(Health, SlightBiasOrCorrelationIsFoundInTheEnd) {
  EXPECT_THAT(Complaint(BiasedBytes(2'000'000, 0.502)),
              HasSubstr("the bias test"));
  EXPECT_THAT(Complaint(StickyBytes(2'000'000, 0.498)),
              HasSubstr("serial correlation"));
}

TEST(Health, ALongHealthyPastDoesNotHideASuddenFault) {
  Bytes bytes = RandomBytes(20'000'000);
  const Bytes faulty = BiasedBytes(1024, 0.6);
  bytes.insert(bytes.end(), faulty.begin(), faulty.end());
  EXPECT_THAT(Complaint(bytes, {}, Depth::kQuick), HasSubstr("the bias test"));
}

absl::StatusOr<Bytes> Conditioned(const Bytes& input,
                                  const std::string& condition) {
  const entropy::Conditioning conditioning =
      entropy::Conditioning::Parse(condition).value();
  return ReadToEnd(
      *conditioning.ApplyAndTest(Tested(input, conditioning.input_claim()),
                                 std::make_shared<entropy::SourceRecord>()));
}

TEST(Conditioning, PeresMakesBiasedBitsFairAndWastesLittle) {
  const Bytes output = Conditioned(BiasedBytes(400'000, 0.2), "peres").value();

  EXPECT_TRUE(IsExact(std::vector<Outcome>(output.begin(), output.end()),
                      EvenLaw(256)));
  EXPECT_GT(output.size(),
            400'000 * 0.55);  // The entropy is 0.72; von Neumann gets 0.16.
}

TEST(Conditioning, PeresRefusesBitsThatAreDependentOrStuck) {
  EXPECT_THAT(MessageOf(Conditioned(StickyBytes(100'000, 0.45), "peres")),
              HasSubstr("serial correlation"));
  EXPECT_TRUE(
      absl::IsDataLoss(Conditioned(Bytes(100'000, 0), "peres").status()));
}

TEST(Conditioning, Sha256TakesSixtyFourBitsMoreThanItGives) {
  EXPECT_EQ(Conditioned(BiasedBytes(160 * 100 + 159, 0.2), "sha256:0.25")
                .value()
                .size(),
            32 * 100);
}

TEST(Conditioning, Sha256HoldsItsInputToTheDeclaredEntropy) {
  EXPECT_TRUE(absl::IsDataLoss(
      Conditioned(BiasedBytes(100'000, 0.1), "sha256:0.5").status()));
  EXPECT_TRUE(Conditioned(BiasedBytes(100'000, 0.1), "sha256:0.15").ok());
  for (const char* bad :
       {"sha256", "sha256:0", "sha256:1.5", "sha256:nan", "xor"}) {
    EXPECT_FALSE(entropy::Conditioning::Parse(bad).ok()) << bad;
  }
}

}  // namespace
}  // namespace readonce::testing
