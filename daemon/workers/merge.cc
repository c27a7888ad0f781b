#include "daemon/workers/merge.h"

#include <algorithm>
#include <utility>

namespace readonce::workers {

uint64_t OrderedMerge::ShareOf(uint32_t lane) const {
  if (by_tries_) return count_;
  return lane < count_ ? (count_ - lane - 1) / lanes_.size() + 1 : 0;
}

void OrderedMerge::NoteTries(uint32_t lane, uint64_t tries) {
  lanes_[lane].tries = tries;
  FindEarliestTry();
}

void OrderedMerge::FindEarliestTry() {
  next_lane_ = std::ranges::min_element(lanes_, {},
                                        [](const Queue& queue) {
                                          return queue.accepted.empty()
                                                     ? queue.tries
                                                     : queue.accepted.front();
                                        }) -
               lanes_.begin();
}

void OrderedMerge::Push(uint32_t lane, v1::Packed& samples) {
  if (samples.count() == 0) return;
  Queue& queue = lanes_[lane];
  if (by_tries_) queue.accepted.push_back(queue.tries);
  queue.chunks.emplace_back().Swap(&samples);
  queue.bytes += WeightOf(queue.chunks.back());
  bytes_ += WeightOf(queue.chunks.back());
  queue.samples += queue.chunks.back().count();
}

void OrderedMerge::Fail(uint32_t lane, absl::Status status) {
  lanes_[lane].failure = std::move(status);
}

v1::Packed OrderedMerge::Take(size_t most_bytes, uint32_t most_samples) {
  v1::Packed taken;
  most_samples = std::min<uint64_t>(most_samples, count_ - taken_);
  while (HasNext() && taken.count() < most_samples) {
    Queue& queue = lanes_[next_lane_];
    v1::Packed& chunk = queue.chunks.front();
    const size_t before = WeightOf(taken);
    const uint32_t count_before = taken.count();
    // A whole chunk need not be copied.
    const bool is_whole =
        count_before == 0 && queue.next.sample == 0 &&
        (chunk.count() == 1 ||
         (lanes_.size() == 1 && chunk.count() <= most_samples &&
          WeightOf(chunk) <= most_bytes));
    if (is_whole) {
      taken.Swap(&chunk);
    } else if (count_before == 0 ||
               before + packing_.BytesAt(chunk, queue.next) <= most_bytes) {
      packing_.Move(chunk, queue.next, taken);
    } else {
      break;
    }
    queue.bytes -= WeightOf(taken) - before;
    queue.samples -= taken.count() - count_before;
    if (queue.next.sample == chunk.count()) {
      queue.chunks.pop_front();
      queue.next = {};
    }
    if (by_tries_) {
      queue.accepted.pop_front();
      FindEarliestTry();
    } else if (++next_lane_ == lanes_.size()) {
      next_lane_ = 0;
    }
  }
  bytes_ -= WeightOf(taken);
  taken.set_first_index(std::exchange(taken_, taken_ + taken.count()));
  return taken;
}

std::optional<absl::Status> OrderedMerge::ending() const {
  if (taken_ == count_) return absl::OkStatus();
  if (HasNext() || lanes_[next_lane_].failure.ok()) return std::nullopt;
  return lanes_[next_lane_].failure;
}

}  // namespace readonce::workers
