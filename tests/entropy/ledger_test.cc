// Tests that the ledger lets no byte of a capture be used twice, across runs,
// copies, racing processes and crashes.
#include "entropy/captures/ledger.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/wait.h>

#include <csignal>
#include <map>

#include "absl/strings/escaping.h"
#include "entropy/captures/capture_reader.h"
#include "entropy/file.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using ::testing::HasSubstr;

class Captures : public ::testing::Test {
 protected:
  entropy::ReaderOr Open(const std::string& name, bool replay = false) const {
    entropy::CaptureOptions options{folder_ / name, {}, {}, {}};
    if (!replay) options.state_dir = folder_ / "state/deep";
    return OpenCaptures(options, std::make_shared<entropy::SourceRecord>(),
                        Patient());
  }

  // One clean run. Returns fewer bytes if the capture runs out.
  absl::StatusOr<Bytes> Take(const std::string& name, size_t count,
                             bool replay = false) const {
    const entropy::ReaderOr reader = Open(name, replay);
    if (!reader.ok()) return reader.status();
    Bytes bytes(count);
    const absl::StatusOr<size_t> filled = ReadFully(**reader, bytes, Patient());
    if (!filled.ok()) return filled.status();
    bytes.resize(*filled);
    return bytes;
  }

  Bytes Slice(size_t begin, size_t end) const {
    return {bytes_.data() + begin, bytes_.data() + end};
  }

  const TempFolder folder_;
  const Bytes bytes_ = RandomBytes(1'000'000);
};

TEST_F(Captures, CleanRunsCarryOnWhereTheLastStopped) {
  folder_.Write("a", Slice(0, 20'003));
  EXPECT_EQ(Take("a", 80).value(), Slice(0, 80));
  EXPECT_EQ(Take("a", 10'000).value(), Slice(80, 10'080));
  EXPECT_EQ(Take("a", 50'000).value(), Slice(10'080, 20'003));
  EXPECT_TRUE(absl::IsResourceExhausted(Take("a", 8).status()));
  EXPECT_EQ(folder_.Read("a").size(), 20'003);
}

TEST_F(Captures, ACopyAnotherEncodingAndAGrownFileAreTheSameCapture) {
  folder_.Write("a", Slice(0, 1000));
  folder_.Write("copy", Slice(0, 1000));
  folder_.Write("hex", absl::BytesToHexString(
                           std::string(bytes_.begin(), bytes_.begin() + 1000)));
  Bytes swapped = Slice(0, 1000);
  for (size_t i = 0; i < swapped.size(); i += 2)
    std::swap(swapped[i], swapped[i + 1]);
  folder_.Write("swapped", swapped);
  EXPECT_EQ(Take("a", 200).value(), Slice(0, 200));
  EXPECT_EQ(Take("copy", 200).value(), Slice(200, 400));
  EXPECT_EQ(Take("hex", 200).value(), Slice(400, 600));
  EXPECT_EQ(Take("swapped", 1000).value().size(), 400);
  folder_.Write("a", Slice(0, 3000));
  EXPECT_EQ(Take("a", 200).value(), Slice(1000, 1200));
  EXPECT_TRUE(absl::IsResourceExhausted(Take("copy", 8).status()));
}

TEST_F(Captures, APieceOrAConcatenationOfAKnownCaptureIsRefused) {
  folder_.Write("a", Slice(100'000, 200'000));
  folder_.Write("tail", Slice(150'001, 200'000));
  folder_.Write("joined", Slice(3, 200'000));
  ASSERT_TRUE(Take("a", 8).ok());
  EXPECT_THAT(MessageOf(Take("tail", 8)), HasSubstr("shares content with a"));
  EXPECT_THAT(MessageOf(Take("joined", 8)), HasSubstr("shares content with a"));
}

TEST_F(Captures, NeitherGrowthNorAnotherFormatMakesSpentBytesFresh) {
  const std::string hex = absl::BytesToHexString(
      std::string(bytes_.begin(), bytes_.begin() + 2000));
  folder_.Write("a", hex);
  ASSERT_TRUE(Take("a", 1000).ok());
  const entropy::CaptureOptions as_raw{
      folder_ / "a",
      {entropy::Format::kRaw, {}, {}},
      *entropy::Conditioning::Parse("sha256:0.2"),
      folder_ / "state/deep"};
  EXPECT_THAT(
      MessageOf(OpenCaptures(as_raw, std::make_shared<entropy::SourceRecord>(),
                             Patient())),
      HasSubstr("shares content"));
  folder_.Write("a", bytes_);
  ASSERT_TRUE(Take("a", 8).ok());
  folder_.Write("tail", Slice(8, 2000));
  EXPECT_THAT(MessageOf(Take("tail", 8)), HasSubstr("shares content"));
}

TEST_F(Captures, AFolderIsWorkedThroughInNameOrder) {
  folder_.Write("all/1", Slice(0, 800));
  folder_.Write("all/2", Slice(800, 2000));
  folder_.Write("all/2 (copy)", Slice(800, 2000));
  folder_.Write("all/README.txt", std::string("Recorded in March."));
  EXPECT_EQ(Take("all", 1000).value(), Slice(0, 1000));
  EXPECT_EQ(Take("all", 5000).value(), Slice(1000, 2000));
  folder_.Write("all/3", Bytes(4000, 0xff));
  EXPECT_THAT(MessageOf(Take("all", 8)),
              HasSubstr("3: failed the repetition count"));
}

TEST_F(Captures, ReplayAndCheckingLeaveTheLedgerAlone) {
  folder_.Write("a", Slice(0, 1000));
  EXPECT_EQ(Take("a", 80, /*replay=*/true).value(), Slice(0, 80));
  ASSERT_TRUE(Open("a").ok());
  EXPECT_FALSE(std::filesystem::exists(folder_ / "state"));
  ASSERT_TRUE(Take("a", 1000).ok());
  EXPECT_EQ(Take("a", 80, /*replay=*/true).value(), Slice(0, 80));
}

TEST_F(Captures, AFaultAtTheVeryEndIsFoundBeforeAnyUse) {
  Bytes bytes = bytes_;
  bytes.resize(bytes.size() + 9);
  folder_.Write("a", bytes);
  EXPECT_TRUE(absl::IsDataLoss(Open("a").status()));
}

TEST_F(Captures, AFileRewrittenAfterItsCheckIsNotUsed) {
  folder_.Write("a", Slice(0, 1000));
  const entropy::ReaderOr reader = Open("a");
  folder_.Write("a", Slice(1000, 2000));
  EXPECT_THAT(MessageOf(ReadToEnd(**reader)), HasSubstr("rewritten"));
}

TEST_F(Captures, ADamagedOrLostLedgerStopsTheRun) {
  folder_.Write("a", Slice(0, 1000));
  ASSERT_TRUE(Take("a", 80).ok());
  const std::string sound = folder_.Read("state/deep/ledger");
  for (size_t i = 0; i < sound.size(); i += 7) {
    std::string flipped = sound;
    flipped[i] ^= 1;
    for (const std::string& damaged : {flipped, sound.substr(0, i)}) {
      folder_.Write("state/deep/ledger", damaged);
      ASSERT_TRUE(absl::IsFailedPrecondition(Take("a", 8).status())) << damaged;
      ASSERT_EQ(folder_.Read("state/deep/ledger"), damaged);
    }
  }
  std::filesystem::remove(folder_ / "state/deep/ledger");
  EXPECT_THAT(MessageOf(Take("a", 8)), HasSubstr("cannot be read"));
  folder_.Write("state/deep/ledger", std::string("readonce-ledger 2\n"));
  EXPECT_THAT(MessageOf(Take("a", 8)), HasSubstr("newer readonce"));
}

TEST_F(Captures, AnUnwritableLedgerGivesOutNoByte) {
  folder_.Write("a", Slice(0, 1000));
  std::filesystem::create_directories(folder_ / "state/deep/ledger.new");
  EXPECT_THAT(MessageOf(Take("a", 8)), HasSubstr("cannot write the ledger"));
}

// Released ledgers must open in every later release. Never edit this file.
TEST_F(Captures, AVersionOneLedgerStillOpens) {
  std::filesystem::create_directories(folder_ / "state/deep");
  std::filesystem::copy(READONCE_TEST_DATA "/ledger-v1",
                        folder_ / "state/deep/ledger");
  const Bytes capture = SeededBytes(4000, "ledger version 1");
  folder_.Write("same", capture);
  folder_.Write("tail", Bytes(capture.begin() + 1001, capture.end()));
  EXPECT_THAT(MessageOf(Take("tail", 8)),
              HasSubstr("shares content with first capture.bin"));
  EXPECT_EQ(Take("same", 8).value(), Bytes(&capture[1200], &capture[1208]));
}

TEST_F(Captures, RacingProcessesKilledAtAnyInstantNeverShareAByte) {
  folder_.Write("a", bytes_);
  const auto start_reader = [&](int number) {
    const pid_t child = fork();
    if (child != 0) return child;
    // Every fourth ends cleanly, and gives back the rest of its reservation.
    const entropy::File log(
        creat((folder_ / ("log" + std::to_string(number))).c_str(), 0600));
    if (const entropy::ReaderOr reader = Open("a"); reader.ok()) {
      Bytes word(8);
      for (int i = 0; i < (number % 4 == 0 ? 100 : 1500) &&
                      (*reader)->Read(word, Patient()).value_or(0) == 8;
           ++i) {
        log.WriteAll({reinterpret_cast<const char*>(word.data()), 8});
      }
    }
    _exit(0);
  };
  constexpr int kReaders = 48;
  entropy::BitStream delays = TestBits();
  for (int number = 0; number < kReaders; number += 4) {
    const std::array children = {start_reader(number), start_reader(number + 1),
                                 start_reader(number + 2),
                                 start_reader(number + 3)};
    ASSERT_TRUE(Eventually([&] {
      return !folder_.Read("log" + std::to_string(number + 1)).empty();
    }));
    for (size_t i = 1; i < children.size(); ++i) {
      usleep(delays.Uniform(4000));
      kill(children[i], SIGKILL);
    }
    for (const pid_t child : children) waitpid(child, nullptr, 0);
  }

  std::map<std::string, int> uses;
  for (size_t i = 0; i < bytes_.size(); i += 8)
    uses[std::string(&bytes_[i], &bytes_[i] + 8)] = 0;
  const Bytes rest = Take("a", bytes_.size()).value();
  std::string used(rest.begin(), rest.end());
  for (int number = 0; number < kReaders; ++number)
    used += folder_.Read("log" + std::to_string(number));
  for (size_t i = 0; i < used.size(); i += 8)
    ASSERT_EQ(++uses.at(used.substr(i, 8)), 1);
  EXPECT_GT(used.size() - rest.size(), 10'000);
  EXPECT_GE(used.size(), bytes_.size() - kReaders * 4096);
}

}  // namespace
}  // namespace readonce::testing
