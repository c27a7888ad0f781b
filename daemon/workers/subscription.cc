#include "daemon/workers/subscription.h"

#include <utility>

#include "daemon/workers/job_lane.h"

namespace readonce::workers {
namespace {

using entropy::Clock;

// At each tick, a reader that has had no message for kQuietSpell is sent a
// progress message.
constexpr std::chrono::milliseconds kTick(250);
constexpr std::chrono::milliseconds kQuietSpell(200);
// How long a finished sample may wait for others to fill its batch.
constexpr std::chrono::milliseconds kBatchDelay(20);

}  // namespace

// Waits as the lane's fiber does, but also reports to the subscription before
// every wait, and every kBatchDelay in between.
class Subscription::LaneWaiter final : public entropy::Waiter {
 public:
  LaneWaiter(Waiter& fiber, std::function<void()> report)
      : fiber_(fiber), report_(std::move(report)) {}

  void Yield() override {
    if (const auto now = Clock::now(); now >= next_report_) {
      next_report_ = now + kBatchDelay;
      report_();
    }
    fiber_.Yield();
  }
  void WaitUntil(Clock::time_point deadline) override {
    report_();
    fiber_.WaitUntil(deadline);
  }
  void Wake() override { fiber_.Wake(); }
  bool cancelled() const override { return fiber_.cancelled(); }

 private:
  Waiter& fiber_;
  const std::function<void()> report_;
  Clock::time_point next_report_ = Clock::now() + kBatchDelay;
};

void Subscription::Open(
    std::function<absl::Status(Subscription&, entropy::Waiter&)> open) {
  const std::lock_guard lock(mutex_);
  if (ending_) return;
  const absl::Status spawned = CatchingOutOfMemory([&] {
    opening_ =
        scheduler_.Spawn([self = shared_from_this(),
                          open = std::move(open)](entropy::Waiter& waiter) {
          const absl::Status status =
              CatchingOutOfMemory([&] { return open(*self, waiter); });
          if (!status.ok()) self->Abort(status);
        });
    return absl::OkStatus();
  });
  spawned.ok() ? Tick() : End(spawned);
}

void Subscription::NotePilotDone() {
  const std::lock_guard lock(mutex_);
  if (state_ == State::kPiloting) state_ = State::kStartingSource;
}

void Subscription::Run(Job job, Batching batching) {
  const std::lock_guard lock(mutex_);
  if (ending_) return;
  job_ = std::move(job);
  merge_.emplace(job_.header.lanes(), job_.count, batching.bytes,
                 batching.in_parts);
  state_ = State::kHeaderDue;
  lanes_.resize(job_.header.lanes());
  for (uint32_t number = 0; number < lanes_.size(); ++number) {
    lanes_[number].fiber = scheduler_.Spawn(
        [self = shared_from_this(), number](entropy::Waiter& fiber) {
          const absl::Status status = CatchingOutOfMemory([&] {
            self->RunLane(number, fiber);
            return absl::OkStatus();
          });
          if (!status.ok()) self->Abort(status);
        });
  }
  Notify();
}

void Subscription::RunLane(uint32_t number, entropy::Waiter& fiber) {
  std::optional<JobLane> lane;
  LaneWaiter waiter(fiber, [&] {
    const std::lock_guard lock(mutex_);
    lane->Report(work_);
    if (merge_->HasNext()) Notify();
  });
  lane.emplace(job_, number, waiter);

  absl::Status failure;
  for (uint64_t left = merge_->ShareOf(number); left > 0 && failure.ok();
       --left) {
    v1::Sample sample;
    failure = lane->Draw(sample);
    if (!failure.ok()) break;
    std::unique_lock lock(mutex_);
    merge_->Push(number, std::move(sample));
    if (merge_->HasFullBatch()) Notify();
    // The summary may follow the last sample at once.
    if (left == 1) lane->Report(work_);
    lanes_[number].paused = left > 1 && merge_->IsFull(number);
    while (lanes_[number].paused && !ending_ && failure.ok()) {
      lock.unlock();
      waiter.WaitUntil(entropy::Waiter::kNever);
      if (waiter.cancelled()) failure = absl::CancelledError("cancelled");
      lock.lock();
    }
    if (ending_) break;
  }
  const std::lock_guard lock(mutex_);
  lane->Report(work_);
  merge_->Fail(number, failure);
  Notify();
}

Subscription::Poll Subscription::Next(v1::SubscribeResponse& response,
                                      const std::function<void()>& on_ready) {
  const std::lock_guard lock(mutex_);
  EndIfOver();
  if (state_ == State::kEnded) return Poll::kEnded;
  if (Compose(response)) {
    last_message_ = Clock::now();
    return Poll::kMessage;
  }
  on_ready_ = on_ready;
  return Poll::kNothingYet;
}

absl::Status Subscription::status() const {
  const std::lock_guard lock(mutex_);
  if (!ending_ || ending_->ok()) return absl::OkStatus();
  // Return a deep copy, which shares nothing with `ending_`, since another
  // thread may free that. TSan cannot see the reference count inside Debian's
  // Abseil.
  const v1::Failure failure = FailureOf(*ending_);
  return Fail(failure.reason(), failure.field(), failure.text());
}

v1::Stats Subscription::stats() const {
  const std::lock_guard lock(mutex_);
  return Stats();
}

void Subscription::Abort(const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  End(status);
}

void Subscription::Tick() {
  scheduler_.PostAfter(kTick, [weak = weak_from_this()] {
    const std::shared_ptr<Subscription> self = weak.lock();
    if (self == nullptr) return;
    const std::lock_guard lock(self->mutex_);
    if (self->ending_) return;
    self->Notify();
    self->Tick();
  });
}

bool Subscription::Compose(v1::SubscribeResponse& response) {
  if (state_ == State::kHeaderDue) {
    *response.mutable_header() = job_.header;
    state_ = ending_ ? State::kSummaryDue : State::kSampling;
  } else if (state_ == State::kSummaryDue) {
    *response.mutable_summary()->mutable_stats() = Stats();
    state_ = State::kEnded;
  } else if (state_ == State::kSampling && merge_->HasNext()) {
    TakeBatch(*response.mutable_batch());
  } else if (Clock::now() - last_message_ >= kQuietSpell) {
    response.mutable_progress()->set_phase(
        state_ == State::kPiloting   ? v1::Progress::PHASE_PILOT
        : state_ == State::kSampling ? v1::Progress::PHASE_SAMPLING
                                     : v1::Progress::PHASE_STARTING_SOURCE);
    *response.mutable_progress()->mutable_stats() = Stats();
  } else {
    return false;
  }
  return true;
}

void Subscription::TakeBatch(v1::Batch& batch) {
  const uint64_t before = merge_->taken();
  batch.Clear();
  merge_->Take(batch);
  job_.totals->samples += merge_->taken() - before;
  for (uint32_t number = 0; number < lanes_.size(); ++number) {
    if (!merge_->IsFull(number) && std::exchange(lanes_[number].paused, false))
      lanes_[number].fiber->Wake();
  }
}

void Subscription::EndIfOver() {
  if (!merge_ || ending_) return;
  // Samples still in the queue are as suspect as the bits they were made from.
  const absl::Status doubt = job_.supply->ConfirmHealth();
  if (const auto ending = doubt.ok() ? merge_->ending() : doubt)
    End(Explain(job_, *ending, merge_->taken()));
}

void Subscription::End(const absl::Status& status) {
  if (ending_) return;
  ending_ = status;
  if (state_ < State::kHeaderDue) state_ = State::kEnded;
  if (state_ == State::kSampling) state_ = State::kSummaryDue;
  place_ = nullptr;
  if (opening_ != nullptr) opening_->Cancel();
  for (const LaneFiber& lane : lanes_) {
    if (lane.fiber != nullptr) lane.fiber->Cancel();
  }
  Notify();
}

void Subscription::Notify() {
  if (on_ready_) scheduler_.Post(std::exchange(on_ready_, nullptr));
}

v1::Stats Subscription::Stats() const {
  v1::Stats stats = work_;
  stats.set_samples(merge_ ? merge_->taken() : 0);
  stats.set_seconds(entropy::SecondsSince(born_));
  return stats;
}

}  // namespace readonce::workers
