#include "daemon/workers/scheduler.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>
#include <unordered_set>
#include <utility>  // Boost 1.74's Asio needs it first under C++20.
#include <vector>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>

#include "daemon/workers/stack_switch.h"
#include "entropy/signals_blocked.h"

namespace readonce::workers {
namespace {

namespace asio = boost::asio;
namespace context = boost::context;
using entropy::Clock;

constexpr std::chrono::milliseconds kTurn(1);
// If no other task is waiting, a fiber runs this much beyond its turn. Then it
// yields anyway, so that timers can fire.
constexpr std::chrono::milliseconds kLoneTurn(20);
// A fiber's stack takes this much address space. Only the pages that it touches
// take memory.
constexpr size_t kStackBytes = 512 << 10;
constexpr size_t kMostSpareStacks = 16;

// Lends Boost a stack that outlives the fiber's last switch.
struct LentStack {
  context::stack_context stack;
  context::stack_context allocate() const { return stack; }
  static void deallocate(context::stack_context& /*stack*/) {}
};

}  // namespace

struct Scheduler::Pool {
  // If the system allows fewer than `count` threads, the pool makes do with
  // those. Asio's own thread pool would hang in that case.
  explicit Pool(uint32_t count) {
    spare_stacks.reserve(kMostSpareStacks);
    threads.reserve(count);
    try {
      while (threads.size() < count)
        threads.emplace_back([this] { queue.run(); });
    } catch (const std::exception&) {
      if (threads.empty()) throw;
    }
  }

  void Post(std::function<void()> task) {
    ++waiting;
    asio::post(queue, [this, task = std::move(task)] {
      --waiting;
      task();
    });
  }

  ~Pool() {
    for (context::stack_context& stack : spare_stacks)
      allocator.deallocate(stack);
  }

  // A lane takes a new fiber after each pause, so a few stacks are kept for
  // reuse.
  context::stack_context TakeStack() {
    std::unique_lock lock(mutex);
    if (spare_stacks.empty()) {
      lock.unlock();
      return allocator.allocate();
    }
    const context::stack_context stack = spare_stacks.back();
    spare_stacks.pop_back();
    return stack;
  }

  context::protected_fixedsize_stack allocator{kStackBytes};
  std::vector<context::stack_context> spare_stacks;
  std::atomic<int> waiting = 0;
  std::mutex mutex;
  std::condition_variable emptied;
  std::unordered_set<std::shared_ptr<Fiber>> fibers;
  bool closing = false;
  asio::io_context queue;
  asio::executor_work_guard<asio::io_context::executor_type> never_idle{
      queue.get_executor()};
  std::vector<std::jthread> threads;
};

class Scheduler::Fiber final : public entropy::Waiter,
                               public std::enable_shared_from_this<Fiber> {
 public:
  Fiber(Pool& pool, std::function<void(Waiter&)> body)
      : pool_(pool), body_(std::move(body)) {}

  void Schedule() {
    pool_.Post([self = shared_from_this()] { self->TakeTurn(); });
  }

  void Yield() override {
    if (Clock::now() >=
        turn_ends_ + (pool_.waiting > 0 ? Clock::duration() : kLoneTurn))
      Suspend(std::nullopt);
  }

  void WaitUntil(Clock::time_point deadline) override { Suspend(deadline); }

  void Wake() override {
    const std::lock_guard lock(mutex_);
    woken_ = !asleep_;
    if (std::exchange(asleep_, false)) {
      alarm_.reset();
      Schedule();
    }
  }

 private:
  void* StackBottom() const {
    return static_cast<char*>(stack_.sp) - stack_.size;
  }

  // Runs the fiber until it yields, waits or ends. This function is on the
  // thread's own stack.
  void TakeTurn() {
    turn_ends_ = Clock::now() + kTurn;
    switch_.Entering(StackBottom(), stack_.size);
    if (!inside_) {
      inside_ = context::fiber(
          std::allocator_arg, LentStack{stack_},
          [this](context::fiber&& thread) { return Run(std::move(thread)); });
    }
    inside_ = std::move(inside_).resume();
    switch_.Left();
    if (!inside_) return Retire();

    const std::lock_guard lock(mutex_);
    if (!sleep_until_ || std::exchange(woken_, false)) return Schedule();
    asleep_ = true;
    if (*sleep_until_ == kNever) return;
    alarm_.emplace(pool_.queue, *sleep_until_);
    alarm_->async_wait(
        [self = shared_from_this()](const boost::system::error_code& error) {
          if (!error) self->Wake();
        });
  }

  void Retire() {
    body_ = nullptr;
    StackSwitch::Freeing(StackBottom(), stack_.size);
    const std::lock_guard lock(pool_.mutex);
    if (pool_.spare_stacks.size() < kMostSpareStacks) {
      pool_.spare_stacks.push_back(stack_);
    } else {
      pool_.allocator.deallocate(stack_);
    }
    pool_.fibers.erase(shared_from_this());
    pool_.emptied.notify_all();
  }

  // These two run on the fiber's stack.
  context::fiber Run(context::fiber&& thread) {
    switch_.Entered();
    outside_ = std::move(thread);
    body_(*this);
    switch_.Leaving(/*for_good=*/true);
    return std::move(outside_);
  }

  void Suspend(std::optional<Clock::time_point> sleep_until) {
    sleep_until_ = sleep_until;
    switch_.Leaving(/*for_good=*/false);
    outside_ = std::move(outside_).resume();
    switch_.Entered();
  }

  Pool& pool_;
  std::function<void(Waiter&)> body_;
  context::stack_context stack_ = pool_.TakeStack();
  context::fiber inside_;
  context::fiber outside_;
  StackSwitch switch_;
  Clock::time_point turn_ends_;
  std::optional<Clock::time_point> sleep_until_;

  std::mutex mutex_;
  bool asleep_ = false;
  bool woken_ = false;
  std::optional<asio::steady_timer> alarm_;
};

Scheduler::Scheduler(uint32_t threads) {
  const entropy::SignalsBlocked blocked;
  pool_ = std::make_unique<Pool>(threads);
}

Scheduler::~Scheduler() {
  {
    std::unique_lock lock(pool_->mutex);
    pool_->closing = true;
    for (const auto& fiber : pool_->fibers) fiber->Cancel();
    pool_->emptied.wait(lock, [this] { return pool_->fibers.empty(); });
  }
  pool_->queue.stop();
  pool_->threads.clear();
}

std::shared_ptr<entropy::Waiter> Scheduler::Spawn(
    std::function<void(entropy::Waiter&)> body) {
  auto fiber = std::make_shared<Fiber>(*pool_, std::move(body));
  const std::lock_guard lock(pool_->mutex);
  pool_->fibers.insert(fiber);
  if (pool_->closing) fiber->Cancel();
  fiber->Schedule();
  return fiber;
}

void Scheduler::Post(std::function<void()> task) {
  pool_->Post(std::move(task));
}

void Scheduler::PostAfter(Clock::duration delay, std::function<void()> task) {
  auto timer = std::make_shared<asio::steady_timer>(pool_->queue, delay);
  timer->async_wait([timer, task = std::move(task)](
                        const boost::system::error_code&) { task(); });
}

}  // namespace readonce::workers
