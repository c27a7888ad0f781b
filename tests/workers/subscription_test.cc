// Tests subscriptions from request to samples: exactness, slow readers, limits
// and the cache of models.
#include "daemon/workers/subscription.h"

#include <gmock/gmock.h>

#include <future>
#include <list>

#include "daemon/library/host.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"
#include "tests/support/requests.h"

namespace readonce::testing {
namespace {

using Poll = workers::Subscription::Poll;
using ::testing::HasSubstr;

class Subscriber {
 public:
  Subscriber(library::Host& host, const std::string& request)
      : subscription_(host.Subscribe(FromText<v1::SubscribeRequest>(request))) {
  }
  ~Subscriber() { subscription_->Abort(absl::CancelledError("")); }

  // False at the end.
  bool ReadOne() {
    v1::SubscribeResponse response;
    const auto wake = [waiter = waiter_] { waiter->Wake(); };
    Poll poll = subscription_->Next(response, wake);
    for (; poll == Poll::kNothingYet;
         poll = subscription_->Next(response, wake)) {
      waiter_->WaitUntil(entropy::Waiter::kNever);
    }
    receipt_bytes += response.receipt().size();
    if (response.has_header()) header = response.header();
    if (response.has_summary()) stats = response.summary().stats();
    if (response.has_progress()) progress = response.progress();
    for (const v1::Sample& sample : response.batch().samples()) {
      begun = sample.index() + 1;
      // A large sample comes in parts.
      if (sample.values_size() > 64) continue;
      EXPECT_EQ(sample.index(), outcomes.size());
      outcomes.push_back(UpSites(sample.values()));
    }
    return poll == Poll::kMessage;
  }

  absl::Status ReadAll() {
    while (ReadOne()) {
    }
    return subscription_->status();
  }

  v1::Header header;
  v1::Stats stats;
  v1::Progress progress;
  std::vector<Outcome> outcomes;
  size_t begun = 0;  // How many samples have come, in whole or in part.
  size_t receipt_bytes = 0;

 private:
  const std::shared_ptr<entropy::ThreadWaiter> waiter_ =
      std::make_shared<entropy::ThreadWaiter>();
  const std::shared_ptr<workers::Subscription> subscription_;
};

std::unique_ptr<library::Host> NewHost(const std::string& config = "",
                                       const std::string& source = "seed:1") {
  return library::Host::Open(FromText<v1::Config>(config +
                                                  " source { source: '" +
                                                  source + "' }"))
      .value();
}

TEST(Subscription, LanesAndSubscribersAreExactAndIndependent) {
  const auto host = NewHost("limits { threads: 3 }");
  const std::string request =
      std::string(kSmallModel) + "count: 60000 lanes: 3 block_length: 2";
  Subscriber one(*host, request);
  ASSERT_TRUE(one.ReadOne());
  Subscriber other(*host, request);
  auto in_parallel = std::async([&] { return other.ReadAll(); });
  ASSERT_TRUE(one.ReadAll().ok());
  ASSERT_TRUE(in_parallel.get().ok());

  EXPECT_TRUE(IsExact(one.outcomes,
                      IsingByEnumeration(4, GridEdges(2, 2, false), 0.5, 0)));
  EXPECT_TRUE(Agrees(IsSeriallyIndependent(one.outcomes, 3)));
  EXPECT_TRUE(Agrees(AreIndependent(one.outcomes, other.outcomes)));
  EXPECT_EQ(one.stats.samples(), 60000);
  EXPECT_EQ(one.stats.coalescent_blocks(), 60003);
  EXPECT_EQ(one.stats.steps(), 2 * one.stats.blocks());
  EXPECT_EQ(host->GetStatus().totals().entropy_bits(),
            one.stats.entropy_bits() + other.stats.entropy_bits());
}

// Each sample takes more bits than one message of the receipt holds.
TEST(Subscription, ASampleNeverArrivesAheadOfItsReceipt) {
  const auto host = NewHost("receipts: true", "kernel");
  Subscriber subscriber(
      *host,
      "model { permutation { size: 1000000 } } count: 3 lanes: 1 recording {}");
  // A permutation of n has log2(n!) bits, which is over 2.3 MB.
  constexpr size_t kBytesASample = 2'300'000;
  while (subscriber.ReadOne())
    ASSERT_GE(subscriber.receipt_bytes, kBytesASample * subscriber.begun);
  EXPECT_EQ(subscriber.begun, 3);
}

TEST(Subscription, ACrowdsQueuesAreBoundedAndItsLanesStayExact) {
  constexpr int kCrowd = 20;
  // This limit makes even one subscriber a crowd.
  const auto host = NewHost("limits { queued_bytes: 10000 }", "kernel");
  const std::string request =
      "model { ising { grid: [2, 2] beta: 0.5 method: 'elimination' } } count: "
      "60000 lanes: 2";
  std::list<Subscriber> stalled;
  while (stalled.size() < kCrowd)
    ASSERT_TRUE(stalled.emplace_back(*host, request).ReadOne());
  Subscriber& one = stalled.front();
  ASSERT_TRUE(one.ReadAll().ok());
  EXPECT_TRUE(IsExact(one.outcomes,
                      IsingByEnumeration(4, GridEdges(2, 2, false), 0.5, 0)));
  EXPECT_TRUE(Agrees(IsSeriallyIndependent(one.outcomes, 2)));
  EXPECT_GT(host->GetStatus().queued_bytes(), 0);
  EXPECT_LT(host->GetStatus().queued_bytes(), 10000 + kCrowd * 2100);
}

TEST(Subscription, ASeedIsUntouchedByACrowd) {
  const auto run = [](const std::string& config) {
    const auto host = NewHost(config);
    Subscriber subscriber(*host,
                          "model { ising { grid: [2, 2] beta: 0.5 method: "
                          "'elimination' } } count: 5000");
    EXPECT_TRUE(subscriber.ReadAll().ok());
    return subscriber.outcomes;
  };
  EXPECT_EQ(run("limits { queued_bytes: 1 }"), run(""));
}

TEST(Subscription, ASeedsSamplesDoNotDependOnTheThreads) {
  const auto run = [](const std::string& config) {
    const auto host = NewHost(config);
    Subscriber subscriber(*host,
                          std::string(kSmallModel) + "count: 5000 lanes: 5");
    EXPECT_TRUE(subscriber.ReadAll().ok());
    return subscriber.outcomes;
  };
  EXPECT_EQ(run("limits { threads: 1 }"), run("limits { threads: 4 }"));
}

TEST(Subscription, AReaderThatStopsCostsNoMoreEntropyAndLosesNothing) {
  // This gives batches of 8 kB, or about a thousand samples.
  const auto host = NewHost("limits { queued_bytes: 262144 }");
  Subscriber subscriber(*host,
                        std::string(kSmallModel) + "forever: true lanes: 2");
  while (subscriber.outcomes.empty()) ASSERT_TRUE(subscriber.ReadOne());
  uint64_t bits = 0;
  EXPECT_TRUE(Eventually([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    return std::exchange(bits, host->GetStatus().totals().entropy_bits()) ==
           host->GetStatus().totals().entropy_bits();
  }));
  EXPECT_LT(host->GetStatus().totals().coalescent_blocks(),
            subscriber.outcomes.size() + 8000);
  while (subscriber.outcomes.size() < 20'000) ASSERT_TRUE(subscriber.ReadOne());
}

TEST(Subscription,
     AHopelessRequestReportsProgressHoldsUpNobodyAndCanBeCancelled) {
  const auto host = NewHost("limits { threads: 1 }");
  {
    Subscriber heavy(*host, std::string(kHopeless) + "budget: 1e12");
    ASSERT_TRUE(heavy.ReadOne());
    EXPECT_EQ(heavy.progress.phase(), v1::Progress::PHASE_PILOT);
    EXPECT_TRUE(Subscriber(*host, kSmallModel).ReadAll().ok());
    EXPECT_GT(host->GetStatus().reserved_bytes(), 0);
  }
  EXPECT_TRUE(
      Eventually([&] { return host->GetStatus().reserved_bytes() == 0; }));
  EXPECT_EQ(host->GetStatus().subscribers(), 0);
}

TEST(Subscription, WhatCannotCoalesceSpendsNoEntropyHoweverBlocksAreMade) {
  const auto host = NewHost("", "kernel");
  for (const char* blocks :
       {"", "composite: COMPOSITE_INTERLEAVED", "composite: COMPOSITE_COUNTED",
        "block_length: 5"}) {
    const absl::Status status =
        Subscriber(*host, std::string(kHopeless) + "budget: 1e7 " + blocks)
            .ReadAll();
    EXPECT_TRUE(absl::IsOutOfRange(status));
    EXPECT_THAT(MessageOf(status), HasSubstr("lower beta"));
  }
  EXPECT_EQ(host->GetStatus().sources(0).delivered_bytes(), 0);
}

TEST(Subscription, BlocksThatAreTooShortEndInAnErrorThatSaysSo) {
  const auto host = NewHost();
  const absl::Status status =
      Subscriber(*host,
                 "model { hardcore { beta: 1 radius: 1 window: [9, 9] } } "
                 "block_length: 1 budget: 1e7")
          .ReadAll();
  EXPECT_TRUE(absl::IsOutOfRange(status));
  EXPECT_THAT(MessageOf(status), HasSubstr("raise `block_length`"));
}

TEST(Subscription, EachLimitRefusesWithItsName) {
  const auto host = NewHost(
      "limits { subscriptions: 2 lanes: 4 budget: 1e9 model_bytes: 3000000 "
      "total_model_bytes: 4000000 }");
  const auto expect_refused = [&](const std::string& request,
                                  const std::string& limit) {
    const absl::Status status = Subscriber(*host, request).ReadAll();
    EXPECT_TRUE(absl::IsResourceExhausted(status)) << status;
    EXPECT_THAT(MessageOf(status), HasSubstr("limits." + limit));
    EXPECT_EQ(FailureOf(status).field(), "limits." + limit);
  };
  expect_refused(std::string(kSmallModel) + "lanes: 5", "lanes");
  expect_refused(std::string(kSmallModel) + "budget: 2e9", "budget");
  expect_refused("model { ising { grid: [8000, 8000] beta: 0.1 } }",
                 "model_bytes");
  EXPECT_EQ(host->GetStatus().cached_models(), 0);

  const std::string large =
      "model { hardcore { beta: 0.01 radius: 1 window: [1200, 1200] } } "
      "forever: true";
  Subscriber first(*host, large);
  while (first.header.lanes() == 0) ASSERT_TRUE(first.ReadOne());
  expect_refused(large, "total_model_bytes");
  const Subscriber second(*host, std::string(kSmallModel) + "forever: true");
  expect_refused(kSmallModel, "subscriptions");
}

TEST(Subscription, AModelInTheCacheIsNoExcuseForAnUnknownField) {
  const auto host = NewHost();
  auto request = FromText<v1::SubscribeRequest>(kSmallModel);
  ASSERT_TRUE(host->dispatcher().Prepare(request, Patient()).ok());
  for (google::protobuf::Message* message :
       std::vector<google::protobuf::Message*>{
           request.mutable_model()->mutable_ising(), &request}) {
    auto& unknown = *message->GetReflection()->MutableUnknownFields(message);
    unknown.AddVarint(99, 1);
    EXPECT_TRUE(absl::IsInvalidArgument(
        host->dispatcher().Prepare(request, Patient()).status()));
    unknown.Clear();
  }
}

TEST(Subscription, TheCacheIsBoundedButKeepsNamedModels) {
  const auto host = NewHost(
      std::string("limits { cached_models: 3 } model { name: 'small' ") +
      kSmallModel + "}");
  ASSERT_TRUE(host->dispatcher().CalibrateNamedModels(Patient()).ok());
  for (int side = 1; side < 9; ++side) {
    EXPECT_TRUE(
        Subscriber(*host, "model { hardcore { beta: 1 radius: 1 window: " +
                              std::to_string(side) + " } }")
            .ReadAll()
            .ok());
  }
  EXPECT_EQ(host->GetStatus().cached_models(), 4);
}

TEST(Subscription, AClientCanNameOnlyWhatIsConfigured) {
  const auto host =
      NewHost(std::string("named_models_only: true model { name: 'small' ") +
              kSmallModel + "}");
  const auto ending = [&](const std::string& request) {
    return Subscriber(*host, request).ReadAll().code();
  };
  EXPECT_EQ(ending("name: 'small' source: 'seed:1'"), absl::StatusCode::kOk);
  EXPECT_EQ(ending("name: 'other'"), absl::StatusCode::kNotFound);
  EXPECT_EQ(ending(kSmallModel), absl::StatusCode::kPermissionDenied);
  EXPECT_EQ(ending("name: 'small' source: 'file:capture.bin'"),
            absl::StatusCode::kInvalidArgument);
  EXPECT_EQ(ending("name: 'small' min_class: SOURCE_CLASS_KERNEL"),
            absl::StatusCode::kFailedPrecondition);
}

}  // namespace
}  // namespace readonce::testing
