// Tests that the scheduler lets no fiber hold up another, and loses no wake-up.
#include "daemon/workers/scheduler.h"

#include <gtest/gtest.h>

#include <atomic>

#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using entropy::Waiter;

TEST(Scheduler, BusyAndSleepingFibersDoNotHoldUpAnother) {
  std::atomic<int> ended = 0;
  std::atomic<bool> ran = false;
  {
    workers::Scheduler scheduler(1);
    for (int i = 0; i < 20; ++i) {
      scheduler.Spawn([&, busy = i < 10](Waiter& waiter) {
        while (!waiter.cancelled())
          busy ? waiter.Yield() : waiter.WaitUntil(Waiter::kNever);
        ++ended;
      });
    }
    scheduler.Spawn([&](Waiter& waiter) {
      waiter.WaitUntil(entropy::Clock::now() + std::chrono::milliseconds(5));
      ran = true;
    });
    EXPECT_TRUE(Eventually([&] { return ran.load(); }));
    EXPECT_EQ(ended, 0);
  }
  EXPECT_EQ(ended, 20);
}

TEST(Scheduler, NoWakeIsLost) {
  constexpr int kRounds = 20'000;
  std::atomic<int> asked = 0;
  std::atomic<int> answered = 0;
  entropy::ThreadWaiter asker;
  workers::Scheduler scheduler(2);
  const auto fiber = scheduler.Spawn([&](Waiter& waiter) {
    while (!waiter.cancelled()) {
      answered = asked.load();
      asker.Wake();
      waiter.WaitUntil(Waiter::kNever);
    }
  });
  const auto give_up = entropy::Clock::now() + std::chrono::minutes(1);
  while (asked < kRounds && entropy::Clock::now() < give_up) {
    ++asked;
    fiber->Wake();
    while (answered < asked && entropy::Clock::now() < give_up)
      asker.WaitUntil(give_up);
  }
  EXPECT_EQ(answered, kRounds);
}

}  // namespace
}  // namespace readonce::testing
