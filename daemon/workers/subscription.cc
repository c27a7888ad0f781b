#include "daemon/workers/subscription.h"

#include <algorithm>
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
// A sample may be waiting for the news that another lane's earlier tries
// failed.
constexpr std::chrono::milliseconds kTriesDelay(1);

// With several lanes, each may queue a few samples, so that it keeps busy while
// another is on a slow one.
constexpr size_t kSamplesInHand = 4;
constexpr size_t kMostBytesInHand = 8 << 20;
// A Batch has a message for each sample, which is far larger than a small
// sample.
constexpr uint32_t kMostSamplesABatch = 4096;
// A receipt's bytes go with other messages, up to so many in each. Once a
// quarter of this waits they go by themselves, and beyond it the lanes wait,
// even within a sample.
constexpr size_t kReceiptBytes = 1 << 20;

}  // namespace

// A lane has a fiber only while it draws, so one that is paused needs no stack.
// As a waiter it does as its fiber does, but it also hands over its samples
// before every wait, and every kBatchDelay in between.
class Subscription::Lane final : public entropy::Waiter {
 public:
  Lane(Subscription& owner, uint32_t number)
      : number(number), left(owner.merge_->ShareOf(number)), owner_(owner) {}

  void Yield() override {
    if (Clock::now() >= next_report) Report();
    while (owner_.WaitingReceiptBytes() > kReceiptBytes && !cancelled())
      WaitUntil(kNever);
    fiber->Yield();
  }
  void WaitUntil(Clock::time_point deadline) override {
    Report();
    fiber->WaitUntil(deadline);
  }
  void Wake() override { fiber->Wake(); }
  bool cancelled() const override { return fiber->cancelled(); }

  const uint32_t number;
  // The subscription's mutex guards this, which is null unless the lane is
  // drawing.
  std::shared_ptr<Waiter> fiber;
  // The rest belongs to the fiber, while there is one.
  uint64_t left;
  std::unique_ptr<JobLane> draws;
  v1::Packed finished;
  Clock::time_point next_report;

 private:
  void Report() {
    const std::lock_guard lock(owner_.mutex_);
    owner_.Collect(*this);
  }

  Subscription& owner_;
};

Subscription::Subscription(Scheduler& scheduler, Quota::Share place, Form form)
    : scheduler_(scheduler), form_(form), place_(std::move(place)) {}

Subscription::~Subscription() {
  if (!merge_) return;
  job_.room->Account(bytes_accounted_, 0);
  job_.room->CountSubscriber(-1);
}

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
          const std::lock_guard lock(self->mutex_);
          self->opening_ = nullptr;
          if (!status.ok()) self->End(status);
        });
    return absl::OkStatus();
  });
  if (!spawned.ok()) End(spawned);
}

void Subscription::NotePilotDone() {
  const std::lock_guard lock(mutex_);
  if (state_ == State::kPiloting) state_ = State::kStartingSource;
}

void Subscription::Run(Job job) {
  const std::lock_guard lock(mutex_);
  if (ending_) return;
  job_ = std::move(job);
  merge_.emplace(job_.header.lanes(), job_.count, job_.packing,
                 job_.shares_tries);
  job_.room->CountSubscriber(1);
  batcher_.emplace(job_.packing);
  state_ = State::kHeaderDue;
  for (uint32_t number = 0; number < job_.header.lanes() && !ending_; ++number)
    Resume(*lanes_.emplace_back(std::make_unique<Lane>(*this, number)));
  Notify();
}

void Subscription::Resume(Lane& lane) {
  const absl::Status spawned = CatchingOutOfMemory([&] {
    lane.fiber = scheduler_.Spawn(
        [self = shared_from_this(), &lane](entropy::Waiter& fiber) {
          const absl::Status status = CatchingOutOfMemory([&] {
            self->RunLane(lane, fiber);
            return absl::OkStatus();
          });
          if (!status.ok()) self->Abort(status);
        });
    return absl::OkStatus();
  });
  if (!spawned.ok()) End(spawned);
}

void Subscription::RunLane(Lane& lane, entropy::Waiter& fiber) {
  // Taking the lock also waits for Resume() to set the lane's fiber.
  std::unique_lock lock(mutex_);
  lane.next_report = Clock::now() + ReportDelay();
  absl::Status failure;
  v1::Sample sample;
  while (lane.left > 0 && failure.ok() && !ending_ && !IsFull(lane.number)) {
    const size_t share = (job_.room->is_full() ? QueueRoom::kLeastBytes
                                               : job_.room->batch_bytes()) /
                         lanes_.size();
    // In a crowd, a lane lasts for one share only, and so takes no memory while
    // it is paused. It may end with draws in hand that it has not used. So that
    // time cannot choose among those, its end is settled before it reads a bit,
    // and its share counts samples that Collect() has taken too.
    const bool is_brief =
        !lane.draws && job_.may_renew_lanes && job_.room->is_crowded();
    lock.unlock();
    if (!lane.draws)
      lane.draws = std::make_unique<JobLane>(job_, lane.number, lane);
    size_t made = 0;
    do {
      failure = lane.draws->Draw(sample);
      if (!failure.ok()) break;
      const size_t before = WeightOf(lane.finished);
      if (!job_.packing.Add(sample, lane.finished)) return Abort(DoesNotFit());
      made += WeightOf(lane.finished) - before;
    } while (--lane.left > 0 && made < share && !job_.shares_tries &&
             !fiber.cancelled());
    // A small queue should not hold as much again in slack.
    if (job_.room->is_crowded()) lane.finished.mutable_data()->shrink_to_fit();
    lock.lock();
    Collect(lane);
    if (is_brief) lane.draws.reset();
    // A model that draws few bits would otherwise keep its thread.
    lock.unlock();
    fiber.Yield();
    lock.lock();
    if (fiber.cancelled()) End(absl::CancelledError("cancelled"));
  }
  if (!failure.ok()) lane.left = 0;
  if (lane.left == 0 || ending_) lane.draws.reset();
  lane.fiber = nullptr;
  merge_->Fail(lane.number, failure);
  if (!failure.ok()) Notify();
}

void Subscription::Collect(Lane& lane) {
  lane.next_report = Clock::now() + ReportDelay();
  lane.draws->Report(work_);
  // A replay needs the bits of the rejected tries too.
  if (lane.finished.count() > 0 || job_.shares_tries) lane.draws->RecordBits();
  if (job_.shares_tries) merge_->NoteTries(lane.number, lane.draws->tries());
  merge_->Push(lane.number, lane.finished);
  AccountForQueues();
  if (merge_->HasNext() || merge_->ending() ||
      WaitingReceiptBytes() > kReceiptBytes / 4)
    Notify();
}

Clock::duration Subscription::ReportDelay() const {
  return job_.shares_tries ? kTriesDelay : kBatchDelay;
}

size_t Subscription::WaitingReceiptBytes() const {
  return job_.recorder != nullptr ? job_.recorder->waiting_bytes() : 0;
}

// A lane with nothing in its queue is never full, so no stream can stall
// another.
bool Subscription::IsFull(uint32_t lane) const {
  const size_t bytes = merge_->bytes(lane);
  return bytes > 0 &&
         ((job_.room->is_full() &&
           bytes * lanes_.size() >= QueueRoom::kLeastBytes) ||
          bytes >= kMostBytesInHand ||
          (bytes * lanes_.size() >=
               (job_.room->is_crowded() ? 1 : 2) * job_.room->batch_bytes() &&
           (lanes_.size() == 1 || merge_->samples(lane) >= kSamplesInHand)));
}

void Subscription::AccountForQueues() {
  const size_t bytes = merge_->bytes() + WeightOf(batcher_->held()) +
                       WaitingReceiptBytes() + bytes_on_their_way_;
  job_.room->Account(std::exchange(bytes_accounted_, bytes), bytes);
}

Subscription::Poll Subscription::Next(v1::SubscribeResponse& response,
                                      const std::function<void()>& on_ready) {
  const std::lock_guard lock(mutex_);
  bytes_on_their_way_ = 0;
  if (merge_) AccountForQueues();
  EndIfOver();
  if (state_ == State::kEnded) return Poll::kEnded;
  if (Compose(response)) {
    AttachReceipt(response);
    last_message_ = Clock::now();
    return Poll::kMessage;
  }
  on_ready_ = on_ready;
  if (!std::exchange(is_ticking_, true)) Tick();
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

// Only a reader that waits needs a tick, so a stalled one costs no time.
void Subscription::Tick() {
  scheduler_.PostAfter(kTick, [weak = weak_from_this()] {
    const std::shared_ptr<Subscription> self = weak.lock();
    if (self == nullptr) return;
    const std::lock_guard lock(self->mutex_);
    self->is_ticking_ = false;
    self->Notify();
  });
}

bool Subscription::Compose(v1::SubscribeResponse& response) {
  if (state_ == State::kHeaderDue) {
    *response.mutable_header() = job_.header;
    state_ = ending_ ? State::kSummaryDue : State::kSampling;
  } else if (withheld_ || WaitingReceiptBytes() > kReceiptBytes / 4) {
    response.clear_event();
  } else if (state_ == State::kSummaryDue) {
    *response.mutable_summary()->mutable_stats() = Stats();
    state_ = State::kEnded;
  } else if (state_ == State::kSampling &&
             (merge_->HasNext() || batcher_->held().count() > 0)) {
    TakeSamples(response);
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

void Subscription::TakeSamples(v1::SubscribeResponse& response) {
  if (batcher_->held().count() == 0) {
    // A lane's last sample may take its chunk beyond a batch, which need not
    // split it.
    v1::Packed samples =
        merge_->Take(2 * job_.room->batch_bytes(),
                     form_ == Form::kBatches ? kMostSamplesABatch : UINT32_MAX);
    job_.totals->samples += samples.count();
    if (SendsReceipt()) job_.recorder->AddSamples(samples);
    if (form_ == Form::kAlwaysPacked ||
        (form_ == Form::kPacked && !batcher_->IsLarge(samples))) {
      bytes_on_their_way_ = WeightOf(samples);
      response.mutable_packed()->Swap(&samples);
    } else {
      batcher_->Hold(std::move(samples));
    }
  }
  if (batcher_->held().count() > 0) {
    bytes_on_their_way_ =
        std::min(WeightOf(batcher_->held()), Batcher::kPartBytes);
    batcher_->Take(*response.mutable_batch());
  }
  AccountForQueues();
  for (const std::unique_ptr<Lane>& lane : lanes_) {
    if (lane->fiber == nullptr && lane->left > 0 && !ending_ &&
        !IsFull(lane->number))
      Resume(*lane);
  }
}

void Subscription::AttachReceipt(v1::SubscribeResponse& response) {
  if (!SendsReceipt()) return;
  // Samples never travel ahead of the part of the receipt that covers them.
  if (response.has_batch() || response.has_packed()) {
    receipt_bytes_due_ = WaitingReceiptBytes();
    withheld_.emplace().Swap(&response);
  }
  std::string bytes = job_.recorder->TakeWaiting(kReceiptBytes);
  receipt_bytes_due_ -= std::min(receipt_bytes_due_, bytes.size());
  if (withheld_ && receipt_bytes_due_ == 0) {
    response.Swap(&*withheld_);
    withheld_.reset();
  }
  response.set_receipt(std::move(bytes));
  bytes_on_their_way_ += response.receipt().size();
  for (const std::unique_ptr<Lane>& lane : lanes_) {
    if (lane->fiber != nullptr) lane->fiber->Wake();
  }
}

void Subscription::EndIfOver() {
  if (!merge_ || ending_) return;
  // Samples still in the queue are as suspect as the bits they were made from.
  const absl::Status doubt = job_.supply->ConfirmHealth();
  if (!doubt.ok()) withheld_.reset();
  if (doubt.ok() && batcher_->held().count() > 0) return;
  if (const auto ending = doubt.ok() ? merge_->ending() : doubt)
    End(Explain(job_, *ending, merge_->taken()));
}

void Subscription::End(const absl::Status& status) {
  if (ending_) return;
  ending_ = status;
  if (SendsReceipt()) job_.recorder->Close(status);
  if (state_ < State::kHeaderDue) state_ = State::kEnded;
  if (state_ == State::kSampling) state_ = State::kSummaryDue;
  place_ = nullptr;
  if (opening_ != nullptr) opening_->Cancel();
  for (const std::unique_ptr<Lane>& lane : lanes_)
    lane->fiber != nullptr ? lane->fiber->Cancel() : lane->draws.reset();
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
