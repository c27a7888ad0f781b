#include "daemon/workers/recorder.h"

#include <algorithm>
#include <utility>

#include "daemon/catalog/failure.h"
#include "entropy/status_macros.h"

namespace readonce::workers {

Recorder::Recorder(const v1::ReceiptOpening& opening, Sink sink)
    : sink_(std::move(sink)) {
  std::string frame = NewFrame(opening.SerializeAsString());
  Seal(FrameHead::kOpening, 0, last_, frame);
  Write(frame.insert(0, kReceiptLine.data(), kReceiptLine.size()));
}

void Recorder::AddBits(uint32_t lane, std::string& frame) {
  if (frame.size() == FrameHead::kBytes) return;
  const std::lock_guard lock(mutex_);
  Add(FrameHead::kBits, lane, frame);
  frame.resize(FrameHead::kBytes);
}

void Recorder::AddSamples(const v1::Packed& samples) {
  if (samples.count() == 0) return;
  mark_ = mark_.After(samples);
  std::string frame = NewFrame(BytesOf(mark_));
  const std::lock_guard lock(mutex_);
  Add(FrameHead::kSamples, 0, frame);
}

void Recorder::Close(const absl::Status& ending) {
  std::string frame =
      NewFrame(BytesOf<uint64_t>(ending.ok() ? 0 : FailureOf(ending).reason()));
  const std::lock_guard lock(mutex_);
  Add(FrameHead::kClosing, 0, frame);
  is_closed_ = true;
}

absl::Status Recorder::status() const {
  const std::lock_guard lock(mutex_);
  return status_;
}

std::string Recorder::TakeWaiting(size_t most_bytes) {
  const std::lock_guard lock(mutex_);
  std::string taken = std::exchange(
      waiting_, waiting_.substr(std::min(most_bytes, waiting_.size())));
  taken.resize(std::min(most_bytes, taken.size()));
  waiting_bytes_ = waiting_.size();
  return taken;
}

void Recorder::Add(FrameHead::Kind kind, uint32_t lane, std::string& frame) {
  if (is_closed_ || !status_.ok()) return;
  Seal(kind, lane, last_, frame);
  Write(frame);
}

void Recorder::Write(absl::string_view bytes) {
  if (sink_) {
    status_ = sink_(bytes);
  } else {
    waiting_bytes_ = waiting_.append(bytes.data(), bytes.size()).size();
  }
}

absl::StatusOr<size_t> RecordingTap::Read(std::span<uint64_t> words,
                                          entropy::Waiter& waiter) {
  constexpr size_t kFrameBytes = 128 << 10;
  RO_ASSIGN_OR_RETURN(const size_t count, tap_->Read(words, waiter));
  frame_.append(reinterpret_cast<const char*>(words.data()),
                count * sizeof(uint64_t));
  if (frame_.size() < kFrameBytes) return count;
  Flush();
  RO_RETURN_IF_ERROR(recorder_.status());
  return count;
}

}  // namespace readonce::workers
