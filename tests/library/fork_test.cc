// Tests the library across fork(): parent and child share no sample, and the
// child finds no lock held.
#include <sys/resource.h>
#include <sys/wait.h>

#include <optional>
#include <set>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "daemon/library/message_encoding.h"
#include "daemon/library/readonce.h"
#include "tests/library/helpers.h"

namespace readonce::testing {
namespace {

using Samples = std::vector<std::string>;

// What `work` gives in a forked process. Its expectations count too.
Samples InChild(const std::function<Samples()>& work) {
  const TempFolder folder;
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);  // A deadlock must not hang the suite.
    std::string lines;
    for (const std::string& sample : work())
      lines += absl::CEscape(sample) + "\n";
    folder.Write("samples", lines);
    _exit(::testing::Test::HasFailure() ? 1 : 0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  Samples samples =
      absl::StrSplit(folder.Read("samples"), '\n', absl::SkipEmpty());
  for (std::string& sample : samples)
    EXPECT_TRUE(absl::CUnescape(std::string(sample), &sample));
  return samples;
}

// GCC's ASan does not hold its allocator's locks over a fork, so under it a
// child may wait for ever on one that another thread had.
#ifdef __SANITIZE_ADDRESS__
constexpr int kMostLanes = 1;
#else
constexpr int kMostLanes = 2;
#endif

class AcrossAFork
    : public ::testing::TestWithParam<std::tuple<std::string, int>> {};

TEST_P(AcrossAFork, NoSampleComesOnBothSides) {
  const auto& [kind, lanes] = GetParam();
  const TempFolder folder;
  const std::string source =
      kind == "file" ? "file:" + folder.Write("capture", RandomBytes(400'000))
                     : kind;
  std::optional<Sampler> sampler = OpenSampler(
      "source: '" + source + "'", "state_dir: '" + folder / "state" + "'");
  const std::string request =
      absl::StrCat(kRevealing, "count: 20 lanes: ", lanes);

  Samples all;
  const auto keep = [&](const Samples& some) {
    all.insert(all.end(), some.begin(), some.end());
  };
  // These leave bits in hand, in an idle reader and in a running stream.
  keep(TakeAll(Ask(*sampler, request)));
  std::optional<Stream> running = Ask(*sampler, request);
  keep(Take(*running, 5));

  for (int child = 0; child < 2; ++child) {
    keep(InChild([&] {
      EXPECT_TRUE(Take(*running).empty());
      EXPECT_EQ(FailureOf(running->status()).reason(),
                v1::Failure::REASON_FORKED);
      running->Cancel();
      running.reset();
      Samples samples = TakeAll(Ask(*sampler, request));
      for (const std::string& sample :
           InChild([&] { return TakeAll(Ask(*sampler, request)); }))
        samples.push_back(sample);
      sampler.reset();
      return samples;
    }));
  }
  // Closing it unused must not give back what the parent has reserved.
  InChild([&] {
    running.reset();
    sampler.reset();
    return Samples();
  });
  keep(InChild([&] { return TakeAll(Ask(*sampler, request)); }));
  keep(Take(*running));
  keep(TakeAll(Ask(*sampler, request)));
  EXPECT_EQ(all.size(), 8 * 20);
  EXPECT_EQ(std::set(all.begin(), all.end()).size(), all.size());
}

INSTANTIATE_TEST_SUITE_P(
    Sources, AcrossAFork,
    ::testing::Combine(::testing::Values("seed:1", "auto", "kernel", "file"),
                       ::testing::Range(1, kMostLanes + 1)));

TEST(Fork, ASeedsChildGetsTheSameSamplesOnEveryRun) {
  const auto run = [] {
    const Sampler sampler = OpenSampler();
    return InChild([&] { return TakeAll(Ask(sampler, kRevealing)); });
  };
  const Samples first = run();
  EXPECT_EQ(first.size(), 1);
  EXPECT_EQ(first, run());
}

TEST(Fork, AReplayIsNotReadAgainInTheChild) {
  const TempFolder folder;
  const Sampler sampler =
      OpenSampler("replay: true source: 'file:" +
                  folder.Write("capture", RandomBytes(9000)) + "'");
  InChild([&] {
    Stream stream = Ask(sampler, kRevealing);
    EXPECT_TRUE(Take(stream).empty());
    EXPECT_EQ(FailureOf(stream.status()).reason(), v1::Failure::REASON_FORKED);
    return Samples();
  });
  EXPECT_EQ(TakeAll(Ask(sampler, kRevealing)).size(), 1);
}

TEST(Fork, AChildThatMovesElsewhereKeepsTheLedger) {
  const TempFolder folder;
  const std::string source =
      "source: 'file:" + folder.Write("capture", RandomBytes(50'000)) + "'";
  const Samples both = InChild([&] {
    std::filesystem::current_path(folder / "");
    const Sampler sampler = OpenSampler(source, "state_dir: 'state'");
    Samples samples = TakeAll(Ask(sampler, kRevealing));
    samples.push_back(InChild([&] {
                        std::filesystem::current_path("state");
                        return TakeAll(Ask(sampler, kRevealing));
                      }).at(0));
    return samples;
  });
  ASSERT_EQ(both.size(), 2);
  EXPECT_NE(both[0], both[1]);
}

TEST(Fork, InTheMiddleOfABatchLeavesItToTheParent) {
  readonce_sampler* const sampler =
      readonce_open(nullptr, 0, READONCE_TEXT, nullptr);
  pid_t child = -1;
  readonce_set_interrupt(
      sampler,
      [](void* context) {
        pid_t& forked = *static_cast<pid_t*>(context);
        if (forked == -1) forked = fork();
        return 0;
      },
      &child);
  const std::string request =
      absl::StrCat(kRevealing, "forever: true lanes: 1");
  readonce_stream* const stream = readonce_sample(
      sampler, request.data(), request.size(), READONCE_TEXT, nullptr);
  const readonce_batch* batch = nullptr;
  while (child == -1) batch = readonce_next(stream, 100'000, nullptr);
  if (child == 0) _exit(batch == nullptr ? 0 : 1);
  EXPECT_NE(batch, nullptr);
  int status = 0;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  readonce_stream_close(stream);
  readonce_close(sampler);
}

TEST(Fork, WhileAnotherThreadReadsJsonLeavesNoLockHeld) {
  const auto read = [] {
    v1::Config config;
    return library::ParseJson(R"({"limits": {"lanes": 2}})", config).ok();
  };
  const std::jthread busy([&](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      read();
      std::this_thread::sleep_for(std::chrono::microseconds(1));
    }
  });
  for (int i = 0; i < 300; ++i)
    InChild([&] {
      EXPECT_TRUE(read());
      return Samples();
    });
}

#ifndef __SANITIZE_ADDRESS__  // Which needs all the address space.
TEST(Fork, AChildWithRoomForFewThreadsMakesDoWithThose) {
  const Sampler sampler =
      OpenSampler("source: 'kernel'", "limits { threads: 4000 }");
  EXPECT_EQ(InChild([&] {
              rlim_t pages = 0;
              std::ifstream("/proc/self/statm") >> pages;
              const rlim_t room = pages * sysconf(_SC_PAGESIZE) + (200 << 20);
              const rlimit limit{room, room};
              setrlimit(RLIMIT_AS, &limit);
              Stream stream =
                  Ask(sampler, absl::StrCat(kRevealing, "count: 4 lanes: 2"));
              const bool all_came = Take(stream).size() == 4;
              EXPECT_TRUE(all_came || FailureOf(stream.status()).reason() ==
                                          v1::Failure::REASON_OUT_OF_MEMORY);
              return Samples{"ended"};
            }).size(),
            1);
}
#endif

TEST(Fork, InTheMiddleOfASampleEndsItInTheChild) {
  pid_t child = -1;
  Stream stream =
      Ask(OpenSampler(),
          "model { hardcore { beta: 1 radius: 1 window: [9, 9] } } "
          "block_length: 1 budget: 1e14",
          [&](const v1::Progress& progress) {
            if (progress.phase() != v1::Progress::PHASE_SAMPLING) return true;
            if (child == -1) child = fork();
            if (child == 0) alarm(60);
            return child == 0;  // Only the child would like to go on.
          });
  Take(stream);
  if (child == 0) _exit(FailureOf(stream.status()).reason());
  int status = 0;
  waitpid(child, &status, 0);
  EXPECT_EQ(WEXITSTATUS(status), v1::Failure::REASON_FORKED);
}

TEST(Fork, WhileOtherThreadsSampleLeavesNoLockHeld) {
  const TempFolder folder;
  // Two captures share a ledger, so that the busy thread cannot spend the
  // children's however slowly they run.
  const Bytes bytes = RandomBytes(1'200'000);
  const auto cut = bytes.begin() + 200'000;
  const std::string busy =
      "source: 'file:" + folder.Write("busy", Bytes(cut, bytes.end())) + "'";
  const std::string spare =
      "source: 'file:" + folder.Write("spare", Bytes(bytes.begin(), cut)) + "'";
  const Sampler sampler =
      OpenSampler("source: 'kernel'",
                  absl::StrCat("source { ", busy, " } source { ", spare,
                               " } state_dir: '", folder / "state", "'"));
  const std::string from_capture = kRevealing + spare;
  const auto keep_busy = [&](const std::stop_token& stop,
                             const std::string& request) {
    while (!stop.stop_requested()) {
      TakeAll(Ask(sampler, request));
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  };
  const std::jthread one(keep_busy, kRevealing + busy);
  const std::jthread other(keep_busy,
                           absl::StrCat(kRevealing, "count: 9 lanes: 2"));
  for (int i = 0; i < 40; ++i) {
    EXPECT_EQ(
        InChild([&] {
          return TakeAll(Ask(sampler, i % 4 == 0 ? from_capture : kRevealing));
        }).size(),
        1);
  }
}

}  // namespace

}  // namespace readonce::testing
