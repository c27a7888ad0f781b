#include "daemon/workers/subscription.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "daemon/catalog/lane.h"
#include "daemon/workers/source_status.h"
#include "entropy/status_macros.h"

namespace readonce::workers {
namespace {

using entropy::Clock;

constexpr std::chrono::milliseconds kProgressInterval(250);
// How long a finished sample may wait for others to fill its batch.
constexpr std::chrono::milliseconds kBatchDelay(20);
constexpr size_t kAllBatchesBytes = 4 << 20;

}  // namespace

// The lane's fiber, plus a report to the subscription before every long pause
// and now and then in between.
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

void Subscription::Start(v1::SubscribeRequest request,
                         std::function<void()> on_ready) {
  on_ready_ = std::move(on_ready);
  absl::StatusOr<Quota::Share> place = dispatcher_.Admit();
  const std::lock_guard lock(mutex_);
  if (!place.ok()) End(place.status());
  if (ending_) return;
  place_ = *std::move(place);
  const absl::Status spawned = CatchingOutOfMemory([&] {
    opening_ = dispatcher_.scheduler().Spawn(
        [self = shared_from_this(),
         request = std::move(request)](entropy::Waiter& waiter) {
          const absl::Status status =
              CatchingOutOfMemory([&] { return self->Begin(request, waiter); });
          if (!status.ok()) self->Abort(status);
        });
    return absl::OkStatus();
  });
  if (!spawned.ok()) return End(spawned);
  Tick();
}

absl::Status Subscription::Begin(const v1::SubscribeRequest& request,
                                 entropy::Waiter& waiter) {
  RO_ASSIGN_OR_RETURN(Job job, dispatcher_.Prepare(request, waiter));
  {
    const std::lock_guard lock(mutex_);
    job_ = std::move(job);
    phase_ = v1::Progress::PHASE_STARTING_SOURCE;
  }
  const auto choice = dispatcher_.sources().Choose(job_.demand, waiter);

  const std::lock_guard lock(mutex_);
  if (!choice.ok()) return Explain(choice.status());
  if (ending_) return absl::OkStatus();
  supply_ = choice->supply;
  *job_.header.mutable_source() = StatusOf(*choice->source).source();
  if (!choice->warning.empty()) job_.header.add_warnings(choice->warning);
  job_.header.set_stream(dispatcher_.totals().streams++);
  phase_ = v1::Progress::PHASE_SAMPLING;
  header_due_ = summary_due_ = true;
  // Large batches cost fewer wake-ups, and small ones less memory.
  merge_.emplace(
      job_.header.lanes(), job_.count,
      std::clamp<size_t>(kAllBatchesBytes / dispatcher_.subscribers(), 16 << 10,
                         OrderedMerge::kMostBatchBytes));
  lanes_.resize(job_.header.lanes());
  for (uint32_t lane = 0; lane < lanes_.size(); ++lane) {
    lanes_[lane].fiber = dispatcher_.scheduler().Spawn(
        [self = shared_from_this(), lane](entropy::Waiter& fiber) {
          self->RunLane(lane, fiber);
        });
  }
  Notify();
  return absl::OkStatus();
}

void Subscription::RunLane(uint32_t lane, entropy::Waiter& fiber) {
  std::optional<entropy::BitStream> bits;
  std::optional<catalog::Lane> run;
  LaneWaiter waiter(fiber, [&] {
    const std::lock_guard lock(mutex_);
    Record(lanes_[lane], run ? run->counts() : cftp::Counts(),
           bits->bits_used());
    if (merge_->HasNext()) Notify();
  });
  bits.emplace(supply_->NewTap(absl::StrCat("stream ", job_.header.stream(),
                                            " lane ", lane)),
               waiter);

  // Returns whether the lane must pause.
  const auto deliver = [&](v1::Sample sample, bool last) {
    const std::lock_guard lock(mutex_);
    merge_->Push(lane, std::move(sample));
    if (last)
      Record(lanes_[lane], run ? run->counts() : cftp::Counts(),
             bits->bits_used());
    if (merge_->HasFullBatch()) Notify();
    return lanes_[lane].paused = !last && merge_->IsFull(lane);
  };
  const auto still_paused = [&] {
    const std::lock_guard lock(mutex_);
    return lanes_[lane].paused;
  };

  absl::Status failure;
  try {
    run.emplace(job_.plan, *bits);
    for (uint64_t left = merge_->ShareOf(lane); left > 0; --left) {
      v1::Sample sample;
      run->Draw(sample);
      bits->ConfirmHealth();
      for (bool paused = deliver(std::move(sample), left == 1); paused;
           paused = still_paused()) {
        bits->Checkpoint();
        waiter.WaitUntil(entropy::Waiter::kNever);
      }
    }
  } catch (const entropy::Interrupted& interrupted) {
    failure = interrupted.status();
  } catch (const std::bad_alloc&) {
    Abort(OutOfMemory());
  }
  const std::lock_guard lock(mutex_);
  Record(lanes_[lane], run ? run->counts() : cftp::Counts(), bits->bits_used());
  merge_->Fail(lane, failure);
  Notify();
}

Subscription::Poll Subscription::Next(v1::SubscribeResponse& response) {
  const std::lock_guard lock(mutex_);
  if (merge_ && !ending_) {
    // Samples still in the queue are as suspect as the bits they were made
    // from.
    if (const absl::Status doubt = supply_->ConfirmHealth(); !doubt.ok())
      End(Explain(doubt));
    if (const std::optional<absl::Status> ending = merge_->ending())
      End(Explain(*ending));
  }
  if (std::exchange(header_due_, false)) {
    *response.mutable_header() = job_.header;
  } else if (ending_) {
    if (!std::exchange(summary_due_, false)) return Poll::kEnded;
    *response.mutable_summary()->mutable_stats() = Stats();
  } else if (merge_ && merge_->HasNext()) {
    const uint64_t before = merge_->taken();
    response.mutable_batch()->Clear();
    merge_->Take(*response.mutable_batch());
    dispatcher_.totals().samples += merge_->taken() - before;
    for (uint32_t lane = 0; lane < lanes_.size(); ++lane) {
      if (!merge_->IsFull(lane) && std::exchange(lanes_[lane].paused, false)) {
        lanes_[lane].fiber->Wake();
      }
    }
  } else if (progress_due_) {
    response.mutable_progress()->set_phase(phase_);
    *response.mutable_progress()->mutable_stats() = Stats();
  } else {
    reader_waits_ = true;
    return Poll::kNothingYet;
  }
  progress_due_ = false;
  sent_since_tick_ = !response.has_progress();
  return Poll::kMessage;
}

absl::Status Subscription::status() const {
  const std::lock_guard lock(mutex_);
  if (!ending_) return absl::OkStatus();
  // Shares nothing with `ending_`, which another thread may free. TSan cannot
  // see the reference count inside Debian's Abseil.
  return {ending_->code(), ending_->message()};
}

void Subscription::Abort(const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  End(status);
}

void Subscription::Tick() {
  dispatcher_.scheduler().PostAfter(
      kProgressInterval, [weak = weak_from_this()] {
        const std::shared_ptr<Subscription> self = weak.lock();
        if (self == nullptr) return;
        const std::lock_guard lock(self->mutex_);
        if (self->ending_) return;
        self->progress_due_ = !std::exchange(self->sent_since_tick_, false);
        if (self->progress_due_) self->Notify();
        self->Tick();
      });
}

void Subscription::Record(Lane& lane, const cftp::Counts& counts,
                          uint64_t bits) {
  Dispatcher::Totals& totals = dispatcher_.totals();
  totals.entropy_bits += bits - lane.bits;
  totals.steps += counts.steps - lane.counts.steps;
  totals.blocks += counts.blocks - lane.counts.blocks;
  totals.coalescent_blocks +=
      counts.coalescent_blocks - lane.counts.coalescent_blocks;
  lane.bits = bits;
  lane.counts = counts;
}

void Subscription::Notify() {
  if (std::exchange(reader_waits_, false))
    dispatcher_.scheduler().Post(on_ready_);
}

void Subscription::End(const absl::Status& status) {
  if (ending_) return;
  ending_ = status;
  place_ = nullptr;
  if (opening_ != nullptr) opening_->Cancel();
  for (const Lane& lane : lanes_) {
    if (lane.fiber != nullptr) lane.fiber->Cancel();
  }
  Notify();
}

absl::Status Subscription::Explain(const absl::Status& failure) const {
  if (absl::IsOutOfRange(failure)) {
    return absl::OutOfRangeError(
        absl::StrCat(failure.message(), "; ", job_.plan.advice));
  }
  if (!absl::IsResourceExhausted(failure)) return AsEntropyError(failure);

  const v1::Stats stats = Stats();
  const double per_sample = std::isfinite(job_.plan.bits_per_sample)
                                ? job_.plan.bits_per_sample / 8
                                : 0;
  const double bytes =
      per_sample *
      (supply_ != nullptr ? supply_->facts().bytes_per_output_byte : 1);
  if (job_.count == kForever) {
    return absl::FailedPreconditionError(
        absl::StrFormat("%s; %d samples were made, and each further one needs "
                        "about %.0f more bytes",
                        failure.message(), stats.samples(), std::ceil(bytes)));
  }
  // A new stream's lanes each spend a sample's worth before their first.
  const auto rest =
      static_cast<double>(job_.count - stats.samples() + job_.header.lanes());
  return absl::FailedPreconditionError(absl::StrFormat(
      "%s; %d of %d samples were made, and the rest would need about %.0f more "
      "bytes",
      failure.message(), stats.samples(), job_.count, std::ceil(rest * bytes)));
}

v1::Stats Subscription::Stats() const {
  v1::Stats stats;
  stats.set_samples(merge_ ? merge_->taken() : 0);
  stats.set_seconds(entropy::SecondsSince(born_));
  for (const Lane& lane : lanes_) {
    stats.set_entropy_bits(stats.entropy_bits() + lane.bits);
    stats.set_steps(stats.steps() + lane.counts.steps);
    stats.set_blocks(stats.blocks() + lane.counts.blocks);
    stats.set_coalescent_blocks(stats.coalescent_blocks() +
                                lane.counts.coalescent_blocks);
  }
  return stats;
}

}  // namespace readonce::workers
