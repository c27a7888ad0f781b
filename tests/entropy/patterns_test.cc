// Tests the health tests that look for patterns: their tail bounds hold,
// planted defects are caught, and sound bytes pass.
#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <numeric>

#include "entropy/conditioning.h"
#include "entropy/health/surprise.h"
#include "entropy/health/tested_reader.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/planted_defects.h"

namespace readonce::testing {
namespace {

using ::testing::HasSubstr;

absl::Status Judge(Bytes bytes, const std::string& condition = "") {
  entropy::TestedReader reader(
      std::make_unique<MemoryReader>(std::move(bytes)),
      entropy::Conditioning::Parse(condition)->input_claim(),
      entropy::RepeatFinder::Depth::kThorough,
      std::make_shared<entropy::SourceRecord>());
  return ReadToEnd(reader).status();
}

double LogChoose(double n, double k) {
  return std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1);
}

TEST(Surprise, OfHitsBoundsTheBinomialTailHoweverFewTheTrials) {
  for (const double p : {0.5, 1.0 / 256}) {
    for (const int n : {1, 5, 64, 512}) {
      double tail = 0;
      for (int k = n; k > n * p; --k) {
        tail += std::exp(LogChoose(n, k) + k * std::log(p) +
                         (n - k) * std::log1p(-p));
        const double bound = std::exp2(-entropy::SurpriseOfHits(k, n, p));
        EXPECT_LE(tail, bound * (1 + 1e-9)) << k << " of " << n;
        // Nor is it far too generous.
        EXPECT_GE(tail * (n + 1), bound * (1 - 1e-9) - 1e-300)
            << k << " of " << n;
      }
    }
  }
}

TEST(Surprise, OfCountsBoundsTheExactMultinomialTail) {
  for (const uint64_t n : {6, 60, 900}) {
    // By whole bits of surprise.
    std::vector<double> chance(2000);
    for (uint64_t a = 0; a <= n; ++a) {
      for (uint64_t b = 0; a + b <= n; ++b) {
        const double bits =
            entropy::SurpriseOfCounts(std::array{a, b, n - a - b}).too_uneven;
        chance.at(static_cast<size_t>(bits)) +=
            std::exp(LogChoose(n, a) + LogChoose(n - a, b) - n * std::log(3));
      }
    }
    double tail = 0;
    for (size_t bits = chance.size() - 1; bits > 0; --bits) {
      tail += chance[bits];
      EXPECT_LE(tail, std::exp2(-static_cast<double>(bits)))
          << n << " " << bits;
    }
    EXPECT_GT(tail, 0);
  }
}

TEST(Surprise, TheMomentOfACellIsNeverUnderstated) {
  for (const double mean : {0.001, 0.25, 2.0, 255.0, 257.0, 3000.0}) {
    for (const double tilt : {-8.0, -1.0, -0.06, 0.04, 0.5, 0.9}) {
      double moment = 0;
      for (int count = 0; count < 20 * mean + 400; ++count) {
        const double deviance =
            (count > 0 ? count * std::log(count / mean) : 0) - count + mean;
        moment += std::exp(count * std::log(mean) - mean -
                           std::lgamma(count + 1) + tilt * deviance);
      }
      EXPECT_GE(entropy::LogMomentOfCell(mean, tilt), std::log(moment) - 1e-10)
          << mean << " " << tilt;
      EXPECT_LE(entropy::LogMomentOfCell(mean, tilt), std::log(moment) + 0.01)
          << mean << " " << tilt;
    }
  }
}

TEST(Patterns, EachPlantedDefectIsCaught) {
  for (const Defect& defect : PlantedDefects())
    EXPECT_TRUE(BytesToCatch(defect, TestSeed(), defect.bytes_allowed))
        << defect.name;
}

TEST(Patterns, GoodCapturesOfManySizesPass) {
  for (int i = 0; i < 300; ++i) {
    const auto size = static_cast<size_t>(std::exp2(6 + i / 25.0));
    EXPECT_EQ(MessageOf(Judge(RandomBytes(size, std::to_string(i)))), "");
  }
}

TEST(Patterns, AShortCaptureIsJudgedToItsLastByte) {
  // No look falls between 2,048 bytes and its end.
  Bytes bytes = RandomBytes(3500);
  for (size_t i = 2051; i < bytes.size(); i += 4) bytes[i] = bytes[i - 3];
  EXPECT_THAT(MessageOf(Judge(bytes)), HasSubstr("3 bytes apart"));
}

TEST(Patterns, ShuffledDecksAreTooEven) {
  entropy::BitStream bits = TestBits();
  Bytes bytes;
  for (size_t i = 0; i < 8192; ++i) {
    bytes.push_back(static_cast<uint8_t>(i));
    std::swap(bytes.back(), bytes[i - bits.Bits(32) % (i % 256 + 1)]);
  }
  EXPECT_THAT(MessageOf(Judge(bytes)), HasSubstr("too evenly"));
}

TEST(Patterns, ReadersOfAFastSourcePoolAShareOfTheirBlocks) {
  const auto shared = std::make_shared<entropy::PatternTests>();
  absl::Status status;
  int readers = 0;
  for (; status.ok() && readers < 40; ++readers) {
    Bytes bytes = RandomBytes(2 << 20, std::to_string(readers));
    // The first reader passes the start-up test. No test of one block sees
    // this.
    for (size_t i = 5; readers > 0 && i < bytes.size(); i += 40)
      bytes[i] = bytes[i - 5];
    entropy::TestedReader reader(
        std::make_unique<MemoryReader>(std::move(bytes)), {},
        entropy::RepeatFinder::Depth::kQuick,
        std::make_shared<entropy::SourceRecord>(), /*whole=*/false, shared);
    status = ReadToEnd(reader).status();
  }
  EXPECT_THAT(MessageOf(status), HasSubstr("5 bytes apart"));
  EXPECT_GT(readers, 2);
}

// `bits` of noise at the low end of each word.
Bytes Words(size_t width, int bits, bool big_endian) {
  Bytes bytes;
  for (const uint8_t noise : RandomBytes(100'000)) {
    Bytes word(width);
    (big_endian ? word.back() : word.front()) = noise >> (8 - bits);
    bytes.insert(bytes.end(), word.begin(), word.end());
  }
  return bytes;
}

TEST(WideSamples, PassAtTheirTrueEntropyAndFailWellAboveIt) {
  for (const size_t width : {2, 3, 4, 8}) {
    for (const int bits : {6, 8}) {
      for (const bool big_endian : {true, false}) {
        const double truth = bits / (8.0 * static_cast<double>(width));
        const Bytes bytes = Words(width, bits, big_endian);
        EXPECT_EQ(
            MessageOf(Judge(bytes, "sha256:" + std::to_string(truth - 1e-6))),
            "")
            << width << " " << bits;
        EXPECT_FALSE(Judge(bytes, "sha256:" + std::to_string(2 * truth)).ok())
            << width << " " << bits;
      }
    }
  }
}

TEST(Patterns, ALineOfTextOrARampIsFound) {
  Bytes bytes = RandomBytes(9000);
  const std::string text =
      "ERROR: the device's buffer has overrun, and is reset";
  std::copy(text.begin(), text.end(), &bytes[5000]);
  EXPECT_THAT(MessageOf(Judge(bytes)), HasSubstr("are text"));
  std::iota(&bytes[4000], &bytes[4012], 0);
  EXPECT_THAT(MessageOf(Judge(bytes)), HasSubstr("equal steps"));
}

TEST(WideSamples, FailIfTheyOnlyCount) {
  Bytes bytes;
  for (int i = 0; i < 30'000; ++i)
    bytes.insert(bytes.end(),
                 {static_cast<uint8_t>(i), static_cast<uint8_t>(i >> 8)});
  EXPECT_THAT(MessageOf(Judge(bytes, "sha256:0.375")),
              HasSubstr("equal steps"));
}

TEST(WideSamples, FailOnceTheyStick) {
  Bytes bytes = Words(2, 6, /*big_endian=*/true);
  for (size_t i = 196 * entropy::kBlockBytes + 1; i < 101'000; i += 2)
    bytes[i] = 7;
  EXPECT_THAT(MessageOf(Judge(bytes, "sha256:0.375")),
              HasSubstr("adaptive proportion"));
}

}  // namespace

}  // namespace readonce::testing
