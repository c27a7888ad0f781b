// The Supply for a device or a capture, whose reads may block. A thread of its
// own, the pump, serves the lanes in turn, and reads only while one of them is
// waiting. A "turn" is one read on behalf of one lane.
#include <algorithm>
#include <condition_variable>
#include <cstring>
#include <deque>
#include <thread>
#include <vector>

#include "absl/strings/str_cat.h"
#include "entropy/health/cutoffs.h"
#include "entropy/signals_blocked.h"
#include "entropy/stall_watch.h"
#include "entropy/status_macros.h"
#include "entropy/supply.h"

namespace readonce::entropy {
namespace {

constexpr size_t kMaxTurnBytes = 16384;
// A device's turns grow, up to kMaxTurnBytes, while each takes less than this.
constexpr double kQuickTurnSeconds = 0.005;

// Remembers when the device last showed signs of life.
class PumpWaiter final : public Waiter {
 public:
  void Yield() override { last_progress_ = Clock::now(); }
  void WaitUntil(Clock::time_point deadline) override {
    sleeper_.WaitUntil(deadline);
  }
  void Wake() override { sleeper_.Wake(); }

  Clock::time_point last_progress() const { return last_progress_; }

 private:
  ThreadWaiter sleeper_;
  std::atomic<Clock::time_point> last_progress_ = Clock::now();
};

class PumpedSupply final : public Supply {
 public:
  explicit PumpedSupply(Setup setup) : Supply(std::move(setup)) {}

  // The pump keeps the supply alive, because a read from a dead /dev/hwrng may
  // never return. So this may run on the pump's own thread.
  ~PumpedSupply() override {
    if (pump_.joinable()) pump_.detach();
  }

  absl::Status Start(Waiter& waiter) override {
    if (started() || !status().ok()) return status();
    return Request(0, waiter).status();
  }

  std::unique_ptr<Tap> NewTap(const std::string& /*label*/) override {
    return std::make_unique<PumpedTap>(Self());
  }

  void Stop() override {
    pump_waiter_.Cancel();
    const std::lock_guard lock(mutex_);
    changed_.notify_all();
    for (const auto& order : orders_) order->waiter->Wake();
  }

  bool Released(Clock::time_point deadline) override {
    std::unique_lock lock(mutex_);
    if (!changed_.wait_until(lock, deadline, [this] { return !pumping_; }))
      return false;
    // A thread that is still ending would race with OpenSSL's clean-up at exit.
    if (pump_.joinable()) pump_.join();
    return true;
  }

 private:
  using Words = std::vector<uint64_t>;

  // A lane's request for words, which waits in a queue for the pump.
  struct Order {
    size_t words = 0;  // 0 asks only for the start-up test.
    Waiter* waiter = nullptr;
    std::optional<Words> delivery;
  };

  class PumpedTap final : public Tap {
   public:
    explicit PumpedTap(std::shared_ptr<PumpedSupply> supply)
        : supply_(std::move(supply)) {}
    ~PumpedTap() override { WipePocket(); }

    absl::StatusOr<size_t> Read(std::span<uint64_t> words,
                                Waiter& waiter) override {
      RO_RETURN_IF_ERROR(ConfirmHealth());
      if (taken_ == pocket_.size()) {
        WipePocket();
        RO_ASSIGN_OR_RETURN(pocket_, supply_->Request(words.size(), waiter));
        taken_ = 0;
      }
      const size_t count = std::min(words.size(), pocket_.size() - taken_);
      std::copy_n(&pocket_[taken_], count, words.begin());
      taken_ += count;
      return count;
    }

    absl::Status ConfirmHealth() const override {
      return supply_->ConfirmHealth();
    }
    absl::Status Vouch() const override { return ConfirmHealth(); }

   private:
    void WipePocket() {
      if (!pocket_.empty()) explicit_bzero(pocket_.data(), 8 * pocket_.size());
    }

    std::shared_ptr<PumpedSupply> supply_;
    // The pump's last delivery, of which the first `taken_` words are used.
    Words pocket_;
    size_t taken_ = 0;
  };

  std::shared_ptr<PumpedSupply> Self() {
    return std::static_pointer_cast<PumpedSupply>(shared_from_this());
  }

  bool is_capture() const {
    return driver().access == Driver::Access::kCapture;
  }

  absl::StatusOr<Words> Request(size_t words, Waiter& waiter) {
    const auto order = std::make_shared<Order>(Order{words, &waiter, {}});
    StallWatch watch(driver().stall_timeout);
    std::unique_lock lock(mutex_);
    // A pump cancels its waiter before it ends, so there is never a second.
    if (!pumping_ && !pump_waiter_.cancelled()) {
      const SignalsBlocked blocked;
      pump_ = std::thread([self = Self()] { self->Pump(); });
      pumping_ = true;
    }
    orders_.push_back(order);
    changed_.notify_all();
    absl::Status ending;
    while (!order->delivery && ending.ok()) {
      lock.unlock();
      ending = WaitForNews(watch, waiter);
      if (waiter.forked()) return absl::CancelledError("forked");
      lock.lock();
    }
    std::erase(orders_, order);
    if (order->delivery) return *std::move(order->delivery);
    return ending;
  }

  absl::Status WaitForNews(StallWatch& watch, Waiter& waiter) {
    // This is read before status(), since a failure is recorded before it stops
    // the pump. So a stop never hides its cause.
    const bool stopped = pump_waiter_.cancelled();
    RO_RETURN_IF_ERROR(status());
    if (stopped || waiter.cancelled()) return absl::CancelledError("cancelled");
    // A capture is slow only when its disk or its ledger's lock is.
    if (is_capture() || !watch.Stalled(pump_waiter_.last_progress())) {
      waiter.WaitUntil(is_capture() ? Waiter::kNever : watch.next_look());
      return absl::OkStatus();
    }
    const std::chrono::duration<double> timeout = driver().stall_timeout;
    return FailAndStop(absl::UnavailableError(absl::StrCat(
        "stalled: it gave nothing for ", timeout.count(),
        " s; check the device, or raise `stall_timeout` if it is that slow")));
  }

  absl::Status FailAndStop(const absl::Status& cause) {
    absl::Status failure = Fail(cause);
    Stop();
    return failure;
  }

  void Pump() {
    FailAndStop(ServeOrders()).IgnoreError();
    const std::lock_guard lock(mutex_);
    pumping_ = false;
    changed_.notify_all();
  }

  // Returns only with an error.
  absl::Status ServeOrders() {
    RO_ASSIGN_OR_RETURN(const std::unique_ptr<ByteReader> reader,
                        OpenOnProbation(pump_waiter_));
    // A device's first block completes its start-up test. A capture has been
    // tested whole by now, and reading it would spend it.
    Words words;
    if (!is_capture()) {
      RO_ASSIGN_OR_RETURN(words, ReadTurn(*reader, 0));
    }
    MarkStarted();
    for (std::unique_lock lock(mutex_);;) {
      changed_.wait(lock, [this] {
        return !orders_.empty() || pump_waiter_.cancelled();
      });
      if (pump_waiter_.cancelled()) return absl::CancelledError("stopped");
      Order& order = *orders_.front();
      if (order.words > 0 && words.empty()) {
        const size_t wanted = order.words;
        lock.unlock();
        RO_ASSIGN_OR_RETURN(words, ReadTurn(*reader, wanted));
        lock.lock();
        continue;  // The order may have been withdrawn meanwhile.
      }
      order.delivery = order.words > 0 ? std::exchange(words, {}) : Words();
      CountDelivered(8 * order.delivery->size());
      order.waiter->Wake();
      orders_.pop_front();
    }
  }

  // A device gives each lane the same amount a turn, so lanes share it equally.
  // A capture gives only what was asked for.
  absl::StatusOr<Words> ReadTurn(ByteReader& reader, size_t wanted_words) {
    Words words(is_capture() ? wanted_words : turn_bytes_ / 8);
    const auto start = Clock::now();
    RO_ASSIGN_OR_RETURN(
        const size_t filled,
        ReadFully(reader,
                  {reinterpret_cast<uint8_t*>(words.data()), 8 * words.size()},
                  pump_waiter_));
    if (filled < 8) {
      return is_capture()
                 ? absl::ResourceExhaustedError("it is exhausted")
                 : absl::UnavailableError(
                       "it has ended: the device or its writer is gone");
    }
    // A quick turn may have come from a buffer, so growth waits for several.
    quick_turns_ =
        SecondsSince(start) < kQuickTurnSeconds ? quick_turns_ + 1 : 0;
    turn_bytes_ = quick_turns_ < 16 ? kBlockBytes
                                    : std::min(2 * turn_bytes_, kMaxTurnBytes);
    words.resize(filled / 8);
    return words;
  }

  PumpWaiter pump_waiter_;
  // Only the pump's thread uses these two.
  size_t turn_bytes_ = kBlockBytes;
  uint64_t quick_turns_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::shared_ptr<Order>> orders_;
  std::thread pump_;
  bool pumping_ = false;
};

}  // namespace

std::shared_ptr<Supply> NewPumpedSupply(Supply::Setup setup) {
  return std::make_shared<PumpedSupply>(std::move(setup));
}

}  // namespace readonce::entropy
