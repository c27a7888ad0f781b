#include "daemon/library/blocking_stream.h"

#include <utility>

#include "entropy/status_macros.h"

namespace readonce::library {
namespace {

absl::Status Cancelled() { return absl::CancelledError("cancelled"); }

}  // namespace

BlockingStream::BlockingStream(
    absl::StatusOr<std::shared_ptr<Host>> host, v1::SubscribeRequest request,
    KeepWaiting keep_waiting,
    std::shared_ptr<const workers::PreparedModel> prepared)
    : request_(std::move(request)),
      keep_waiting_(std::move(keep_waiting)),
      prepared_(std::move(prepared)) {
  if (host.ok()) {
    host_ = *std::move(host);
  } else {
    ending_ = host.status();
  }
}

BlockingStream::~BlockingStream() { End(Cancelled()); }

absl::Status BlockingStream::Record(const std::string& path) {
  if (phase_ != v1::Progress::PHASE_PILOT || receipt_ != nullptr || replay_ ||
      !InSameProcess())
    return Invalid(
        "receipt",
        "only a new stream of fresh samples can have a receipt, and only one");
  RO_ASSIGN_OR_RETURN(receipt_, ReceiptWriter::Create(path));
  request_.mutable_recording();
  return absl::OkStatus();
}

void BlockingStream::FlushReceipt() {
  if (unrecorded_.count() == 0 || !InSameProcess()) return;
  if (own_lane_) own_lane_->RecordBits();
  job_.recorder->AddSamples(unrecorded_);
  unrecorded_.Clear();
}

absl::Status BlockingStream::AddToReceipt(const v1::Sample& sample) {
  // A replay holds this much while it checks the digest.
  constexpr size_t kBytesAMark = 128 << 10;
  if (unrecorded_.count() == 0) RO_RETURN_IF_ERROR(job_.recorder->status());
  if (!job_.packing.Add(sample, unrecorded_)) {
    unrecorded_.Clear();
    return workers::DoesNotFit();
  }
  if (workers::WeightOf(unrecorded_) >= kBytesAMark) FlushReceipt();
  return absl::OkStatus();
}

const v1::Header* BlockingStream::Header() {
  if (phase_ == v1::Progress::PHASE_PILOT && !ending_ && InSameProcess()) {
    absl::Status status =
        workers::CatchingOutOfMemory([this] { return Begin(); });
    if (!status.ok()) End(std::move(status));
  }
  return phase_ == v1::Progress::PHASE_SAMPLING && InSameProcess()
             ? &job_.header
             : nullptr;
}

bool BlockingStream::Next(v1::Sample& sample) {
  if (Header() == nullptr || ending_) return false;
  if (stats_.samples() == job_.count)
    return End(replay_ ? replay_->ending() : absl::OkStatus());
  if (waiter_.cancelled()) return End(Cancelled());
  absl::Status status =
      replay_ ? replay_->Next([this](v1::Sample& drawn) { return Draw(drawn); },
                              sample)
              : Draw(sample);
  if (status.ok() && job_.recorder != nullptr) status = AddToReceipt(sample);
  if (!status.ok() || !InSameProcess()) {
    // The sample may be half made, or made from bits that failed their health
    // tests or that belong to the parent process.
    sample.Clear();
    return End(std::move(status));
  }
  sample.set_index(stats_.samples());
  stats_.set_samples(stats_.samples() + 1);
  // A caller who has all the samples need not ask again, so the receipt is
  // finished now, and lanes that are still making tries are stopped.
  if ((job_.recorder != nullptr || job_.shares_tries) &&
      stats_.samples() == job_.count)
    End(absl::OkStatus());
  return true;
}

absl::Status BlockingStream::status() const {
  if (InSameProcess()) return ending_.value_or(absl::OkStatus());
  return Fail(v1::Failure::REASON_FORKED, "",
              "this stream belongs to the process that made it; ask the "
              "sampler for a new one");
}

v1::Stats BlockingStream::stats() {
  if (ending_ || !InSameProcess()) return stats_;
  if (own_lane_) own_lane_->Report(stats_);
  if (lanes_ != nullptr) {
    const uint64_t returned = stats_.samples();
    stats_ = lanes_->stats();
    stats_.set_samples(returned);
  }
  stats_.set_seconds(entropy::SecondsSince(born_));
  return stats_;
}

void BlockingStream::Cancel() {
  if (!InSameProcess()) return;
  waiter_.Cancel();
  const std::lock_guard lock(mutex_);
  if (lanes_ != nullptr) lanes_->Abort(Cancelled());
}

absl::Status BlockingStream::Begin() {
  if (waiter_.cancelled()) return Cancelled();
  workers::Dispatcher& dispatcher = host_->dispatcher();
  RO_ASSIGN_OR_RETURN(place_, dispatcher.Admit());
  if (replay_) {
    RO_ASSIGN_OR_RETURN(job_, replay_->Prepare(dispatcher, waiter_));
  } else {
    if (request_.has_recording() && receipt_ == nullptr)
      return Invalid("recording", "`recording` needs a file for the receipt");
    RO_ASSIGN_OR_RETURN(job_,
                        dispatcher.Prepare(request_, waiter_, prepared_.get()));
    request_.Clear();
    phase_ = v1::Progress::PHASE_STARTING_SOURCE;
    RO_RETURN_IF_ERROR(dispatcher.Connect(job_, waiter_));
    workers::BeginReceipt(job_,
                          std::bind_front(&ReceiptWriter::Write, receipt_));
    if (job_.recorder != nullptr) RO_RETURN_IF_ERROR(job_.recorder->status());
  }
  if (job_.header.lanes() == 1) {
    own_lane_.emplace(job_, 0, waiter_);
  } else {
    const std::lock_guard lock(mutex_);
    lanes_ = std::make_shared<workers::Subscription>(
        host_->scheduler(), std::move(place_),
        workers::Subscription::Form::kAlwaysPacked);
    lanes_->Run(job_);
  }
  phase_ = v1::Progress::PHASE_SAMPLING;
  return absl::OkStatus();
}

absl::Status BlockingStream::DrawHere(v1::Sample& sample) {
  if (const absl::Status status = own_lane_->Draw(sample); !status.ok())
    return workers::Explain(job_, status, stats_.samples());
  job_.totals->samples.fetch_add(1, std::memory_order_relaxed);
  return absl::OkStatus();
}

absl::Status BlockingStream::TakeFromLanes(v1::Sample& sample) {
  while (next_.sample >= response_.packed().count()) {
    waiter_.Yield();
    if (waiter_.cancelled()) return Cancelled();
    switch (lanes_->Next(response_, waiter_.Waker())) {
      case workers::Subscription::Poll::kMessage:
        next_ = {};
        break;
      case workers::Subscription::Poll::kNothingYet:
        waiter_.WaitUntil(entropy::Waiter::kNever);
        break;
      case workers::Subscription::Poll::kEnded:
        return lanes_->status();
    }
  }
  job_.packing.Read(response_.packed(), next_, sample);
  return absl::OkStatus();
}

bool BlockingStream::End(absl::Status status) {
  if (ending_ || !InSameProcess()) return false;
  stats();
  if (job_.recorder != nullptr) {
    FlushReceipt();
    job_.recorder->Close(status);
    status.Update(job_.recorder->status());
  }
  receipt_ = nullptr;
  ending_ = std::move(status);
  own_lane_.reset();
  job_.memory = job_.table_memory = place_ = nullptr;
  const std::lock_guard lock(mutex_);
  if (lanes_ != nullptr) std::exchange(lanes_, nullptr)->Abort(Cancelled());
  return false;
}

bool BlockingStream::AskCaller() {
  FlushReceipt();
  v1::Progress progress;
  progress.set_phase(phase_);
  *progress.mutable_stats() = stats();
  return !keep_waiting_ || keep_waiting_(progress);
}

}  // namespace readonce::library
