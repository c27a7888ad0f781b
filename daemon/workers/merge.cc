#include "daemon/workers/merge.h"

#include <algorithm>
#include <utility>

namespace readonce::workers {
namespace {

// A lane may queue a few samples, so that it keeps busy while another lane is
// on a slow one.
constexpr size_t kSamplesInHand = 4;
constexpr size_t kMostBytesInHand = 8 << 20;

// Returns the sample's size in memory. On the wire it is at most a quarter
// larger.
size_t BytesOf(const v1::Sample& sample) {
  const size_t doubles =
      sample.x_size() + sample.y_size() + sample.z_size() + sample.reals_size();
  const size_t integers = sample.mark_size() + sample.values_size();
  return sizeof(sample) + 8 * doubles + 4 * integers;
}

}  // namespace

uint64_t OrderedMerge::ShareOf(uint32_t lane) const {
  return lane < count_ ? (count_ - lane - 1) / lanes_.size() + 1 : 0;
}

void OrderedMerge::Push(uint32_t lane, v1::Sample sample) {
  const size_t bytes = BytesOf(sample);
  lanes_[lane].bytes += bytes;
  queued_bytes_ += bytes;
  lanes_[lane].samples.push_back(std::move(sample));
}

void OrderedMerge::Fail(uint32_t lane, absl::Status status) {
  lanes_[lane].failure = std::move(status);
}

bool OrderedMerge::IsFull(uint32_t lane) const {
  const Queue& queue = lanes_[lane];
  return queue.bytes >= kMostBytesInHand ||
         (queue.bytes * lanes_.size() >= 2 * batch_bytes_ &&
          queue.samples.size() >= kSamplesInHand);
}

void OrderedMerge::Take(v1::Batch& batch) {
  for (size_t batch_bytes = 0; batch_bytes < batch_bytes_ && HasNext();) {
    Queue& queue = lanes_[next_lane_];
    const size_t bytes = BytesOf(queue.samples.front());
    v1::Sample& sample = *batch.add_samples();
    if (!in_parts_ || bytes <= kPartBytes) {
      sample = std::move(queue.samples.front());
    } else {
      sample.set_continues(!TakePart(queue.samples.front(), sample));
    }
    sample.set_index(taken_);
    if (sample.continues()) return;
    batch_bytes += bytes;
    queue.bytes -= bytes;
    queued_bytes_ -= bytes;
    queue.samples.pop_front();
    ++taken_;
    if (++next_lane_ == lanes_.size()) next_lane_ = 0;
  }
}

std::optional<absl::Status> OrderedMerge::ending() const {
  if (taken_ == count_) return absl::OkStatus();
  if (HasNext() || Next().failure.ok()) return std::nullopt;
  return Next().failure;
}

bool OrderedMerge::TakePart(const v1::Sample& whole, v1::Sample& part) {
  // All the lists that a sample uses have the same length.
  const int length =
      std::max({whole.x_size(), whole.values_size(), whole.reals_size()});
  const auto most = static_cast<int>(kPartBytes / (BytesOf(whole) / length));
  const int begin = elements_sent_;
  const int end = begin + std::min(most, length - begin);
  const auto copy = [&](const auto& from, auto* to) {
    if (!from.empty()) to->Add(from.begin() + begin, from.begin() + end);
  };
  copy(whole.x(), part.mutable_x());
  copy(whole.y(), part.mutable_y());
  copy(whole.z(), part.mutable_z());
  copy(whole.mark(), part.mutable_mark());
  copy(whole.values(), part.mutable_values());
  copy(whole.reals(), part.mutable_reals());
  elements_sent_ = end == length ? 0 : end;
  return end == length;
}

}  // namespace readonce::workers
