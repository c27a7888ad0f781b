// Tests the C++ library's Sampler: exactness, threads, interruption and errors.
#include <gmock/gmock.h>
#include <sys/stat.h>

#include <csignal>
#include <future>
#include <set>

#include "absl/strings/str_cat.h"
#include "tests/library/helpers.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

size_t CountThreads() {
  const std::filesystem::directory_iterator tasks("/proc/self/task");
  return std::distance(begin(tasks), end(tasks));
}

v1::Failure FailureOfRequest(const Sampler& sampler,
                             const std::string& request) {
  Stream stream = Ask(sampler, request);
  Take(stream);
  return FailureOf(stream.status());
}

TEST(Library, IsExactOnOneLaneAndOnSeveral) {
  const Sampler sampler = OpenSampler();
  for (const int lanes : {1, 3}) {
    Stream stream = Ask(
        sampler, absl::StrCat(kSmallModel,
                              "count: 40000 block_length: 2 lanes: ", lanes));
    std::vector<Outcome> outcomes;
    for (v1::Sample sample; stream.Next(sample);) {
      ASSERT_EQ(sample.index(), outcomes.size());
      outcomes.push_back(UpSites(sample.values()));
    }
    EXPECT_TRUE(stream.status().ok());
    EXPECT_TRUE(IsExact(outcomes,
                        IsingByEnumeration(4, GridEdges(2, 2, false), 0.5, 0)));
    EXPECT_EQ(stream.stats().samples(), 40'000);
    EXPECT_EQ(stream.stats().coalescent_blocks(), 40'000 + lanes);
  }
}

// A fresh lane's first sample is the one that most users will ever get.
TEST(Library, RequestsForOneSampleAreExactAndIndependent) {
  const Sampler sampler = OpenSampler();
  const auto request = FromText<v1::SubscribeRequest>(
      absl::StrCat(kSmallModel, "block_length: 2"));
  std::vector<Outcome> outcomes;
  for (v1::Sample sample; outcomes.size() < 20'000;
       outcomes.push_back(UpSites(sample.values())))
    ASSERT_TRUE(sampler.Sample(request).Next(sample));
  EXPECT_TRUE(
      IsExact(outcomes, IsingByEnumeration(4, GridEdges(2, 2, false), 0.5, 0)));
  EXPECT_EQ(sampler.GetStatus()->totals().samples(), 20'000);
  EXPECT_EQ(sampler.GetStatus()->reserved_bytes(), 0);
}

TEST(Library, ASmallRequestStartsNoThreadAndALargeOneDoes) {
  const Sampler sampler =
      OpenSampler("source: 'kernel'", "limits { threads: 2 }");
  const size_t before = CountThreads();
  EXPECT_EQ(
      TakeAll(Ask(sampler, absl::StrCat(kSmallModel, "count: 50"))).size(), 50);
  EXPECT_LE(CountThreads(), before);
  Stream large = Ask(sampler, absl::StrCat(kSmallModel, "forever: true"));
  EXPECT_EQ(large.Header()->lanes(), 2);
  EXPECT_GT(CountThreads(), before);
}

TEST(Library, ALargeSampleComesWholeFromSeveralLanes) {
  Stream stream = Ask(OpenSampler(),
                      "model { ising { grid: [700, 700] beta: 0.01 method: "
                      "'heat-bath' } } count: 2 lanes: 2");
  v1::Sample sample;
  ASSERT_TRUE(stream.Next(sample));
  EXPECT_EQ(sample.values_size(), 700 * 700);
}

TEST(Library, ManyThreadsShareASamplerAndNeverABit) {
  for (const char* source : {"source: 'seed:1'", "source: 'kernel'"}) {
    const Sampler sampler = OpenSampler(source);
    std::vector<std::future<std::vector<std::string>>> threads(8);
    for (auto& thread : threads) {
      thread = std::async(std::launch::async, [&] {
        std::vector<std::string> all;
        for (int i = 0; i < 50; ++i) {
          const auto some = TakeAll(
              Ask(sampler,
                  absl::StrCat(kRevealing, "count: 4 lanes: ", 1 + i % 2)));
          all.insert(all.end(), some.begin(), some.end());
        }
        return all;
      });
    }
    std::set<std::string> distinct;
    for (auto& thread : threads) {
      for (const std::string& sample : thread.get()) distinct.insert(sample);
    }
    EXPECT_EQ(distinct.size(), 8 * 50 * 4);
  }
}

TEST(Library, TheCallerCanInterruptEveryPhaseOnItsOwnThread) {
  const TempFolder folder;
  ASSERT_EQ(mkfifo((folder / "silent").c_str(), 0600), 0);
  const std::string stuck =
      "model { hardcore { beta: 1 radius: 1 window: [9, 9] } } block_length: 1 "
      "budget: 1e14 count: 2 ";
  const Sampler seeded = OpenSampler();
  const Sampler silent = OpenSampler(
      "stall_timeout: 1000 source: 'stream:" + folder / "silent" + "'");
  const std::string endless_pilot = absl::StrCat(kHopeless, "budget: 1e14");
  for (const auto& [sampler, request, phase] :
       std::vector<std::tuple<Sampler, std::string, v1::Progress::Phase>>{
           {seeded, endless_pilot, v1::Progress::PHASE_PILOT},
           {silent, kSmallModel, v1::Progress::PHASE_STARTING_SOURCE},
           {seeded, stuck + "lanes: 1", v1::Progress::PHASE_SAMPLING},
           {seeded, stuck + "lanes: 2", v1::Progress::PHASE_SAMPLING}}) {
    Stream stream = Ask(sampler, request,
                        [caller = std::this_thread::get_id(),
                         last = phase](const v1::Progress& progress) {
                          EXPECT_EQ(std::this_thread::get_id(), caller);
                          return progress.phase() != last;
                        });
    EXPECT_TRUE(Take(stream).empty());
    EXPECT_TRUE(absl::IsCancelled(stream.status())) << request;
    EXPECT_TRUE(Take(stream).empty());
  }
  EXPECT_TRUE(absl::IsCancelled(
      seeded
          .Estimate(FromText<v1::SubscribeRequest>(endless_pilot),
                    [](const v1::Progress&) { return false; })
          .status()));
  EXPECT_TRUE(
      Eventually([&] { return seeded.GetStatus()->reserved_bytes() == 0; }));
}

TEST(Library, AnotherThreadCanCancel) {
  for (const int lanes : {1, 2}) {
    Stream stream =
        Ask(OpenSampler(),
            absl::StrCat(kSmallModel, "forever: true lanes: ", lanes));
    ASSERT_EQ(Take(stream, 10).size(), 10);
    const auto other = std::async(std::launch::async, [&] { stream.Cancel(); });
    Take(stream);
    EXPECT_TRUE(absl::IsCancelled(stream.status()));
  }
}

TEST(Library, EachFailureHasItsReasonAndField) {
  const TempFolder folder;
  const auto capture = [&](const std::string& name, const Bytes& bytes) {
    return OpenSampler("source: 'file:" + folder.Write(name, bytes) + "'",
                       "state_dir: '" + folder / "state" + "'");
  };
  const Sampler seeded = OpenSampler("source: 'seed:1'", "limits { lanes: 2 }");
  const std::string small = kSmallModel;
  using F = v1::Failure;
  for (const auto& [sampler, request, reason, field] :
       std::vector<std::tuple<Sampler, std::string, F::Reason, std::string>>{
           {seeded,
            "model { strauss_hard { beta: 1 gamma: 1 radius: 1 hard_radius: -1 "
            "} }",
            F::REASON_INVALID_FIELD, "hard_radius"},
           {seeded, small + "count: 0", F::REASON_INVALID_FIELD, "count"},
           {seeded, small + "source: 'dice'", F::REASON_INVALID_FIELD,
            "source"},
           {seeded, "name: 'nobody'", F::REASON_UNKNOWN_MODEL, "name"},
           {seeded, absl::StrCat(kHopeless, "budget: 1e6"),
            F::REASON_BUDGET_SPENT, "budget"},
           {seeded, small + "lanes: 3", F::REASON_BEYOND_LIMIT, "limits.lanes"},
           {OpenSampler("source: 'seed:1'", "limits { request_bytes: 5 }"),
            small, F::REASON_BEYOND_LIMIT, "limits.request_bytes"},
           {seeded, small + "min_class: SOURCE_CLASS_KERNEL",
            F::REASON_SOURCE_UNAVAILABLE, "source"},
           {capture("short", RandomBytes(2000)), small + "forever: true",
            F::REASON_SOURCE_EXHAUSTED, "source"},
           {capture("stuck", Bytes(2000, 200)), small,
            F::REASON_SOURCE_UNHEALTHY, "source"}}) {
    const v1::Failure failure = FailureOfRequest(sampler, request);
    EXPECT_EQ(failure.reason(), reason) << failure.text();
    EXPECT_EQ(failure.field(), field) << failure.text();
    EXPECT_THAT(failure.text(), ::testing::Not(::testing::HasSubstr(" --")));
  }
  EXPECT_EQ(FailureOf(Sampler::Open(
                          FromText<v1::Config>(
                              "source { source: 'kernel' source_format: 'x' }"))
                          .status())
                .field(),
            "source_format");
}

TEST(Library, LeavesSignalsToTheProgram) {
  const auto handlers = [] {
    std::vector<sighandler_t> all;
    for (int signal = 1; signal < SIGRTMIN; ++signal) {
      struct sigaction action {};
      sigaction(signal, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  };
  const auto before = handlers();
  Stream stream = Ask(OpenSampler("source: 'kernel'"),
                      absl::StrCat(kSmallModel, "forever: true lanes: 2"));
  ASSERT_EQ(Take(stream, 10).size(), 10);
  EXPECT_EQ(handlers(), before);

  // Were one of its threads to take this signal, the process would end.
  sigset_t one;
  sigemptyset(&one);
  sigaddset(&one, SIGUSR1);
  pthread_sigmask(SIG_BLOCK, &one, nullptr);
  kill(getpid(), SIGUSR1);
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  EXPECT_EQ(sigwaitinfo(&one, nullptr), SIGUSR1);
  pthread_sigmask(SIG_UNBLOCK, &one, nullptr);
}

}  // namespace

}  // namespace readonce::testing
